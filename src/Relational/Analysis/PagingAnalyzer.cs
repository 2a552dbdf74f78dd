using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>How a statement's rows depend on the order in which a plan returns ties, in increasing severity.</summary>
internal enum TieDependence
{
    /// <summary>Every plan returns the same rows.</summary>
    None,

    /// <summary>Plans may choose different rows among ties, and no other execution relies on the choice.</summary>
    ArbitraryChoice,

    /// <summary>The rows may be one page of several. Another plan would repeat or omit rows across pages.</summary>
    Paging,
}

/// <summary>Classifies a statement's LIMIT, OFFSET, FETCH, DISTINCT ON and row numbering.</summary>
internal sealed class PagingAnalyzer(LogicalPlan plan)
{
    public TieDependence Analyze() => plan.Blocks
        .SelectMany(block => new[] { AnalyzeLimit(block), AnalyzeDistinctOn(block), AnalyzeRowNumbers(block) })
        .DefaultIfEmpty()
        .Max();

    private static IEnumerable<Node> GetSortKeys(QueryBlock block, QueryBlock outputs) =>
        block.Syntax.Order.Select(key => BlockBuilder.ResolveSortKey(outputs, key.Value));

    /// <summary>
    /// Whether no B-tree can supply the order. The statement as written then uses a top-N sort, whose order of ties
    /// varies with LIMIT and OFFSET, so its pages are inconsistent with the bare driver too.
    /// </summary>
    private static bool UsesBoundedSort(QueryBlock block)
    {
        if (GetSortKeys(block, block).FirstOrDefault() is not { } key || block.Branches.Count > 0)
        {
            return false;
        }

        string? column = key.Kind == NodeKind.Column ? key.Text : null;
        return key.SelfAndDescendants().Where(node => node.Kind == NodeKind.Column).All(node =>
            block.Source.FindRelation(node) is ScanNode { Table.SortIndexes: { } indexes } scan
            && !indexes.Any(index => index.Keys.Contains(column) && !(index.IsPartial && scan.TemporalIndexes.Any(
                table => index.Name.StartsWith(table.Index.Name + "_", StringComparison.Ordinal)))));
    }

    private TieDependence AnalyzeLimit(QueryBlock block)
    {
        SelectBlock syntax = block.Syntax;
        bool hasOffset = syntax.Offset is not null && syntax.Offset.AsInteger() != 0;
        if ((!hasOffset && (syntax.Limit is null || syntax.HasTies))
            || new UniquenessAnalyzer(plan, block, GetSortKeys(block, block))
                is { IsUnique: true } or { HasFixedOutputs: true }
            || SortsByAllBranchOutputs(block))
        {
            return TieDependence.None;
        }

        // A LIMIT alone may be the first page, unless it is First() or Single(), or its rows are written or locked.
        bool isLookup = syntax.Limit?.AsInteger() is int limit
            && (limit == 1 || (limit == 2 && syntax.Order.Count == 0));
        bool writes = syntax.Writes || plan.Source.Statement.Roots.Exists(root => root.Writes);
        return syntax.Offset is null && (isLookup || writes || UsesBoundedSort(block))
            ? TieDependence.ArbitraryChoice
            : TieDependence.Paging;
    }

    private bool SortsByAllBranchOutputs(QueryBlock block) => block.Branches is [var first, ..]
        && new UniquenessAnalyzer(plan, first, GetSortKeys(block, first)).HasFixedOutputs
        && block.Syntax.Order.Count >= first.Syntax.Outputs.Count;

    private TieDependence AnalyzeDistinctOn(QueryBlock block) => block.Syntax.DistinctOn.Length == 0
        || new UniquenessAnalyzer(plan, block, GetSortKeys(block, block).Concat(block.Syntax.DistinctOn))
            is { IsUniqueBeforeDistinct: true } or { HasFixedOutputs: true }
            ? TieDependence.None
            : TieDependence.ArbitraryChoice;

    private TieDependence AnalyzeRowNumbers(QueryBlock block) => (
        from output in block.Syntax.Outputs
        from call in output.Value.SelfAndDescendants().Select(node => node.Call)
        where call is { Name: "row_number" or "ntile", Window: not null }
        let window = call.Window!
        let keys = window.Expressions
            .Concat(block.Syntax.NamedWindows.GetValueOrDefault(window.BaseName ?? "")?.Expressions ?? [])
        where !new UniquenessAnalyzer(plan, block, keys).IsUniqueBeforeDistinct
        select IsFilteredByRange(output.Alias ?? call.Name, isPartitioned: window.Partition.Length > 0)
            || (call.Name == "ntile" && !plan.Source.Statement.Roots.Contains(block.Syntax))
                ? TieDependence.Paging
                : TieDependence.ArbitraryChoice).DefaultIfEmpty().Max();

    /// <summary>
    /// Whether a row number is used for more than selecting the first row, or the first few of each partition.
    /// </summary>
    private bool IsFilteredByRange(string columnName, bool isPartitioned) => plan.Blocks
        .SelectMany(block => block.Syntax.Conditions)
        .SelectMany(condition => condition.Conjuncts())
        .Where(conjunct => conjunct.Any(node => node.Is(NodeKind.Column, columnName)))
        .Any(conjunct => !Comparisons.GetOrientations(conjunct).Any(test => conjunct.Kind == NodeKind.Operator
            && test.Left.Kind == NodeKind.Column && (test.Operator, test.Right.AsInteger()) switch
            {
                ("=" or "<=", 1) or ("<", 2) => true,
                ("<=" or "<", not null) => isPartitioned,
                _ => false,
            }));
}
