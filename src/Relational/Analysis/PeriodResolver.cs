using TemporalSql.Relational.Catalog;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// Follows an item of FROM through views and subqueries to the indexed tables whose bounds it passes on. A condition
/// on the item's own columns then needs no change to a view, and the server pushes it down as far as rights allow.
/// </summary>
internal sealed class PeriodResolver(Func<ScanNode, IEnumerable<IPeriodIndex>> getIndexes)
{
    // A common table expression can reference another twice, and so on, which gives exponentially many paths.
    private const int MaxSourcesPerRelation = 16;

    private readonly Dictionary<RelationNode, PeriodSource[]> _sources = [];

    /// <summary>The resolved items that read an indexed table and do not pass both its bounds on.</summary>
    public List<PeriodSource> IncompleteSources { get; } = [];

    public PeriodSource[] Resolve(RelationNode relation)
    {
        if (!_sources.TryGetValue(relation, out PeriodSource[]? sources))
        {
            IEnumerable<PeriodSource> candidates = relation switch
            {
                ScanNode scan => getIndexes(scan).Select(index =>
                    new PeriodSource(scan, index, [.. scan.Table.Columns.Select(column => column.Definition.Name)])),
                SubqueryNode subquery => ResolveOutputs(subquery, subquery.Query),
                _ => [],
            };
            ILookup<bool, PeriodSource> isComplete = candidates.Take(MaxSourcesPerRelation).ToLookup(ExposesBounds);
            IncompleteSources.AddRange(isComplete[false]);
            _sources[relation] = sources = [.. isComplete[true]];
        }

        return sources;
    }

    private static bool ExposesBounds(PeriodSource source) =>
        source.GetName(source.Period.Start) is not null && source.GetName(source.Period.End) is not null;

    private static string? FindOrigin(OutputColumn column, PeriodSource inner) =>
        column.Origin is var (relation, name) && relation == inner.Relation
            ? inner.Origins.ElementAtOrDefault(relation.GetOrdinal(name))
            : null;

    private IEnumerable<PeriodSource> ResolveOutputs(SubqueryNode subquery, QueryBlock query) =>
        query.Branches.Count > 0
            ? query.Branches.SelectMany(branch => ResolveOutputs(subquery, branch))
            : query.Relations.SelectMany(Resolve).Select(inner => new PeriodSource(
                subquery, inner.Index, [.. query.Columns?.Select(column => FindOrigin(column, inner)) ?? []]));
}
