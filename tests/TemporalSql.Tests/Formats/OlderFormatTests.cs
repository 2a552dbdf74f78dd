using System.Net;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Formats;

/// <summary>This library on a database that is still in an older format, as during a rolling deployment.</summary>
[Collection(Server.SecondCollection)]
public sealed class OlderFormatTests(Server server)
{
    private const string InternalRoutine = @"temporalsql(_writes)?\._";

    private const string CreateTable = """
        create table u as
        select id, s::date as first_day, e::date as last_day, daterange(s::date, e::date, '(]') as days,
               (low * 8)::int as first_number, (high * 8)::int as last_number,
               low::numeric as min_price, high::numeric as max_price, s::time as opens, e::time as closes,
               inet '10.0.0.0' + id as first_host,
               case when id % 9 = 0 then inet '::1' else inet '10.0.0.0' + id + id % 40 end as last_host
        from t;
        alter table u add primary key (id);
        update u set last_day = 'infinity', max_price = 'infinity' where id % 13 = 0;
        update t set low = '-1.7e308', high = '1.7e308' where id = 5;
        update t set r = tstzrange('-infinity', 'infinity', '(]') where id = 7;
        select temporalsql.create_index('u', 'first_day', 'last_day', name => 'Days');
        select temporalsql.create_index('u', 'days', name => 'day_ranges');
        select temporalsql.create_index('u', 'min_price', 'max_price', name => 'prices');
        """;

    private const string CreateFormat2Indexes = """
        select temporalsql.create_index('u', 'first_number', 'last_number', name => 'numbers', functions => false);
        select temporalsql.create_index('u', 'opens', 'closes', name => 'hours');
        select temporalsql.create_index('u', 'first_host', 'last_host', name => 'hosts');
        """;

    private const string RenameColumns = """
        alter table u rename first_number to lowest_number;
        alter table t rename s to swapped;
        alter table t rename e to s;
        alter table t rename swapped to e;
        """;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task TypedCalls_UseOnlyDocumentedFunctions_AndMatchCurrentFormat(int format)
    {
        NpgsqlConnectionStringBuilder database = await Released.RestoreAsync(server, format);
        await using NpgsqlConnection sql = new(database.ConnectionString + ";Pooling=false");
        await sql.ExecuteAsync(CreateTable + (format == 2 ? CreateFormat2Indexes : "") + RenameColumns);
        using Routes driverLog = new();
        await using TemporalDataSource older = CreateSource(database, driverLog);

        List<string> actual = await RunTypedCallsAsync(older, format);
        PostgresException error = await Assert.ThrowsAsync<PostgresException>(
            () => older.Index<int>("missing").At(1).CountAsync());

        Assert.Equal(PostgresErrorCodes.UndefinedObject, error.SqlState);
        Assert.Contains(driverLog.Messages, message => message.Contains("t_time_related"));
        Assert.All(driverLog.Messages, message => Assert.DoesNotMatch(InternalRoutine, message));
        await older.InstallAsync();
        await using TemporalDataSource current = NpgsqlDataSource.Create(database).WithTemporalSql();
        Assert.Equal(await RunTypedCallsAsync(current, format), actual);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Statements_OfEveryRule_RunAsWritten(int format)
    {
        const string Window = "s < '2026-01-05Z' and e > '2026-01-04Z'";
        string[] statements =
        [
            $"select id from t where {Window}",
            $"select count(*) from t where {Window}",
            $"select id from with_gist where {Window}",
            "select a.id from t a join t b on b.s < a.e and b.e > a.s where a.id = 7",
            "select distinct on (room) id from t where s <= '2026-01-05Z' order by room, s desc, id",
            "select count(t.id) from generate_series(timestamptz '2026-01-02Z', '2026-01-05Z', '1 hour') g "
                + "left join t on t.s <= g and t.e > g group by g order by g",
        ];
        NpgsqlConnectionStringBuilder database = await Released.RestoreAsync(server, format);
        await using NpgsqlConnection sql = new(database.ConnectionString + ";Pooling=false");
        await sql.ExecuteAsync("""
            create table with_gist as select id, s, e from t;
            create index on with_gist using gist (tstzrange(s, e));
            """);
        using Routes driverLog = new();
        await using TemporalDataSource db = CreateSource(database, driverLog);
        await using TemporalConnection connection = (TemporalConnection)await db.OpenConnectionAsync();

        foreach (string statement in statements)
        {
            StatementPlan plan = await connection.ExplainAsync(statement);

            Assert.Equal(StatementRoute.AsWritten, plan.Route);
            Assert.Contains("temporalsql install", plan.Reason);
            Assert.Equal(await sql.QueryAsync<long>(statement), await connection.QueryAsync<long>(statement));
        }

        Assert.All(driverLog.Messages, message => Assert.DoesNotMatch(InternalRoutine, message));
    }

    private static TemporalDataSource CreateSource(NpgsqlConnectionStringBuilder database, Routes driverLog) =>
        new NpgsqlDataSourceBuilder(database.ConnectionString).UseLoggerFactory(driverLog).Build().WithTemporalSql();

    /// <summary>Returns one line for the result of each call.</summary>
    private static async Task<List<string>> RunTypedCallsAsync(TemporalDataSource db, int format)
    {
        List<string> results = [];
        async Task RunAsync<T>(TemporalIndex<T> index, T from, T to, Func<TemporalQuery<T>, TemporalQuery<T>>[] filters)
            where T : struct, IComparable<T>
        {
            TemporalQuery<T> window = index.Overlapping(from, to);
            TemporalQuery<T> related = index.Related(AllenRelation.During, from, to);
            TemporalQuery<T>[] queries =
                [index.At(to), window, related, filters[0](window), filters[0](related), filters[1](window)];
            foreach (TemporalQuery<T> query in queries)
            {
                IReadOnlyList<int> keys = await query.KeysAsync<int>();
                Assert.NotEmpty(keys);
                results.Add($"{typeof(T).Name} {await query.CountAsync()}: {string.Join(' ', keys.Order())}");
            }

            // A few rows on the left make the join probe the right side with their bounds.
            results.Add(string.Join(' ', (await index.Related(AllenRelation.Before, from, to)
                .JoinAsync<int, int>(index.Overlapping(null, null))).Order()));
        }

        DateTime start = new(2026, 1, 1, 3, 0, 0, DateTimeKind.Utc);
        TimeSpan hour = TimeSpan.FromHours(1);
        foreach (string name in (string[])["public.t_time", "ranged"])
        {
            await RunAsync(db.Index<DateTime>(name), start, start.AddDays(4),
                [query => query.Lasting(5 * hour, 9 * hour), query => query.SharingAtLeast(20 * hour)]);
        }

        foreach (string name in (string[])["Days", "day_ranges"])
        {
            await RunAsync(db.Index<DateOnly>(name), new(2026, 1, 2), new(2026, 1, 8),
                [query => query.Lasting(24 * hour, 24 * hour), query => query.SharingAtLeast(48 * hour)]);
        }

        await RunAsync(db.Index<double>("dense"), 0.4, 12,
            [query => query.Lasting(1.0, 2.0), query => query.SharingAtLeast(3.0)]);
        await RunAsync(db.Index<decimal>("prices"), 0.4m, 12,
            [query => query.Lasting(1m, 2m), query => query.SharingAtLeast(3m)]);
        if (format == 2)
        {
            await RunAsync(db.Index<int>("numbers"), 3, 90,
                [query => query.Lasting(5, 9), query => query.SharingAtLeast(20)]);
            await RunAsync(db.Index<TimeOnly>("hours"), new(0, 30), new(18, 0),
                [query => query.Lasting(hour, 5 * hour), query => query.SharingAtLeast(3 * hour)]);
            await RunAsync<IPBound>(
                db.Index<IPAddress>("hosts"), IPAddress.Parse("10.0.0.3"), IPAddress.Parse("10.0.0.90"),
                [query => query.Lasting(5, 9), query => query.SharingAtLeast(20)]);
        }

        TemporalQuery<DateTime> ranked = db.Index<DateTime>("t_time").Overlapping(start, start.AddDays(4));
        results.Add(string.Join(' ', await ranked.OfType(1).TopAsync<int>(5)));
        results.Add(string.Join(' ', await ranked.OfType(1).TopOverTimeAsync<int>(2)));
        results.Add(string.Join(' ', (await ranked.In("room 1").WithValue(3, 9).KeysAsync<int>()).Order()));
        return results;
    }
}
