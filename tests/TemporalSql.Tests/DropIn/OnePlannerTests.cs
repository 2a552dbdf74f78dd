using CsCheck;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.DropIn;

/// <summary>A statement reaches the structure that the same question would through the typed API.</summary>
public sealed class OnePlannerTests(Server server) : DropInTest(server)
{
    private const string Open = "(s is null or s < @to) and (e is null or e > @from)";

    private static readonly object Values = new { from = 5000L, to = 6000L };

    [Theory]
    [InlineData($"select id from t where {Overlap} and kind = 1 order by w desc, id limit 10", "typed_tree")]
    [InlineData(
        $"select id, w from t where {Overlap} and kind = 1 order by 2 desc nulls last, 1 limit 5 offset 5",
        "typed_tree")]
    [InlineData($"select id from t where {Overlap} and v between 10 and 12", "aitti")]
    [InlineData($"select count(*) from t where {Overlap} and v > 10 and v < 12", "aitti")]
    [InlineData($"select id from t where {Overlap} and kind = 1 order by w desc, id desc limit 10", "hint")]
    [InlineData("select id from t where s > @from and e < @to", "hint")]
    public async Task Cache_AnswersByTheStructureMadeForTheStatement(string sql, string path)
    {
        await CreateAsync(rows: 20_000, "[)", withNulls: false);
        TemporalConnection db = await OpenAsync(options => options.Cache("t_time"), always: false);
        StatementPlan plan = await db.ExplainAsync(sql, Values);

        Assert.Equal((StatementRoute.Memory, path), (plan.Route, plan.Estimates[0].Chosen.Name));
    }

    [Theory]
    [InlineData($"select count(*) from t where {Overlap}", "t_time_count")]
    [InlineData($"select id from t where {Overlap} and kind = 1 order by w desc nulls last, id limit 10", "t_time_top")]
    [InlineData($"select id from t where {Overlap} and kind = 1 and w > 0 order by w desc limit 10", "t_time_top")]
    [InlineData($"select id from t where {Overlap} and kind = 1 order by w desc limit 10", null)]
    public async Task Database_AnswersFromTheSideTablesWhereTheMeaningIsTheSame(string sql, string? function)
    {
        await CreateAsync(rows: 20_000, "[)", withNulls: false);
        string? rewritten = (await (await OpenAsync(always: false)).ExplainAsync(sql, Values)).RewrittenSql;

        Assert.Equal(function, Array.Find(["t_time_count", "t_time_top"], name => rewritten?.Contains(name) == true));
    }

    [Theory]
    [InlineData("[)", true)]
    [InlineData("[]", true)]
    [InlineData("[)", false)]
    public async Task Answers_AreTheBareDriversWithNullsAndTies(string bounds, bool withNulls)
    {
        await CreateAsync(rows: 600, bounds, withNulls);
        TemporalConnection indexed = await OpenAsync();
        TemporalConnection cached = await OpenAsync(options => options.Cache("t_time"));
        Seeded random = new();
        for (int i = 0; i < 40; i++)
        {
            long from = 10 * random.Next(Gen.Int[0, 1000]);
            NpgsqlParameter[] window = [new("from", from), new("to", from + 10 * random.Next(Gen.Int[-5, 50]))];
            string time = random.Pick(
                Overlap,
                Open,
                "@from between s and e",
                "s <= @to and coalesce(e, 5000) >= @from",
                "s > @from and e <= @to + 4000");
            string filter =
                random.Pick("", "", " and w is not null", " and v >= 20", " and v > 20 and v < 70", " and id <> 7");
            string sql = random.OneIn(3)
                ? $"select count(*) from t where {time}{random.Pick("", "", filter)}"
                : $"select id, w from t where {time}{filter}{random.Pick("", " and kind = 1", " and kind = 1")} "
                    + $"order by w desc {random.Pick("", "nulls last", "nulls last")}, id "
                    + $"limit {random.Pick(1, 5, 60)} offset {random.Pick(0, 0, 2)}";

            string[] expected = await Outcome.OfAsync(Sql, sql, window);
            foreach (TemporalConnection db in new[] { cached, indexed, indexed, indexed, indexed })
            {
                string[] actual = await Outcome.OfAsync(db, sql, window);
                Assert.Equal(expected.Prepend(sql), actual.Prepend(sql));
            }
        }

        Assert.InRange(Routes.Taken.Count(taken => taken.Route == StatementRoute.Memory), 25, 40);
        Assert.DoesNotContain(Routes.Messages, message => message.Contains("refused"));
    }

    [Fact]
    public async Task SideTables_AreNotAskedOnceTheColumnsHaveSwappedNames()
    {
        await CreateAsync(rows: 600, "[)", withNulls: false);
        const string Count = $"select count(*) from t where {Overlap}";
        TemporalConnection db = await OpenAsync();
        NpgsqlParameter[] window = [new("from", 5000L), new("to", 5100L)];
        await AssertSameAsync(db, StatementRoute.Index, Count, window);

        await Sql.ExecuteAsync("alter table t rename s to x; alter table t rename e to s; alter table t rename x to e");
        for (int run = 0; run < 4; run++)
        {
            Assert.Equal(await Outcome.OfAsync(Sql, Count, window), await Outcome.OfAsync(db, Count, window));
        }
    }

    private Task<int> CreateAsync(int rows, string bounds, bool withNulls) => Sql.ExecuteAsync($"""
        create table t (id int primary key, s bigint, e bigint, v int, kind int, w int);
        insert into t
        select i, x.s, x.s + 10 * (i * 7 % 400 - 3), i * 13 % 1000 / 10, i % 3, i * 11 % 17
        from generate_series(1, {rows}) i, lateral (select 10 * (i * 37 % 1000)) x (s);
        update t set s = case when id % 41 > 0 then s end, e = case when id % 23 > 0 then e end,
                     v = case when id % 7 > 0 then v end, w = case when id % 5 > 0 then w end
        where {withNulls};
        select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e', bounds => '{bounds}',
            value_column => 'v', type_column => 'kind', weight_column => 'w', count_summary => true));
        """);
}
