using System.Collections.Immutable;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>Resolves a statement's names against the catalog, expands its views, and builds its plan nodes.</summary>
internal sealed class Binder
{
    // A view can name another twice, and so on, which would take time exponential in the length of their text.
    private const int MaxViewMentions = 64;

    private readonly CatalogSnapshot _catalog;
    private readonly List<QueryBlock> _blocks = [];
    private int _viewMentionCount;

    private Binder(CatalogSnapshot catalog) => _catalog = catalog;

    /// <param name="statement">The parsed command.</param>
    /// <param name="catalog">A name that it lacks becomes an <see cref="OpaqueNode"/>.</param>
    public static LogicalPlan Bind(ParsedStatement statement, CatalogSnapshot catalog)
    {
        // Whether names are case-sensitive is a property of the database.
        StringComparer names = catalog.TemporalIndexes.FirstOrDefault()?.Index.Names ?? StringComparer.Ordinal;
        (Binder binder, SqlSource source) = (new(catalog), new(statement, names));
        foreach (SelectBlock root in statement.Roots)
        {
            binder.BindBlock(root, new(source), RankLimits.None);
        }

        return new(source, binder._blocks, catalog);
    }

    private QueryBlock BindBlock(SelectBlock syntax, Context context, RankLimits rankLimits)
    {
        QueryBlock block = new(context.Source, syntax);
        _blocks.Add(block);
        context.Source.AddBlock(block);
        List<Lazy<QueryBlock>> commonTables = [];
        foreach (CommonTable table in syntax.CommonTables)
        {
            CommonTableBinding binding = new(this, table, context);
            commonTables.Add(binding.Query);
            context = context with { CommonTables = context.CommonTables.SetItem(table.Name, binding) };
        }

        block.Branches.AddRange(syntax.Branches.Select(branch => BindBlock(branch, context, RankLimits.None)));
        block.From = syntax.From is null ? null : BindFromItem(syntax.From, block, context);
        Context inner = context with { Scope = new(block.Relations, context.Scope) };
        foreach (Node expression in BlockBuilder.GetExpressions(block))
        {
            BindExpression(expression, inner);
        }

        foreach ((Node star, _) in syntax.Outputs
            .Where(output => output.Value is { Kind: NodeKind.Star, Qualifier: [] }))
        {
            block.Relations.ForEach(relation => context.Source.AddUse(star, relation));
        }

        // One that nothing references can still write.
        commonTables.ForEach(query => _ = query.Value);
        (block.Root, block.Columns) = BlockBuilder.Build(block, rankLimits);
        return block;
    }

    private PlanNode BindFromItem(FromItem item, QueryBlock block, Context context)
    {
        if (item is TableReference reference)
        {
            RelationNode relation = BindRelation(reference, block, context);
            block.Relations.Add(relation);
            return relation;
        }

        (JoinClause join, int first) = ((JoinClause)item, block.Relations.Count);
        (PlanNode left, PlanNode right) =
            (BindFromItem(join.Left, block, context), BindFromItem(join.Right, block, context));
        if (join.Condition is { } condition)
        {
            BindExpression(condition, context with { Scope = new(block.Relations[first..], context.Scope) });
        }

        return new JoinNode(SubqueryJoins.IsAntiJoin(join, right) ? JoinKind.Anti : join.Kind, left, right, join);
    }

    private RelationNode BindRelation(TableReference reference, QueryBlock block, Context context)
    {
        RankLimits rankLimits = RankLimits.Create(block.Syntax, reference);
        Context own = reference.IsLateral ? context with { Scope = new([.. block.Relations], context.Scope) } : context;
        if (reference.Subquery is { } subquery)
        {
            return new SubqueryNode(block, reference, BindBlock(subquery, own, rankLimits), []);
        }

        if (reference.Function is { } function)
        {
            BindExpression(function, own);
            return function.Is(NodeKind.Call, "generate_series")
                ? new SeriesNode(block, reference)
                : new OpaqueNode(block, reference);
        }

        if (reference.Name is [string name] && !reference.IsWriteTarget
            && context.CommonTables.WithComparers(context.Source.Names)
                .TryGetValue(name, out CommonTableBinding? table))
        {
            return table.Bind(block, reference, rankLimits);
        }

        CatalogEntry? entry = _catalog.FindEntry(reference.Relation);
        if (entry?.Relation.View is not { } view)
        {
            return entry is null ? new OpaqueNode(block, reference) : new ScanNode(block, reference, entry);
        }

        if (view.Query.Roots is not [SelectBlock definition] || ++_viewMentionCount > MaxViewMentions)
        {
            return new OpaqueNode(block, reference);
        }

        SqlSource source = new(view.Query, context.Source.Names, new(context.Source, reference, entry.Relation));
        string[] names = [.. entry.Relation.Columns.Select(column => column.Definition.Name)];
        return new SubqueryNode(block, reference, BindBlock(definition, new(source), rankLimits), names);
    }

    private void BindExpression(Node expression, Context context)
    {
        foreach (Node node in expression.SelfAndDescendants())
        {
            if (node.Query is { } query)
            {
                BindBlock(query, context, RankLimits.None);
            }
            else if (node is { Kind: NodeKind.Column } or { Kind: NodeKind.Star, Qualifier.Length: > 0 })
            {
                context.Source.AddUse(node, context.Scope?.Resolve(node));
            }
        }
    }

    private sealed record Context(SqlSource Source)
    {
        public NameScope? Scope { get; init; }

        public ImmutableDictionary<string, CommonTableBinding> CommonTables { get; init; } = [];
    }

    /// <summary>A common table expression, which is bound once, at its first reference.</summary>
    private sealed class CommonTableBinding
    {
        private readonly CommonTable _table;
        private RankLimits _rankLimits = RankLimits.None;
        private bool _isBinding;

        public CommonTableBinding(Binder binder, CommonTable table, Context context)
        {
            _table = table;
            Query = new(() =>
            {
                _isBinding = true;
                Context own = table.IsRecursive
                    ? context with { CommonTables = context.CommonTables.SetItem(table.Name, this) }
                    : context;
                QueryBlock query = binder.BindBlock(table.Query, own, _rankLimits);
                _isBinding = false;
                return query;
            });
        }

        public Lazy<QueryBlock> Query { get; }

        public RelationNode Bind(QueryBlock block, TableReference reference, RankLimits rankLimits)
        {
            if (_isBinding)
            {
                return new OpaqueNode(block, reference) { IsRecursiveReference = true };
            }

            // Another reference might need the rows that this one filters out.
            bool isOnlyReference = _table.ColumnNames.Length == 0
                && block.Source.Statement.Tables.Count(other => other.Name.SequenceEqual(reference.Name)) == 1;
            _rankLimits = isOnlyReference ? rankLimits : RankLimits.None;
            return new SubqueryNode(block, reference, Query.Value, _table.ColumnNames);
        }
    }
}
