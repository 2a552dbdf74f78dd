using System.Data.Common;
using System.Net;
using Dapper;
using Npgsql;
using NpgsqlTypes;

namespace TemporalSql.Tests.DropIn;

/// <summary>Statements on addresses, times of day and smallints, with values as applications send them.</summary>
public sealed class BoundedTypeTests(Server server) : DropInTest(server)
{
    private const string Select = "select id from t where ";
    private const string InWindow = Select + "s < @to and e > @from";

    [Theory]
    [InlineData("inet", "tide")]
    [InlineData("cidr", "ritree")]
    public async Task Addresses_AreNarrowed(string type, string layout)
    {
        await Sql.ExecuteAsync(BoundKind.Of(type).Tables($"layout => '{layout}', bounds => '[]'"));
        DbConnection wrapped = await OpenAsync();
        object[] addresses =
        [
            IPAddress.Parse("10.0.1.7"), IPAddress.Parse("::ffff:1.2.3.4"), IPAddress.Parse("2001:db8::5000"),
            new NpgsqlInet(IPAddress.Parse("10.9.0.1"), 8), IPNetwork.Parse("2a00::/16"),
        ];
        foreach (object address in addresses)
        {
            await AssertSameAsync(wrapped, StatementRoute.Index, Select + "@ip between s and e", [new("ip", address)]);
        }

        string[] conditions =
        [
            "s <= '10.0.1.7' and e >= '10.200.0.1/8'", "s <= inet '::' and (e is null or e >= @text::inet)",
            "s <= broadcast(cast(@text as inet)) and e >= network(@text::inet)", "s <= @untyped and e >= @untyped",
            "coalesce(s, '0.0.0.0') <= '10.0.0.0/8'::cidr", "s = '10.0.0.255'", "e is null",
        ];
        foreach (string condition in conditions)
        {
            await AssertSameAsync(
                wrapped,
                StatementRoute.Index,
                Select + condition,
                [new("text", "10.0.0.9/16"), new("untyped", NpgsqlDbType.Unknown) { Value = "10.0.1.7" }]);
        }
    }

    [Theory]
    [InlineData("tide", false)]
    [InlineData("ritree", false)]
    [InlineData("tide", true)]
    public async Task TimesOfDay_AreNarrowedOrAnsweredFromMemory(string layout, bool cached)
    {
        await Sql.ExecuteAsync(BoundKind.Of("time").Tables($"layout => '{layout}', partition_by => array['room']"));
        DbConnection wrapped = await OpenWithAsync(cached);
        StatementRoute best = cached ? StatementRoute.Memory : StatementRoute.Index;
        NpgsqlParameter[] Times(object from, object to) => [new("from", from), new("to", to)];
        NpgsqlParameter[] morning = Times(new TimeOnly(9, 0), new TimeOnly(9, 30));

        await AssertSameAsync(wrapped, best, InWindow + " and room = 3", morning);
        await AssertSameAsync(wrapped, best, InWindow, Times(TimeSpan.FromHours(9), TimeSpan.FromHours(9.5)));
        await AssertSameAsync(wrapped, best, Select + "s < '24:00' and e > time '23:59:59.999999'");
        await AssertSameAsync(wrapped, best, Select + "s <= '00:00' and coalesce(e, '24:00') > '9:00'");
        await AssertSameAsync(wrapped, best, "select s, e from t where s < @to and e > @from and e < '24:00'", morning);

        // The driver reads 24:00 as a TimeSpan, and fails on it as a TimeOnly.
        const string Midnight = "select e from t where s = '09:00' and e >= '24:00'";
        Assert.Equal(await Outcome.OfAsync(Sql, Midnight, []), await Outcome.OfAsync(wrapped, Midnight, []));
        await using (DbCommand command = Outcome.Command(wrapped, Midnight, []))
        {
            await using DbDataReader row = await command.ExecuteReaderAsync();
            await row.ReadAsync();
            Assert.Equal(TimeSpan.FromDays(1), row.GetFieldValue<TimeSpan>(0));
        }

        // A TimeSpan goes as an interval, which may lie outside the day.
        await AssertSameAsync(
            wrapped, StatementRoute.Index, InWindow, Times(TimeSpan.FromHours(-1), TimeSpan.FromHours(25)));
        await AssertSameAsync(
            wrapped, StatementRoute.Index, Select + "s < '9:00 pm' and e > @from + interval '20 hours'", morning);
        await AssertSameAsync(wrapped, StatementRoute.Index, Select + "(s, e) overlaps (@from, @to)", morning);
        await AssertSameAsync(
            wrapped,
            StatementRoute.Index,
            Select + "(s, e) overlaps (@from, @to)",
            Times(new TimeOnly(23, 0), TimeSpan.FromHours(2)));
        await AssertSameAsync(
            wrapped, StatementRoute.Index, Select + "s = '00:00' and e = '24:00' and s <= localtime and e > localtime");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Smallints_AreNarrowedOrAnsweredFromMemory(bool cached)
    {
        await Sql.ExecuteAsync(BoundKind.Of("smallint").Tables("layout => 'auto'"));
        DbConnection wrapped = await OpenWithAsync(cached);
        StatementRoute best = cached ? StatementRoute.Memory : StatementRoute.Index;

        await AssertSameAsync(wrapped, best, InWindow, [new("from", short.MinValue), new("to", (short)-32767)]);
        await AssertSameAsync(wrapped, best, InWindow, [new("from", 32766), new("to", long.MaxValue - 1)]);
        await AssertSameAsync(wrapped, StatementRoute.Index, Select + "s - 0 < 25.5 and e::int > 20");
    }

    /// <summary>
    /// The one window holds half the hours of a day, and all the addresses share their first 64 bits.
    /// </summary>
    [Fact]
    public async Task Planner_SeesThatADaysWindowAndAnAddressAreNarrow()
    {
        await Sql.ExecuteAsync("""
            create table slots as
            select date '2026-01-01' + i / 40 as day, s as starts, s + interval '1 hour' as ends
            from generate_series(1, 20000) i, lateral (select time '08:00' + i % 10 * interval '1 hour') x (s);
            create table pools as
            select inet '2001:db8::' + 16 * i as first, inet '2001:db8::f' + 16 * i as last
            from generate_series(1, 20000) i;
            select temporalsql.create_index('slots', 'starts', 'ends', partition_by => array['day']),
                   temporalsql.create_index('pools', 'first', 'last', bounds => '[]');
            """);
        TemporalConnection wrapped = await OpenAsync(always: false);
        async Task<StatementRoute> RouteAsync(string sql, params NpgsqlParameter[] parameters)
        {
            await using TemporalCommand command = (TemporalCommand)Outcome.Command(wrapped, sql, parameters);
            return (await command.ExplainAsync()).Route;
        }

        const string Slots = "select * from slots where starts < @to and ends > @from";
        NpgsqlParameter[] morning =
            [new("d", new DateOnly(2026, 3, 1)), new("from", new TimeOnly(8, 0)), new("to", new TimeOnly(13, 0))];
        Assert.Equal(StatementRoute.Index, await RouteAsync($"{Slots} and day = @d", morning));
        Assert.Equal(StatementRoute.AsWritten, await RouteAsync(Slots, morning));

        const string Pools = "select * from pools where first <= @ip and last >= ";
        NpgsqlParameter ip = new("ip", IPAddress.Parse("2001:db8::3:0"));
        Assert.Equal(StatementRoute.Index, await RouteAsync(Pools + "@ip", ip));
        Assert.Equal(StatementRoute.AsWritten, await RouteAsync(Pools + "'2001:db8::'", ip));
    }

    private async Task<DbConnection> OpenWithAsync(bool cached)
    {
        await Sql.ExecuteAsync("select temporalsql.track_changes('t_time')");
        return await OpenAsync(cached ? options => options.Cache("t_time") : null);
    }
}
