using System.Data.Common;
using TemporalSql.Core;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Planning;

/// <summary>What the sample says of a window in one execution.</summary>
/// <param name="Query">The window, perhaps guessed.</param>
/// <param name="Rows">The rows that it is expected to hold.</param>
/// <param name="Width">Its class of width: 0 for the narrowest, and one more for each eightfold step.</param>
internal readonly record struct WindowSize(TemporalQuery Query, Cardinality Rows, int Width)
{
    // Windows in which fewer rows start than this are all alike: a statement's fixed costs decide.
    private const double NarrowRows = 1000;
    private const double WidthStep = 8;

    // Past this share of a table a scan is about as quick as any index.
    private const double WideShare = 0.25;

    // Within this share of the first or the last rows, a plain B-tree on one bound has little to read.
    private const double EdgeShare = 0.02;

    // What one value of the partition columns is taken to hold, when choosing between two indexes.
    private const double PartitionShare = 0.05;

    public bool IsWide => (IsOfOneDay ? Rows.Answer : Rows.InTime) > WideShare * Rows.Table;

    /// <summary>
    /// Whether it lies at either end of the table's time. The statement's own condition is then selective too, and the
    /// server, which multiplies the two, expects far too few rows.
    /// </summary>
    public bool IsAtEdge => Math.Min(Rows.Started, Rows.NotEnded) < EdgeShare * Rows.Table;

    /// <summary>Times of day recur, so a window of them is as wide as the partition that it is asked of.</summary>
    private bool IsOfOneDay { get; init; }

    public static WindowSize Estimate(
        TimeWindow window, OperandEvaluator operands, DbParameterCollection parameters, TimeProvider timeProvider)
    {
        (IndexDefinition index, BoundSample sample) = (window.Table.Index, window.Table.Sample);
        WindowEstimator estimator = new(operands, index.Start.Kind, sample.Addresses, timeProvider);
        double? from = estimator.EstimateLimit(window.From, isUpper: false);
        double? to = estimator.EstimateLimit(window.To, isUpper: true);

        // Where the window comes from a series or another table, the parameters likely say how much of it is asked for.
        double?[] given = from is null || to is null
            ? [.. parameters.Cast<DbParameter>().Select(parameter => estimator.EstimateBound(parameter.Value))]
            : [];
        (double? least, double? most) = (from ?? given.Min(), to ?? given.Max());

        (long first, long last) = from is double start && to is double end
            ? (estimator.ToOrdinal(start), estimator.ToOrdinal(end))
            : (sample.Middle, sample.Middle);
        double partitionShare = window.Partition.Count == 0 ? 1 : PartitionShare;
        Cardinality rows = sample.Estimate(first, last) with { PartitionShare = partitionShare };

        double width = (least, most) switch
        {
            (double a, double b) when double.IsFinite(b - a) && !index.IsDense =>
                ((double)estimator.ToOrdinal(b) - estimator.ToOrdinal(a)) * sample.Density,
            _ => rows.InTime,
        };
        int widthClass = (int)Math.Ceiling(Math.Log(Math.Max(1, width / NarrowRows), WidthStep));
        return new(new(TimePredicate.Overlapping, first, last), rows, widthClass)
        {
            IsOfOneDay = index.Start.Kind == ValueKind.Time,
        };
    }
}
