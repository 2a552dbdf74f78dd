using TemporalSql.Provider.Planning;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Tests.DropIn;

/// <summary>The choice between strategies, given simulated times in microseconds.</summary>
public sealed class StrategySelectorTests
{
    private static readonly Strategy AsWritten = Strategy.AsWritten;
    private static readonly Strategy Prepared = new(StrategyKind.Rewritten, "prepared") { Mode = PlanMode.Prepared };
    private static readonly Strategy[] Strategies =
    [
        AsWritten,
        Prepared,
        new(StrategyKind.Rewritten, "custom") { Mode = PlanMode.Custom },
        new(StrategyKind.Rewritten, "no nested loops") { Mode = PlanMode.NoNestedLoops },
    ];

    private readonly StrategySelector _selector = new(new StatementHistory(TimeProvider.System));
    private readonly BaselineTime _baseline = new();

    [Fact]
    public void SelectStrategy_SlowStatement_MeasuresEachAndKeepsTheFastest()
    {
        double GetTime(Strategy strategy) => strategy == AsWritten ? 20_000 : strategy == Prepared ? 600 : 1200;

        List<Strategy> first = Run(20, GetTime);
        Assert.Equal(AsWritten, first[0]);
        Assert.Equal(Strategies, first.Distinct());

        List<Strategy> later = Run(10_000, GetTime);
        Assert.Equal(Strategies.ToHashSet(), later.ToHashSet());
        Assert.InRange(later.Average(GetTime), 600, 600 * 1.07);
    }

    [Fact]
    public void SelectStrategy_FastStatement_IsNeverRewritten() =>
        Assert.Equal(AsWritten, Assert.Single(Run(5000, _ => 90).Distinct()));

    [Fact]
    public void SelectStrategy_SlowerStrategies_CostLittle()
    {
        double GetTime(Strategy strategy) => strategy == AsWritten ? 2000 : 9000;
        Run(20, GetTime);
        Assert.InRange(Run(10_000, GetTime).Average(GetTime), 2000, 2000 * 1.07);
    }

    [Fact]
    public void FindFastest_GainWithinTheMargin_IsAsWritten()
    {
        Run(20, strategy => strategy == AsWritten ? 2000 : 1900);
        Assert.Equal(AsWritten, _selector.FindFastest(Strategies));
    }

    [Theory]
    [InlineData(20_000, 100, 700, 700)]
    [InlineData(20_000, 20_000, 700, 90_000)]
    public void FindFastest_AfterTheDataChanges_Follows(
        double asWrittenBefore, double asWrittenAfter, double rewrittenBefore, double rewrittenAfter)
    {
        Run(50, strategy => strategy == AsWritten ? asWrittenBefore : rewrittenBefore);
        Assert.NotEqual(AsWritten, _selector.FindFastest(Strategies));

        Run(3000, strategy => strategy == AsWritten ? asWrittenAfter : rewrittenAfter);
        Assert.Equal(AsWritten, _selector.FindFastest(Strategies));
    }

    [Fact]
    public void SelectStrategy_AfterLatencySpike_ReturnsToFastest()
    {
        double GetTime(Strategy strategy) => strategy == AsWritten ? 600 : 1500;
        Run(30, GetTime);
        Run(3, _ => 50_000);
        Assert.InRange(Run(40, GetTime).Count(strategy => strategy != AsWritten), 0, 12);
        Assert.Equal(AsWritten, _selector.FindFastest(Strategies));
    }

    [Fact]
    public void SelectStrategy_UntriedStrategy_IsTriedByOneCallerAtATime()
    {
        Strategy[] two = Strategies[..2];
        for (int run = 0; run < 3; run++)
        {
            _selector.Record(_selector.SelectStrategy(two, _baseline).Strategy, 20_000);
        }

        Assert.Equal((Prepared, TimeSpan.FromMilliseconds(70)), _selector.SelectStrategy(two, _baseline));
        Assert.Equal((AsWritten, null), _selector.SelectStrategy(two, _baseline));
    }

    [Fact]
    public void SelectStrategy_SlowBaseline_TriesARewriteAtOnceAndChecksTheBaselineUnderATimeout()
    {
        _baseline.Microseconds = 3_000_000;
        Assert.Equal((Prepared, TimeSpan.FromSeconds(1.5)), _selector.SelectStrategy(Strategies, _baseline));
        _selector.Record(Prepared, 10_000);

        // The baseline was wrong: as written, this class of window is the faster.
        List<(Strategy Strategy, TimeSpan? Timeout)> choices = [];
        for (int run = 0; run < 15; run++)
        {
            choices.Add(_selector.SelectStrategy(Strategies, _baseline));
            _selector.Record(choices[^1].Strategy, choices[^1].Strategy == AsWritten ? 500 : 10_000);
        }

        Assert.Equal(TimeSpan.FromMilliseconds(55), choices.Find(choice => choice.Strategy == AsWritten).Timeout);
        Assert.Equal(AsWritten, _selector.FindFastest(Strategies));
    }

    [Fact]
    public void SelectStrategy_TimeoutOnABaseline_RunsAsWrittenAndTriesAgain()
    {
        _baseline.Microseconds = 120_000;
        Assert.Equal((Prepared, TimeSpan.FromMilliseconds(80)), _selector.SelectStrategy(Strategies, _baseline));
        _selector.RecordTimeout(Prepared, 80_000);

        Assert.Equal([AsWritten], Run(1, _ => 120_000));
        Assert.Equal((Prepared, TimeSpan.FromMilliseconds(220)), _selector.SelectStrategy(Strategies, _baseline));
    }

    private List<Strategy> Run(int count, Func<Strategy, double> getTime) => [.. Enumerable.Range(0, count).Select(_ =>
    {
        Strategy strategy = _selector.SelectStrategy(Strategies, _baseline).Strategy;
        _selector.Record(strategy, getTime(strategy));
        return strategy;
    })];
}
