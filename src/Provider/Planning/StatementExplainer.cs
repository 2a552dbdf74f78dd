using System.Globalization;
using TemporalSql.Core;
using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// Describes the strategy that a statement keeps to, or is expected to, without running the statement.
/// </summary>
internal sealed class StatementExplainer(StatementPlanner planner, IStatementDialect dialect)
{
    public async Task<StatementPlan> ExplainAsync(PlanRequest request, CancellationToken cancellation)
    {
        if (planner.PrefersCache(request))
        {
            return new(StatementRoute.Memory, planner.Plan(request).Reason) { Estimates = [request.Cache!.Explain()] };
        }

        (CandidateSet candidates, StrategySelector selector, Reason? obstacle) = planner.GetCandidates(request);
        List<Strategy> strategies = planner.Policy != PlanningPolicy.Fastest && obstacle is null
            ? candidates.Strategies[1..2]
            : candidates.Strategies;
        Cardinality rows = candidates.Size?.Rows ?? EstimateRows(request.First.Plan);
        Dictionary<Strategy, double> costs = GetCosts(strategies, selector, rows);
        Strategy chosen = costs.MinBy(pair => pair.Value).Key;
        PathEstimate Describe(Strategy strategy) => new(
            strategy.Name,
            strategy.Kind == StrategyKind.Cache ? AnswerSource.Memory : AnswerSource.Database,
            costs[strategy],
            selector.GetTime(strategy) is null ? "it has not been timed yet" : "it has been timed");

        PathEstimate[] cache =
            request.Cache is null ? [new("hint", AnswerSource.Memory, null, request.CacheObstacle)] : [];
        (double? time, double? asWritten) = (selector.GetTime(chosen), selector.TimeAsWritten);
        Reason reason = obstacle ?? (chosen.Kind == StrategyKind.AsWritten
            ? DescribeAsWritten(time, request.First.Reason)
            : await DescribeAsync(request, chosen, time, asWritten, cancellation).ConfigureAwait(false));
        return new(chosen.Route, reason)
        {
            Rule = chosen.Rewrites is [var first, ..] ? first.Rule : null,
            Estimates =
                [new(Describe(chosen), [.. costs.Keys.Where(each => each != chosen).Select(Describe), .. cache])],
            RewrittenSql = chosen.Command?.Value is { } command
                ? string.Join(";", command.Statements.Select(each => each.Text))
                : null,
            Time = time is null ? null : TimeSpan.FromMicroseconds(time.Value),
            TimeAsWritten = asWritten is null ? null : TimeSpan.FromMicroseconds(asWritten.Value),
            TimeSaved = selector.History.TimeSaved,
        };
    }

    /// <summary>Without a window, a rewrite is assumed to read the square root of the largest table's rows.</summary>
    private static Cardinality EstimateRows(LogicalPlan plan)
    {
        double rowCount = plan.Relations.OfType<ScanNode>().Max(scan => (double?)scan.Table.RowCount) ?? 0;
        return new(Math.Sqrt(rowCount), 1) { Table = rowCount };
    }

    /// <summary>Once a rewrite has been timed, estimates no longer compete with measurements.</summary>
    private static Dictionary<Strategy, double> GetCosts(
        List<Strategy> strategies, StrategySelector selector, Cardinality rows)
    {
        double? fastestTime = selector.GetTime(selector.FindFastest(strategies));
        bool hasMeasuredRewrite =
            strategies.Exists(each => each.Kind != StrategyKind.AsWritten && selector.GetTime(each) is not null);
        return strategies
            .Where(each => selector.GetTime(each) is not null
                || !(hasMeasuredRewrite || CostModel.GetMinimumTime(each) >= fastestTime))
            .DefaultIfEmpty(strategies[0])
            .ToDictionary(
                each => each,
                each => CostModel.GetMargin(each) * (selector.GetTime(each) ?? CostModel.EstimateTime(each, rows)));
    }

    private static string FormatTime(double? microseconds) =>
        string.Create(CultureInfo.InvariantCulture, $"{microseconds / 1000:0.###} ms");

    private static Reason DescribeAsWritten(double? time, Reason rejection)
    {
        string blocked = rejection.Code
            is ReasonCode.UnstableFunction or ReasonCode.ProtectedView or ReasonCode.UnsupportedShape
            ? $"; {rejection.Message}"
            : "";
        return time is null
            ? new(ReasonCode.Measuring, $"the table is small enough to scan; its first runs will be timed{blocked}")
            : new(
                ReasonCode.FastestAsWritten,
                $"it takes {FormatTime(time)} as written, and no rewrite has been faster{blocked}");
    }

    /// <summary>The server's plan decides whether an index is said to be read.</summary>
    private async Task<Reason> DescribeAsync(
        PlanRequest request, Strategy strategy, double? time, double? asWritten, CancellationToken cancellation)
    {
        string timing = time is null
            ? "; it is kept if it proves faster than the statement as written"
            : $" in {FormatTime(time)}{(asWritten is null ? "" : $", against {FormatTime(asWritten)} as written")}";
        if (strategy.Kind == StrategyKind.Cache)
        {
            return new(ReasonCode.Cached, $"the cache answers{timing}");
        }

        IndexIdentity[] indexes =
            [.. strategy.Rewrites.Select(rewrite => rewrite.Index).OfType<IndexIdentity>().Distinct()];
        IReadOnlyList<IndexIdentity> unread = indexes.Length > 0 && strategy.Command?.Value is { } command
            ? await dialect.FindUnreadIndexesAsync(new RewrittenCall(request.Call, command), indexes, cancellation)
                .ConfigureAwait(false)
            : [];
        string description = $"it runs as {strategy.Name}{timing}";
        return unread.Count == 0
            ? new(ReasonCode.Rewritten, description)
            : new(
                ReasonCode.IndexNotRead,
                $"{description}. The server's plan does not read "
                    + string.Join(" or ", unread.Select(index => index.Name)));
    }
}
