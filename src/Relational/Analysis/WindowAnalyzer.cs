using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Analysis;

/// <summary>Finds the window that a block's conditions imply for one of its relations.</summary>
/// <param name="plan">The statement.</param>
/// <param name="getKind">Maps the name of a type in the text to its kind.</param>
internal sealed class WindowAnalyzer(LogicalPlan plan, Func<string, ValueKind> getKind)
{
    /// <summary>
    /// The window with the most limits; null if there is none. Of two with as many, a constant one is the cheaper.
    /// </summary>
    public TimeWindow? FindBestWindow(PeriodSource source) =>
        PickBest([FindWindow(source, isCorrelated: false), FindWindow(source, isCorrelated: true)]);

    /// <param name="source">The relation.</param>
    /// <param name="isCorrelated">
    /// True for a window that depends on other relations, false for one that does not.
    /// </param>
    public TimeWindow? FindWindow(PeriodSource source, bool isCorrelated)
    {
        (QueryBlock block, PeriodColumns period) = (source.Relation.Block, source.Period);
        if (source.Reference.SystemTime is { } clause)
        {
            return isCorrelated ? null : AnalyzeSystemTime(source, clause);
        }

        // A column that USING merges in an outer join is no longer this relation's own.
        bool isNullable = block.IsNullable(source.Relation);
        IEnumerable<string> merged = block.Joins.SelectMany(join => join.Clause!.UsingColumns);
        if (isNullable
            && period.Partition.Append(period.Start).Append(period.End).Select(source.GetName).Intersect(merged).Any())
        {
            return null;
        }

        Node[] filters = [.. block.GetFilters(source.Relation).Where(filter => filter.Any(source.IsBound))];
        List<Node> conditions = [.. Enumerable.Reverse(filters)];
        if (filters.Length > 1)
        {
            // The inner conditions have held for every row that reaches the outermost.
            conditions.Add(new(NodeKind.And, "and", filters[^1].Span, filters));
        }

        if (isNullable && block.Syntax.Where is { } where)
        {
            conditions.Add(where);
        }

        return PickBest(conditions.Select(condition => Analyze(source, condition, isCorrelated)));
    }

    private static TimeWindow? PickBest(IEnumerable<TimeWindow?> windows) =>
        windows.OfType<TimeWindow>().OrderBy(window => window.From is null || window.To is null).FirstOrDefault();

    private TimeWindow? Analyze(PeriodSource source, Node condition, bool allowsColumns)
    {
        StabilityAnalyzer stability = new(plan)
        {
            AcceptsColumn = column => allowsColumns && !source.Owns(column),
            AcceptsUserFunctions = source.Index.InvertsFunctions,
        };
        ImpliedRange range = new ImpliedRangeAnalyzer(source, stability, getKind).Analyze(condition);
        TimeWindow window = new(
            source,
            condition,
            ImpliedRange.IsSelective(range.From) ? range.From : null,
            ImpliedRange.IsSelective(range.To) ? range.To : null);
        bool isCorrelated = window.GetCopiedNodes().SelectMany(stability.GetColumns).Any();

        // One limit for each row of another relation would read half of this one each time.
        bool isUseful = allowsColumns
            ? isCorrelated && window is { From: not null, To: not null }
            : (window.From ?? window.To) is not null;
        return isUseful && !(range.AdmitsNull && source.Period.Range is not null)
            ? window with { IsCorrelated = isCorrelated, Partition = GetPartitionValues(source, condition) }
            : null;
    }

    private List<(ColumnDefinition, Node)> GetPartitionValues(PeriodSource source, Node condition)
    {
        StabilityAnalyzer constants = new(plan);
        Comparison[] equalities = [.. condition.Conjuncts().SelectMany(Comparisons.GetOrientations)
            .Where(test => test.Operator == "=" && constants.CanCopy(test.Right))
            .Where(test => !test.Right.Any(node => node.Kind == NodeKind.Subquery))];
        return [.. source.Period.Partition.SelectMany(column =>
            equalities.Where(test => source.Is(test.Left, column)).Take(1).Select(test => (column, test.Right)))];
    }

    private TimeWindow? AnalyzeSystemTime(PeriodSource source, Node clause)
    {
        ComparisonLimit CreateLimit(Node value, bool isStart) =>
            new(value, new(MonotonicFunction.Bound, source.Period.Start.Kind, isStart), []);
        return clause.Children.All(new StabilityAnalyzer(plan).CanCopy)
            ? new(source, clause, CreateLimit(clause[0], isStart: false), CreateLimit(clause[1], isStart: true))
            : null;
    }
}
