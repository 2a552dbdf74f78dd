using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>A command's statements, bound to one <see cref="CatalogSnapshot"/>. Immutable and thread-safe.</summary>
internal sealed class LogicalPlan
{
    public LogicalPlan(SqlSource source, IReadOnlyList<QueryBlock> blocks, CatalogSnapshot catalog)
    {
        (Source, Blocks, Catalog) = (source, blocks, catalog);
        ParsedStatement[] texts =
            [.. blocks.Select(block => block.Source.Statement).Append(source.Statement).Distinct()];
        IsReadOnly = !Relations.Any(MayHideFunctions) && texts.All(text =>
            text is { UnsupportedReason: null, Writes: false } && text.Functions.All(IsStableFunction));
        MayRunUserCode = !IsReadOnly || texts.Any(text => text.Functions.Count > 0);
        IsPlainInsert = source.Statement.Writes && texts.All(text => text.Functions.Count == 0)
            && !Relations.Any(relation => relation.Block.Syntax.Writes || MayHideFunctions(relation));
        MayJoin = Relations.Count(relation => relation is not SubqueryNode) > source.Statement.Parts.Count;
    }

    /// <summary>The command's own text.</summary>
    public SqlSource Source { get; }

    /// <summary>The blocks of the command and of the views that it reads.</summary>
    public IReadOnlyList<QueryBlock> Blocks { get; }

    public CatalogSnapshot Catalog { get; }

    /// <summary>Whether running it twice, or only in part, can have no side effects.</summary>
    public bool IsReadOnly { get; }

    /// <summary>Whether it inserts rows by a query that calls no user function, and locks no row.</summary>
    public bool IsPlainInsert { get; }

    /// <summary>Whether it may call a function, a trigger or a policy of the user's.</summary>
    public bool MayRunUserCode { get; }

    /// <summary>Whether one of its statements may read more than one relation at a time.</summary>
    public bool MayJoin { get; }

    public IEnumerable<RelationNode> Relations => Blocks.SelectMany(block => block.Relations);

    /// <summary>The user's functions that the command and its views call.</summary>
    public IEnumerable<RelationName> Functions =>
        Blocks.SelectMany(block => block.Source.Statement.Functions).Distinct();

    public IEnumerable<TNode> GetNodes<TNode>() => Blocks.SelectMany(block => block.Root.GetSubtree()).OfType<TNode>();

    /// <summary>Whether the catalog has the function as IMMUTABLE or STABLE.</summary>
    public bool IsStableFunction(RelationName name) =>
        Catalog.FindFunction(name.Schema, name.Name) is { IsStable: true };

    /// <summary>
    /// An unread view or a policy can call anything. Inside a view, policies apply to the view's owner.
    /// </summary>
    private bool MayHideFunctions(RelationNode relation) => relation switch
    {
        ScanNode scan => scan.Block.Source.Mention is null ? scan.Table.IsRowSecurityActive : scan.Table.HasRowSecurity,
        OpaqueNode { IsRecursiveReference: false, Reference.Relation: { } name } =>
            !Catalog.IsResolved(name) || Catalog.FindEntry(name) is not null,
        _ => false,
    };
}
