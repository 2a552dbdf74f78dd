using System.Collections.Immutable;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Catalog;

/// <summary>
/// The relations and functions that an application's statements reference, for one <see cref="SessionContext"/>.
/// Immutable and thread-safe.
/// </summary>
internal sealed class CatalogSnapshot
{
    // Case-insensitive, since SQL Server's names can be. CatalogEntry.HasName makes the exact comparison.
    private readonly ILookup<string, CatalogEntry> _entriesByName;

    public CatalogSnapshot(IEnumerable<CatalogEntry> entries)
    {
        Entries = [.. entries];
        _entriesByName = Entries.ToLookup(entry => entry.Relation.Name, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The snapshot before the first read, in which no name is resolved.</summary>
    public static CatalogSnapshot Empty { get; } = new([]) { ResolvedNames = [] };

    public IReadOnlyList<CatalogEntry> Entries { get; }

    public IEnumerable<IndexedTable> TemporalIndexes => Entries.SelectMany(entry => entry.TemporalIndexes);

    /// <inheritdoc cref="CatalogResult.Context"/>
    public SessionContext? Context { get; private init; }

    /// <inheritdoc cref="CatalogResult.UnsupportedReason"/>
    public string? UnsupportedReason { get; private init; }

    /// <inheritdoc cref="CatalogResult.IsInstalled"/>
    public bool IsInstalled { get; private init; }

    /// <summary>Null if the snapshot was constructed from entries, and so describes every name.</summary>
    private ImmutableHashSet<RelationName>? ResolvedNames { get; init; }

    private ImmutableHashSet<string> ContextDependentNames { get; init; } = [];

    private ImmutableDictionary<RelationName, FunctionDefinition> Functions { get; init; } =
        ImmutableDictionary<RelationName, FunctionDefinition>.Empty;

    public CatalogEntry? FindEntry(RelationName? name) =>
        name is { } value ? _entriesByName[value.Name].FirstOrDefault(entry => entry.HasName(value)) : null;

    public RelationDefinition? FindRelation(RelationName? name) => FindEntry(name)?.Relation;

    public IReadOnlyList<IndexedTable> FindTemporalIndexes(RelationName? name) =>
        FindEntry(name)?.TemporalIndexes ?? [];

    public FunctionDefinition? FindFunction(string? schema, string name) =>
        Functions.GetValueOrDefault(new(schema, name));

    /// <summary>Whether <paramref name="name"/> has been looked up, whether or not a relation was found.</summary>
    public bool IsResolved(RelationName name) => ResolvedNames?.Contains(name) != false || FindEntry(name) is not null;

    /// <summary>Whether another search path would resolve the name to an indexed table or a view.</summary>
    public bool IsContextDependent(RelationName name) =>
        name.Schema is null && ContextDependentNames.Contains(name.Name);

    /// <summary>Returns the snapshot after a read, which is this object if nothing has changed.</summary>
    public CatalogSnapshot Apply(CatalogRequest request, CatalogResult result)
    {
        CatalogSnapshot baseline = request.IsRefresh ? Empty : this;
        IEnumerable<CatalogEntry> entries =
            result.Entries.UnionBy(baseline.Entries, entry => (entry.Relation.Schema, entry.Relation.Name));
        CatalogSnapshot next = new(entries)
        {
            Context = result.Context,
            IsInstalled = result.IsInstalled,
            UnsupportedReason = result.UnsupportedReason,
            ResolvedNames = result.IsComplete ? baseline.ResolvedNames?.Union(request.Relations) : ResolvedNames,
            ContextDependentNames = baseline.ContextDependentNames.Union(result.ContextDependentNames),
            Functions = baseline.Functions.SetItems(
                result.Functions.ToDictionary(function => new RelationName(function.Schema, function.Name))),
        };
        return HasSameContent(next) ? this : next;
    }

    private bool HasSameContent(CatalogSnapshot other) =>
        (Context, UnsupportedReason, Functions.Count) == (other.Context, other.UnsupportedReason, other.Functions.Count)
        && IsInstalled == other.IsInstalled
        && Entries.ToHashSet().SetEquals(other.Entries)
        && (ResolvedNames ?? []).SetEquals(other.ResolvedNames ?? [])
        && ContextDependentNames.SetEquals(other.ContextDependentNames)
        && Functions.All(other.Functions.Contains);
}
