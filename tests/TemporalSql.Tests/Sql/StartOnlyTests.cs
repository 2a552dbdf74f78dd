using CsCheck;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>The start-only index, through its SQL functions and the typed API, against a brute-force oracle.</summary>
public sealed class StartOnlyTests(Server server) : DatabaseTest(server)
{
    private const string Quotes = """
        create table t (id int primary key, a text not null, b int, s int not null);
        insert into t select i, 'key ' || i % 20, i % 3, i / 2 from generate_series(1, 20000) i;
        """;

    // Longer than a B-tree entry can be, even compressed.
    private static readonly string WideKey = Convert.ToBase64String([.. new Seeded().Many(Gen.Byte, 6000)]);

    [Theory]
    [InlineData("", true, "")]
    [InlineData("a", true, "")]
    [InlineData("b", true, "")]
    [InlineData("a,b", true, "")]
    [InlineData("b,a", false, "")]
    [InlineData("a", true, "partition by hash (id); create table t1 partition of t for values with (modulus 2, "
        + "remainder 0); create table t2 partition of t for values with (modulus 2, remainder 1)")]
    public async Task Queries_MatchTheOracle(string key, bool functions, string partitioning)
    {
        Seeded seeded = new();
        T Pick<T>(params T[] values) => values[seeded.Next(Gen.Int[0, values.Length - 1])];
        Row[] rows = [.. Enumerable.Range(1, 120).Select(id => new Row(
            id,
            Pick(null, "", "x", "y", WideKey, WideKey + "z"),
            Pick<int?>(null, 1, 2),
            id % 8 == 0 ? Pick<int?>(null, int.MinValue, int.MaxValue) : seeded.Next(Gen.Int[0, 20])))];
        string[] keyColumns = key.Split(',', StringSplitOptions.RemoveEmptyEntries);
        await Sql.ExecuteAsync($"create table t (id int primary key, a text, b int, s int) {partitioning}");
        TemporalDataSource db = Wrap();
        await db.CreateIndexAsync("t", "s", configure: options =>
        {
            Array.ForEach(keyColumns, options.PartitionBy.Add);
            options.Functions = functions;
        });
        await Sql.ExecuteAsync("insert into t values (@Id, @A, @B, @S)", rows);

        object?[] GetKey(Row row) => [.. keyColumns.Select(column => column == "a" ? row.A : (object?)row.B)];
        long GetStart(Row row) => row.S ?? long.MinValue;
        long GetEnd(Row row) => rows
            .Where(other => GetKey(other).SequenceEqual(GetKey(row)) && GetStart(other) > GetStart(row))
            .Select(GetStart).DefaultIfEmpty(long.MaxValue).Min();
        Dictionary<Row, long> ends = rows.ToDictionary(row => row, GetEnd);

        async Task AssertQueryAsync(TemporalQuery<int> query, Func<Row, bool> matches)
        {
            Assert.Equal(rows.Where(matches).Select(row => row.Id), (await query.KeysAsync<int>()).Order());
            foreach (object?[] one in keyColumns.Length == 0 ? [] : rows.Take(6).Select(GetKey))
            {
                Assert.Equal(
                    rows.Where(row => matches(row) && GetKey(row).SequenceEqual(one)),
                    (await query.In(one).RowsAsync<Row>()).OrderBy(row => row.Id));
            }
        }

        TemporalIndex<int> index = db.Index<int>("t_time");
        foreach (int at in new[] { int.MinValue, -1, 3, 10, 21, int.MaxValue })
        {
            await AssertQueryAsync(index.At(at), row => GetStart(row) <= at && ends[row] > at);
        }

        foreach ((int? from, int? to) in new (int?, int?)[] { (null, null), (null, 4), (5, 5), (5, 9), (15, null) })
        {
            await AssertQueryAsync(
                index.Overlapping(from, to),
                row => GetStart(row) < (to ?? long.MaxValue) && ends[row] > (from ?? long.MinValue));
        }

        await AssertVerifiedAsync();
    }

    [Theory]
    [InlineData("timestamptz", "to_timestamp(i)", "'infinity'")]
    [InlineData("date", "date '2026-01-01' + i", "'-infinity'")]
    [InlineData("time", "time '00:00' + i * interval '1 minute'", "'24:00'")]
    [InlineData("smallint", "i", "32767")]
    [InlineData("float8", "i / 3.0", "'NaN'")]
    [InlineData("numeric", "i / 3.0", "(select string_agg(abs(hashint4(n))::text, '') from generate_series(1, 999) n)")]
    [InlineData("cidr", "inet '10.0.0.0' + i", "'::/0'")]
    public async Task At_OfEachBoundType_GivesEachKeysGreatestStart(string type, string value, string extreme)
    {
        await Sql.ExecuteAsync($"""
            create type side as enum ('bid', 'ask');
            create table t (a varchar(9), b side, s {type});
            select temporalsql.create_index('t', 's', partition_by => array['a', 'b']);
            insert into t select i % 3, (enum_range(null::side))[i % 2 + 1], {value} from generate_series(1, 40) i;
            insert into t values ('1', 'bid', {extreme}::{type});
            """);
        Assert.Equal(
            await Sql.QueryAsync<string>("""
                select (x.s, r)::text from t x, t r
                where r.s = (select max(s) from t where (a, b) = (r.a, r.b) and s <= x.s) order by 1
                """),
            await Sql.QueryAsync<string>("select (x.s, r)::text from t x, t_time_at(x.s) r order by 1"));
        Assert.Empty(await Sql.QueryAsync(
            "select a from t_time_at(null) union all select a from t_time_at(null, '1', 'bid')"));
        await AssertVerifiedAsync();
    }

    [Theory]
    [InlineData("b", "(b, s)")]
    [InlineData("c", "(c, s)")]
    public async Task Tree_OfABoundedKey_IsPlain(string key, string expected)
    {
        await Sql.ExecuteAsync($"""
            create table t (b int, c varchar(400), s date);
            select temporalsql.create_index('t', 's', partition_by => array['{key}']);
            """);
        Assert.EndsWith($"btree {expected}", await Sql.QuerySingleAsync<string>(
            "select pg_get_indexdef(indexrelid) from pg_index where indrelid = 't'::regclass"));
    }

    [Fact]
    public async Task At_ReadsAFewPagesForEachKey()
    {
        await Sql.ExecuteAsync($"""
            {Quotes}
            insert into t values (0, 'rare', 0, 0);
            create index on t (s);
            select temporalsql.create_index('t', 's', partition_by => array['a']);
            """);
        const string Outer = "select from (select 'key ' || i % 20, i * 90 from generate_series(1, 100) i) o (a, s)";
        Assert.InRange(await PagesAsync("select * from t_time_at(9000)"), 1, 21 * 15);
        Assert.InRange(await PagesAsync("select * from t_time_at(9000, 'rare')"), 1, 15);
        Assert.InRange(await PagesAsync("select * from t_time_at(9000, 'absent')"), 1, 15);
        Assert.InRange(await PagesAsync($"{Outer}, t_time_at(o.s, o.a)"), 1, 100 * 15);
        Assert.InRange(await PagesAsync($"{Outer}, t_time_at(o.s) r where r.a = o.a"), 1, 121 * 15);
    }

    [Fact]
    public async Task Index_SurvivesRenamesNullableColumnsAndMaintenance()
    {
        await Sql.ExecuteAsync($"""
            {Quotes}
            select temporalsql.create_index('t', 's', partition_by => array['a']);
            prepare kept as select count(*) from t_time_at(9000);
            """);
        long expectedCount = await Sql.QuerySingleAsync<long>("execute kept");
        List<string> changes =
        [
            "alter table t rename a to x; alter table t rename b to a; alter table t rename to u",
            "alter table u alter x drop not null; insert into u values (-1, null, 0, 5)",
            "alter table u alter s drop not null; insert into u values (-2, 'new', 0, null)",
            "select temporalsql.repair('t_time')",
            "select temporalsql.rebuild('t_time')",
            .. Sql.PostgreSqlVersion.Major < 18 ? [] : new[] { "alter table u add not null x not valid" },
        ];
        foreach (string change in changes)
        {
            await Sql.ExecuteAsync(change);
            expectedCount += change.Contains("insert") ? 1 : 0;
            Assert.Equal(expectedCount, await Sql.QuerySingleAsync<long>("execute kept"));
            Assert.Equal(expectedCount, await Sql.QuerySingleAsync<long>("select count(*) from t_time_fetch_at(9000)"));
        }

        await AssertVerifiedAsync();
        await Sql.ExecuteAsync("drop index t_time_starts2");
        Assert.Contains(
            "t_time_starts2", await Sql.QuerySingleAsync<string>("select problem from temporalsql.status('t_time')"));
        await Sql.ExecuteAsync("select temporalsql.drop_index('t_time'); drop table u");
    }

    [Fact]
    public async Task Cache_AndCallsThatNeedAnEnd_SayWhyNot()
    {
        await Sql.ExecuteAsync($"{Quotes} select temporalsql.track_changes(temporalsql.create_index('t', 's'))");
        TemporalDataSource db = Wrap(options => options.Cache("t_time"));
        TemporalIndex<int> index = db.Index<int>("t_time");

        await Failure.SaysAsync<InvalidOperationException>(() => db.WaitForCacheAsync("t_time"), "no end column");
        Assert.Equal(2, await index.At(7).CountAsync());
        Assert.Equal(AnswerSource.Database, (await index.At(7).ExplainAsync()).Chosen.Source);
        await Failure.SaysAsync<ArgumentException>(() => index.Overlapping(1, 9).GapsAsync(), "no end", "GapsAsync");
        await Failure.SaysAsync<ArgumentException>(() => index.At(1).Lasting(2).CountAsync(), "no end", "Lasting");
        await Failure.SaysAsync<ArgumentException>(
            () => index.Related(AllenRelation.During, 1, 9).CountAsync(), "no end", "Related");
        Assert.Contains("no end column", (await Assert.ThrowsAsync<PostgresException>(
            () => Sql.ExecuteAsync("select temporalsql.rebuild('t_time', 'ritree')"))).MessageText);
    }

    private async Task AssertVerifiedAsync()
    {
        Assert.Empty(await Sql.QueryAsync<string>("select detail from temporalsql.verify('t_time') where not ok"));
        Assert.Equal(
            ("start_only", "ready", false),
            await Sql.QuerySingleAsync<(string, string, bool)>(
                "select layout, state, drifted from temporalsql.status('t_time')"));
    }

    private sealed record Row(int Id, string? A, int? B, int? S);
}
