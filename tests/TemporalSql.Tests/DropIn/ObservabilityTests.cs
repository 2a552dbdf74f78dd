using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Dapper;

namespace TemporalSql.Tests.DropIn;

[Collection(Server.AloneCollection)]
public sealed class ObservabilityTests(Server server) : DropInTest(server)
{
    private const string Keys = $"select id from b where {Overlap}";
    private const string Guests = $"select guest from b where {Overlap}";

    [Fact]
    public async Task MetersAndActivities_TellThePathTaken()
    {
        ConcurrentDictionary<string, double> measured = [];
        ConcurrentQueue<object?> traced = [];
        using MeterListener meters =
            new() { InstrumentPublished = (instrument, listener) => listener.EnableMeasurementEvents(instrument) };
        meters.SetMeasurementEventCallback<long>((instrument, value, tags, _) =>
            measured.AddOrUpdate(
                $"{instrument.Name} {tags.ToArray().FirstOrDefault().Value}", value, (_, sum) => sum + value));
        meters.SetMeasurementEventCallback<double>((instrument, value, _, _) => measured[instrument.Name] = value);
        meters.Start();
        using ActivityListener activities = new()
        {
            ShouldListenTo = source => source.Name == "TemporalSql",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity => traced.Enqueue(activity.GetTagItem("temporalsql.path")),
        };
        ActivitySource.AddActivityListener(activities);

        TemporalConnection db = await OpenAsync(options => options.Cache("b_time"));
        await AssertSameAsync(db, StatementRoute.Memory, Keys);
        await Outcome.OfAsync(db, Guests, Window);
        meters.RecordObservableInstruments();

        Assert.Equal(["memory", "memory", "memory", "memory", "index"], traced);
        Assert.Equal(4, measured["temporalsql.queries memory"]);
        Assert.Equal(1, measured["temporalsql.queries index"]);
        Assert.Equal(0.8, measured["temporalsql.cache.hit_rate"]);
        Assert.InRange(measured["temporalsql.cache.bytes"], 480 * 40, 480 * 400);
        Assert.True(measured["temporalsql.cache.age"] > 0);
        Assert.True(measured["temporalsql.statement.duration"] > 0);
    }

    [Fact]
    public async Task Explain_ShowsTheRouteWithoutRunningAnything()
    {
        TemporalConnection db = await OpenAsync(options => options.Cache("b_time"));
        object window = new { from = From, to = From };
        Assert.Equal(StatementRoute.Memory, (await db.ExplainAsync(Keys, window)).Route);
        Assert.Equal(StatementRoute.AsWritten, (await db.ExplainAsync("delete from b")).Route);
        Assert.Equal(480, await db.ExecuteScalarAsync<long>("select count(*) from b"));

        StatementPlan plan = await db.ExplainAsync(Guests, window);
        Assert.Equal("ImpliedPredicateRule", plan.Rule);
        Assert.Matches($@"(?s)^select guest from +\(select .+\) b +where {Overlap}$", plan.RewrittenSql);
        Assert.Contains("more than cached columns", plan.ToString());
    }

    [Fact]
    public async Task PassThrough_SendsOneCommandAsWritten()
    {
        TemporalCommand command = (TemporalCommand)Outcome.Command(await OpenAsync(), Keys + " order by id", Window);
        object? narrowed = await command.ExecuteScalarAsync();
        Assert.Equal(StatementRoute.Index, Routes.Pop());

        command.PassThrough = true;
        Assert.Equal(narrowed, await command.ExecuteScalarAsync());
        Assert.Equal(StatementRoute.AsWritten, Routes.Pop());
        Assert.Contains("PassThrough", (await command.ExplainAsync()).Reason);
    }

    [Fact]
    public async Task Shadow_ReturnsTheOriginalsAnswerAndReportsADifference()
    {
        List<string> differences = [];
        TemporalConnection db = await OpenAsync(options =>
        {
            options.Cache("b_time").Shadow = true;
            options.OnDifference = (sql, what) => differences.Add($"{sql}: {what}");
        });
        await AssertSameAsync(db, StatementRoute.Memory, Keys);
        await AssertSameAsync(db, StatementRoute.Index, Guests);
        Assert.Empty(differences);

        // Erasing the log entry of a write is the one way to make a cache wrong.
        await Sql.ExecuteAsync("delete from b where id = 212; set temporalsql.upkeep = on; delete from b_time_changes");
        string[] expected = await Outcome.OfAsync(Sql, Keys, Window);
        Assert.Equal(expected, await Outcome.OfAsync(db, Keys, Window));
        Assert.Equal(
            $"{Keys}: there are {expected.Length} rows and should be {expected.Length - 1}",
            Assert.Single(differences));
        Assert.Contains(Routes.Messages, message => message.StartsWith("Error: Shadow", StringComparison.Ordinal));
    }
}
