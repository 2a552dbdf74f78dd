using System.Data;
using System.Data.Common;
using System.Reflection;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.DropIn;

public sealed class MemoryAnswerTests(Server server) : DropInTest(server)
{
    private static readonly Type[] Types =
    [
        typeof(object), typeof(bool), typeof(byte), typeof(sbyte), typeof(short), typeof(int), typeof(int?),
        typeof(long), typeof(uint), typeof(float), typeof(double), typeof(decimal), typeof(decimal?), typeof(string),
        typeof(char), typeof(char[]), typeof(byte[]), typeof(Guid), typeof(DateTime), typeof(DateTime?),
        typeof(DateTimeOffset), typeof(DateOnly), typeof(TimeSpan), typeof(DayOfWeek),
        typeof(System.Numerics.BigInteger),
    ];

    [Fact]
    public async Task Statements_ThatNeedOnlyCachedColumns_ComeFromMemory()
    {
        TemporalConnection db =
            await OpenAsync(options => options.Cache("b_time", cache => cache.Columns.Add("guest")));
        foreach (string sql in new[]
        {
            $"select * from b where {Overlap}",
            $"select count(*) from b where {Overlap}",
            $"SELECT count(*)::int AS \"N\" FROM b AS x WHERE x.s < @to AND x.e > @from LIMIT 1",
            "select x.id as key, e from b x where (s is null or s <= @t) and coalesce(e, 'infinity') > @t "
                + "order by e desc, key",
            $"select id from b where {Overlap} and room in (1, 2, null) "
                + "and not (guest = 'guest 212' or id between 213 and 215)",
            $"select e as s, id from b where {Overlap} and room <> -1 "
                + "order by s nulls first, 2 desc offset 1 limit @room",
            "select id from b where s < '2024-03-05 12:00+01' and e > timestamptz '2024-03-05T09:00:00.5Z' "
                + "and e is not null",
        })
        {
            await AssertSameAsync(db, StatementRoute.Memory, sql);
        }

        await AssertSameAsync(
            db,
            StatementRoute.Memory,
            $"select id from b where {Overlap} and room = any(@rooms)",
            [.. Window, new("rooms", new List<int> { 1, 4 })]);
        foreach (string sql in new[]
        {
            $"select id + 1 from b where {Overlap}",
            $"select id from b where {Overlap} order by guest",
            $"select id from b where {Overlap} and guest > 'guest 2'",
            $"select distinct room from b where {Overlap}",
            "select id from b where s <= '2024-03-05 10:00' and e > '2024-03-05 10:00'",
            "select id from b where s <= now() and e > @t",
        })
        {
            await AssertSameAsync(db, StatementRoute.Index, sql);
        }
    }

    [Fact]
    public async Task Reader_BehavesAsTheDriversForEveryTypeAndGetter()
    {
        string[] columns = ["a", "c", "f", "g", "h", "i", "j", "k", "l", "m", "n"];
        await Sql.ExecuteAsync("""
            alter table b add a smallint, add c bigint, add f bool, add g real, add h float8, add i numeric(10, 3),
                add j uuid, add k varchar(9), add l date, add m timestamp, add n text;
            update b set (a, c, f, g, h, i, j, k, l, m, n) = (7, 5000000000, true, 0.1, '-0', 12.5,
                gen_random_uuid(), 'héllo', '2024-02-29', '1999-12-31 23:59:59.999999', '')
            where id % 3 = 0;
            update b set (a, c, g, h, i, l, m) = (-300, 3, 'NaN', 'Infinity', -4, 'infinity', '-infinity')
            where id % 3 = 1;
            """);
        TemporalConnection db = await OpenAsync(
            options => options.Cache("b_time", cache => Array.ForEach([.. columns, "guest"], cache.Columns.Add)));
        const string Query = $"select * from b where {Overlap} order by id limit 6";

        List<string> expected = await ProbeAsync(Sql, Query), actual = await ProbeAsync(db, Query);
        Assert.Equal(StatementRoute.Memory, Routes.Pop());
        Assert.True(
            expected.SequenceEqual(actual),
            string.Join('\n', expected.Zip(actual).Where(pair => pair.First != pair.Second).Distinct().Take(80)));
    }

    [Theory]
    [InlineData("numeric", "'NaN'")]
    [InlineData("numeric", "1e40")]
    [InlineData("date", "'20000-01-01'")]
    public async Task Values_ThatDotNetCannotHold_AreLeftToTheDriver(string type, string value)
    {
        await Sql.ExecuteAsync($"alter table b add odd {type} default {value}");
        TemporalConnection db = await OpenAsync(options => options.Cache("b_time", cache => cache.Columns.Add("odd")));
        const string Query = $"select odd from b where {Overlap}";
        Assert.Equal(await Outcome.OfAsync(Sql, Query, Window), await Outcome.OfAsync(db, Query, Window));
        Assert.Equal(StatementRoute.Index, Routes.Pop());
    }

    [Fact]
    public async Task Composite_IsTestedForNullOnlyByTheDatabase()
    {
        await Sql.ExecuteAsync(
            "create type pair as (a int, b int); alter table b add p pair; update b set p = row(7, nullif(id % 2, 0))");
        TemporalConnection db = await OpenAsync(options => options.Cache("b_time", cache => cache.Columns.Add("p")));
        await AssertSameAsync(db, StatementRoute.Index, $"select id from b where {Overlap} and p is not null");
    }

    [Fact]
    public async Task Bounded_AnswersWithoutTheServerAndSeesItsOwnWrites()
    {
        TemporalConnection db =
            await OpenAsync(options => options.Cache("b_time", Freshness.Bounded(TimeSpan.FromHours(1))));
        const string Query = $"select id from b where {Overlap}";
        await AssertSameAsync(db, StatementRoute.Memory, Query);
        await using (await Sql.BeginTransactionAsync())
        {
            await Sql.ExecuteAsync("lock table b, b_time_changes");
            Assert.True(Outcome.OfAsync(db, Query, Window).IsCompletedSuccessfully);
        }

        await db.ExecuteAsync("delete from b where id = 212");
        await AssertSameAsync(db, StatementRoute.Memory, Query);
    }

    [Fact]
    public async Task RecentCache_HoldsOnlyItsRangeAndFollowsRowsAcrossIt()
    {
        await Sql.ExecuteAsync(
            "insert into b select i, 1, '', now() - interval '1 hour', now() + interval '1 hour' "
                + "from generate_series(1000, 1004) i");
        TemporalConnection db =
            await OpenAsync(options => options.Cache("b_time", cache => cache.Recent = TimeSpan.FromDays(7)));
        NpgsqlParameter[] now = [new("from", DateTime.UtcNow), new("to", DateTime.UtcNow)];
        const string Query = "select id from b where s < @to and (e is null or e > @from)";
        Assert.Equal(5 + 480 / 89, DataSource.Engine.Caches.Find("b_time")!.Status.Rows);

        await Sql.ExecuteAsync(
            "update b set e = '2024-03-06Z' where id in (1000, 89); update b set e = 'infinity' where id = 7");
        await AssertSameAsync(db, StatementRoute.Memory, Query, now);
        await AssertSameAsync(db, StatementRoute.Index, Query);
        TemporalIndex<DateTime> index = DataSource.Index<DateTime>("b_time");
        Assert.Equal(
            await Sql.QuerySingleAsync<long>("select count(*) from b_time_at(@From)", new { From }),
            await index.At(From).CountAsync());
    }

    [Fact]
    public async Task HotIndexes_AreAdmittedAndColdOnesMakeRoom()
    {
        await Sql.ExecuteAsync("""
            insert into b select i, 0, '', '2020-01-01Z', '2020-01-02Z' from generate_series(1000, 20000) i;
            create table c as table b; alter table c add primary key (id);
            select temporalsql.track_changes(temporalsql.create_index('c', 's', 'e', partition_by => array['room']));
            """);

        // There is room for either table but not for both.
        TemporalConnection db = await OpenAsync(
            options => (options.MemoryBudget, options.SweepPeriod) = (2_000_000, TimeSpan.FromMilliseconds(200)));
        bool FromMemory(string table) =>
            Enumerable.Range(0, 5)
                .All(_ => db.Query($"select id from {table} where {Overlap}", new { from = From, to = From }).Any())
            && Routes.Pop() == StatementRoute.Memory;

        Assert.False(FromMemory("b"));
        await EventuallyAsync(() => FromMemory("b"));
        for (int round = 0; !FromMemory("c"); round++, await Task.Delay(5))
        {
            // Used a tenth as much, b never goes cold by itself.
            _ = round % 10 == 0 && FromMemory("b");
            Assert.InRange(round, 0, 10_000);
        }

        Assert.Contains(Routes.Messages, message => message.Contains("b_time\" is evicted for a hotter table"));
        await EventuallyAsync(() => !DataSource.Engine.Caches.All.Any());
    }

    /// <summary>Asks a reader everything, noting each value or the type of each exception.</summary>
    private static async Task<List<string>> ProbeAsync(DbConnection connection, string query)
    {
        List<string> seen = [];
        void Note(string what, Func<object?> ask)
        {
            try
            {
                seen.Add($"{what}: {Outcome.Show(ask())}");
            }
            catch (Exception error)
            {
                // The one known difference: reading an empty string as a char fails with the driver's own exception
                // type.
                string thrown = (error is TargetInvocationException ? error.InnerException! : error).GetType().Name;
                seen.Add($"{what}: {thrown.Replace(nameof(NpgsqlException), nameof(InvalidCastException))}");
            }
        }

        await using DbDataReader reader = await Outcome.Command(connection, query, Window).ExecuteReaderAsync();
        void NoteState() => Note(
            "state", () => (reader.FieldCount, reader.HasRows, reader.IsClosed, reader.RecordsAffected, reader.Depth));

        NoteState();
        Note("before the first row", () => reader.GetValue(0));
        Note("ordinals", () => (reader.GetOrdinal("GUEST"), reader.GetOrdinal("e")));
        Note("unknown name", () => reader.GetOrdinal("nope"));
        Note("unknown ordinal", () => reader.GetName(99));
        Note("schema table", () => reader.GetSchemaTable()!.Rows.Cast<DataRow>()
            .SelectMany(row => row.ItemArray)
            .ToArray());
        Note("column schema", () => reader.GetColumnSchema()
            .Select(column => (column.ColumnName, column.DataTypeName, column.NumericScale, column.ColumnSize))
            .ToArray());
        while (await reader.ReadAsync())
        {
            foreach (int i in Enumerable.Range(0, reader.FieldCount))
            {
                string column = $"{reader.GetDataTypeName(i)}{(reader.IsDBNull(i) ? " null" : "")}";
                Note($"{column} value", () => reader[i]);
                foreach (Type type in Types)
                {
                    Note($"{column} as {type}", () => typeof(DbDataReader)
                        .GetMethod(nameof(DbDataReader.GetFieldValue))!
                        .MakeGenericMethod(type)
                        .Invoke(reader, [i]));
                }
            }
        }

        Note("after the last row", () => reader.GetValue(0));
        Note("next result", () => reader.NextResult());
        NoteState();
        await reader.CloseAsync();
        Note("closed", () => reader.Read());
        return seen;
    }
}
