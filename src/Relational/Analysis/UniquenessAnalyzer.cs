using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>Derives what the rows of one block have in common if they agree on a set of keys.</summary>
internal sealed class UniquenessAnalyzer
{
    // Bounds the recursion through views and subqueries.
    private const int MaxDepth = 4;

    private readonly LogicalPlan _plan;
    private readonly QueryBlock _block;
    private readonly List<Node> _keys;
    private readonly HashSet<(RelationNode? Relation, string Column)> _fixedColumns;
    private readonly HashSet<RelationNode> _fixedRelations = [];

    /// <param name="plan">The statement.</param>
    /// <param name="block">One of its blocks.</param>
    /// <param name="keys">The expressions on which rows agree.</param>
    public UniquenessAnalyzer(LogicalPlan plan, QueryBlock block, IEnumerable<Node> keys)
        : this(plan, block, keys.Select(key => new OutputColumn(null, key, null)), depth: 0)
    {
    }

    private UniquenessAnalyzer(LogicalPlan plan, QueryBlock block, IEnumerable<OutputColumn> keys, int depth)
    {
        (_plan, _block, _keys) = (plan, block, [.. keys.Select(key => key.Expression).OfType<Node>()]);
        _fixedColumns = [.. _keys.Select(key => (block.Source.FindRelation(key), key.Text))];
        _fixedColumns.UnionWith(keys.Where(key => key.Origin is not null)
            .Select(key => ((RelationNode?, string))key.Origin!.Value));
        for (int previousCount = -1; previousCount != _fixedColumns.Count + _fixedRelations.Count;)
        {
            previousCount = _fixedColumns.Count + _fixedRelations.Count;
            foreach (RelationNode relation in block.Relations.Except(_fixedRelations).ToArray())
            {
                AddEqualColumns(relation);
                if (HasFixedKey(relation, depth))
                {
                    _fixedRelations.Add(relation);
                }
            }
        }
    }

    /// <summary>Whether at most one row of FROM, or one group, has any given values of the keys.</summary>
    public bool IsUniqueBeforeDistinct => _block.Branches.Count == 0 && (_block.Grouping is { } grouping
        ? AreFixed(grouping.Keys)
        : _block.From is not null && _fixedRelations.Count == _block.Relations.Count
            && !_block.Joins.Any(join => join.Clause!.HidesColumns));

    /// <summary>Whether at most one result row has any given values of the keys.</summary>
    public bool IsUnique => IsUniqueBeforeDistinct
        || (_block.Syntax.IsDistinct && HasFixedOutputs)
        || (_block.Syntax.DistinctOn is [_, ..] keys
            && AreFixed(keys.Select(key => BlockBuilder.ResolveSortKey(_block, key))));

    /// <summary>Whether result rows that agree on the keys are indistinguishable.</summary>
    public bool HasFixedOutputs =>
        _block.Branches.Count == 0 && AreFixed(_block.Syntax.Outputs.Select(each => each.Value));

    private bool AreFixed(IEnumerable<Node> nodes) => nodes.All(IsFixed);

    private bool IsFixed(Node node) => _keys.Exists(key => _block.Source.AreEquivalent(key, node)) || node.Kind switch
    {
        NodeKind.Column => _block.Source.FindRelation(node) is { } relation && IsFixed(relation, node.Text),
        NodeKind.Star or NodeKind.Call or NodeKind.Subquery or NodeKind.Other => false,
        _ => AreFixed(node.Children),
    };

    private bool IsFixed(RelationNode relation, string column) =>
        relation.Block != _block || _fixedRelations.Contains(relation) || _fixedColumns.Contains((relation, column));

    private void AddEqualColumns(RelationNode relation)
    {
        IEnumerable<string> written = _block.GetFilters(relation).Append(_block.Syntax.Where).OfType<Node>()
            .SelectMany(condition => condition.Conjuncts())
            .SelectMany(Comparisons.GetOrientations)
            .Where(test => test.Operator == "=" && _block.Source.FindRelation(test.Left) == relation
                && IsFixed(test.Right))
            .Select(test => test.Left.Text);
        IEnumerable<string> merged = KeyEquality.FindAll(_plan, relation)
            .Where(each => each is { IsImplicit: true, ValueColumn: var (other, name) } && IsFixed(other, name))
            .Select(each => each.Column);
        _fixedColumns.UnionWith([.. written.Concat(merged).Select(name => (relation, name))]);
    }

    private bool HasFixedKey(RelationNode relation, int depth)
    {
        int[] ordinals = [.. _fixedColumns.Where(each => each.Relation == relation)
            .Select(each => relation.GetOrdinal(each.Column))];
        IEnumerable<T> Pick<T>(IEnumerable<T> columns) => columns.Where((_, ordinal) => ordinals.Contains(ordinal));
        return relation switch
        {
            ScanNode { Reference.SystemTime: null } scan => scan.Table.UniqueKeys.Any(
                key => !key.Except(Pick(scan.Table.Columns).Select(column => column.Definition.Name)).Any()),
            SeriesNode => ordinals.Length > 0,
            SubqueryNode { Query: var query } when depth < MaxDepth =>
                new UniquenessAnalyzer(_plan, query, Pick(query.Columns ?? []), depth + 1).IsUnique,
            _ => false,
        };
    }
}
