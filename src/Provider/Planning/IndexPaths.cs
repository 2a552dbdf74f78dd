using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.Provider.Caching;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Planning;

/// <summary>The access paths for one definition of an index: first the database's, then the cache's.</summary>
internal sealed class IndexPaths
{
    public const string NoCache = "the index has no cache; add one with options.Cache";

    private static readonly ConditionalWeakTable<IndexDefinition, IndexPaths> OfLoads = [];

    private readonly IAccessPath[] _all;
    private readonly IAccessPath[] _inSession;

    public IndexPaths(IndexDefinition index, TableCache? cache)
    {
        (Index, Cache, KeyReaders) = (index, cache, new KeyReaderCache(index.Key));
        DatabasePath database = new(index);
        _all = [database, .. cache is null ? [new Unavailable(NoCache)] : CachePath.AllFor(index, cache)];
        _inSession = [database, new Unavailable("the query runs in a transaction or on the caller's connection")];
    }

    public IndexDefinition Index { get; }

    public TableCache? Cache { get; }

    public KeyReaderCache KeyReaders { get; }

    /// <summary>The paths for the definition that a cache's rows were loaded with.</summary>
    public static IndexPaths Of(IndexDefinition loaded, TableCache cache) =>
        OfLoads.TryGetValue(loaded, out IndexPaths? known) ? known : Remember(loaded, cache);

    public IAccessPath[] For(bool inSession) => inSession ? _inSession : _all;

    private static IndexPaths Remember(IndexDefinition loaded, TableCache cache) =>
        OfLoads.GetValue(loaded, _ => new(loaded, cache));

    /// <summary>Stands in for the cache, so that a plan can say why it is not used.</summary>
    private sealed class Unavailable(string reason) : IAccessPath
    {
        public string Name => "hint";

        public AnswerSource Source => AnswerSource.Memory;

        public Cost Estimate(in TemporalQuery query, in Cardinality rows) => Cost.Unable(reason);
    }
}
