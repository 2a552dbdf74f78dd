using TemporalSql.Provider.Planning;

namespace TemporalSql.Tests.Driver;

public sealed class StrategyTimesTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Record_AfterASlowFirstRun_CountsOnlyLaterRuns(bool timesOut)
    {
        StrategyTimes times = new(hasSlowFirstRun: true) { TrialCount = 1 };
        (timesOut ? times.RecordTimeout : (Action<double>)times.Record)(150_000);
        Assert.Equal((null, 0, false), (times.Time, times.TrialCount, times.IsMeasured));

        times.Record(6000);
        Assert.Equal(6000, times.Time);
    }
}
