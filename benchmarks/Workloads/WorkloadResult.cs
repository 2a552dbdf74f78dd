namespace TemporalSql.Benchmarks.Workloads;

/// <summary>One workload's times in milliseconds.</summary>
/// <param name="AsWritten">The bare driver's median.</param>
/// <param name="Expert">The lower of the expert's medians on custom and on generic plans.</param>
/// <param name="Wrapper">The wrapper's median after its warm-up runs.</param>
/// <param name="WrapperRuns">All of the wrapper's runs in order, from the first in a new data source.</param>
/// <param name="Plan">What Explain reports after the last run.</param>
/// <param name="Mismatch">Describes the first result that differed from the expert's; null if none did.</param>
internal sealed record WorkloadResult(
    double AsWritten, double Expert, double Wrapper, double[] WrapperRuns, StatementPlan Plan, string? Mismatch)
{
    public double SpeedupOverAsWritten => AsWritten / Wrapper;

    public double SpeedupOverExpert => Expert / Wrapper;
}
