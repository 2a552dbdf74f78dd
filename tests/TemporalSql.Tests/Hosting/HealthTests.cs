using Dapper;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Hosting;

/// <summary>The health check and the log's first line, which both look at a whole database.</summary>
public sealed class HealthTests(Server server) : ToolTest(server), IDisposable
{
    private const string Index = "select temporalsql.create_index('bookings', 'starts_at', 'ends_at')";

    private readonly Routes _log = new();

    [Fact]
    public async Task Check_FollowsTheIndexAndTheCache()
    {
        ServiceCollection services = [];
        services.AddLogging().AddTemporalSql(Database).AddHealthChecks().AddTemporalSql();
        services.AddKeyedTemporalSql("cached", Database, options => options.Cache("bookings_time"))
            .AddHealthChecks().AddTemporalSql("cached", HealthStatus.Unhealthy, serviceKey: "cached");
        await using ServiceProvider provider = services.BuildServiceProvider();
        async Task AssertAsync(string check, HealthStatus status, string words)
        {
            HealthReport report =
                await provider.GetRequiredService<HealthCheckService>().CheckHealthAsync(each => each.Name == check);
            Assert.Contains(words, report.Entries[check].Description);
            Assert.Equal(status, report.Status);
        }

        await AssertAsync("temporalsql", HealthStatus.Degraded, "has no temporal index");
        await InstallAsync(Bookings);
        await Sql.ExecuteAsync(Index);
        await AssertAsync("temporalsql", HealthStatus.Healthy, "index bookings_time");
        await AssertAsync("cached", HealthStatus.Unhealthy, "cache bookings_time");

        await Sql.ExecuteAsync(await Sql.QueryFirstAsync<string>(
            "select 'drop index ' || indexname from pg_indexes where indexname like 'bookings_time%'"));
        await AssertAsync("temporalsql", HealthStatus.Degraded, "rebuild");
    }

    [Fact]
    public async Task Log_TellsEachChangeOnce()
    {
        await using TemporalDataSource db = Logged(NpgsqlDataSource.Create(Database));
        await DatabaseTest.EventuallyAsync(() => !_log.Messages.IsEmpty);
        await ReadTwiceAsync(db);
        await InstallAsync(Bookings);
        await Sql.ExecuteAsync(Index);
        await ReadTwiceAsync(db);

        Assert.Collection(
            _log.Messages,
            first => Assert.Matches("^Warning: .* run as written: the database has no temporal index", first),
            second => Assert.Matches("^Information: The temporal indexes of .* are public.bookings_time", second));
    }

    [Fact]
    public async Task Log_GivesTheCauseWhenTheProviderCannotWork()
    {
        await InstallAsync(Bookings);
        await using TemporalDataSource db = Logged(new NpgsqlSlimDataSourceBuilder(Database).Build());
        await DatabaseTest.EventuallyAsync(() => !_log.Messages.IsEmpty);
        Assert.Matches("(?s)^Warning: .* run as written: .*EnableArrays", Assert.Single(_log.Messages));
    }

    [Fact]
    public async Task Log_SaysWhenAnIndexInUseIsDueToBeRebuilt()
    {
        // The classes were chosen for rows of three instants, and now each row outlasts them all.
        await InstallAsync("create table t as select i as s, i + 3 as e from generate_series(1, 12000) i");
        await Sql.ExecuteAsync("select temporalsql.create_index('t', 's', 'e'); update t set e = s + 1100; analyze t");
        await using TemporalDataSource db = Logged(NpgsqlDataSource.Create(Database));
        await db.CreateCommand("select count(*) from t where s <= 7 and e > 7").ExecuteScalarAsync();

        await DatabaseTest.EventuallyAsync(() => _log.Messages.Any(message => message.Contains("needs attention")));
        Assert.Contains(_log.Messages, message => message.Contains("is due. Run: temporalsql rebuild t_time"));
    }

    public void Dispose() => _log.Dispose();

    private static async Task ReadTwiceAsync(TemporalDataSource db)
    {
        await db.Engine.Router.Catalog.RefreshAsync([], []);
        await db.Engine.Router.Catalog.RefreshAsync([], []);
    }

    private TemporalDataSource Logged(NpgsqlDataSource source) =>
        source.WithTemporalSql(options => options.LoggerFactory = _log);
}
