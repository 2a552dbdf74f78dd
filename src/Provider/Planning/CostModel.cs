using TemporalSql.Core;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// What strategies are expected to cost before they are timed, in microseconds on loopback. The figures are from the
/// benchmarks' statements section. They decide only what is worth trying, and what Explain says until then.
/// </summary>
internal static partial class CostModel
{
    /// <summary>
    /// A statement is left as written unless another strategy is this much faster, which noise seldom is.
    /// </summary>
    public const double MarginOverAsWritten = 1.1;

    /// <summary>
    /// An answer from memory that is estimated under this is taken without measuring: no scan is faster.
    /// </summary>
    public const double FastCacheAnswer = 400;

    /// <summary>One run that takes this long is evidence enough, and the next already tries a rewrite.</summary>
    public const double SlowStatement = 100_000;

    /// <summary>The least time of a rewritten statement that is not planned again.</summary>
    public const double MinRewrittenTime = RoundTrip + EnteringTheIndex;

    private const double RoundTrip = 60;
    private const double PlanningARewrite = 400;
    private const double EnteringTheIndex = 100;
    private const double ScannedRow = 0.06;
    private const double FetchedRow = 0.6;

    public static double GetMargin(Strategy strategy) =>
        strategy.Kind == StrategyKind.AsWritten ? 1 : MarginOverAsWritten;

    /// <summary>
    /// The least that a strategy can take, so that it is never tried on a statement that is faster already.
    /// </summary>
    public static double GetMinimumTime(Strategy strategy) => strategy switch
    {
        { Kind: StrategyKind.AsWritten or StrategyKind.Cache } => 0,
        { Mode: PlanMode.Custom or PlanMode.NoNestedLoops } => RoundTrip + PlanningARewrite,
        _ => MinRewrittenTime,
    };

    public static double EstimateScanTime(in Cardinality rows) => RoundTrip + ScannedRow * rows.Table;

    public static double EstimateProbeTime(in Cardinality rows) => MinRewrittenTime + FetchedRow * rows.Answer;

    public static double EstimateTime(Strategy strategy, in Cardinality rows) => strategy.Kind switch
    {
        StrategyKind.AsWritten => EstimateScanTime(rows),
        StrategyKind.SideTables => MinRewrittenTime + FetchedRow * Math.Sqrt(rows.Answer),
        StrategyKind.Cache => FastCacheAnswer,
        _ => GetMinimumTime(strategy) - MinRewrittenTime + EstimateProbeTime(rows),
    };
}
