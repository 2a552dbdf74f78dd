using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.DropIn;

public sealed class BoundKindTests(Server server) : DropInTest(server)
{
    [Fact]
    public async Task Statements_OnARangeOrDenseBoundsAreNarrowed()
    {
        await Sql.ExecuteAsync("""
            create table c as select id,
                case when id % 50 = 0 then 'empty' when s > e then null
                    else tstzrange(s, e, case when id % 2 = 0 then '(]' else '[)' end) end as r,
                id / 3.0 as s, id / 3.0 + 2 as e, id / 3.0::float8 as low, id / 3.0::float8 + 2 as high from b;
            select temporalsql.create_index('c', 'r'),
                temporalsql.create_index('c', 's', 'e', name => 'exact'),
                temporalsql.create_index('c', 'low', 'high', name => 'rounded');
            """);
        DbConnection wrapped = await OpenAsync();
        string[] conditions =
        [
            "r && tstzrange(@from, @to)", "r @> @t", "@t <@ r", "r @> 'empty'",
            "s <= 7.5 and e > 7", "low < @id / 9.0 and high >= 20",
        ];
        foreach (string condition in conditions)
        {
            await AssertSameAsync(wrapped, StatementRoute.Index, $"select id from c where {condition}");
        }

        // A float is compared with the rounded numerics, which the index does not hold.
        await AssertSameAsync(
            wrapped, StatementRoute.AsWritten, "select id from c where s <= @x and e > @x", [new("x", 7.5)]);
    }

    [Fact]
    public async Task Statement_RunsAsWrittenOnceItsBTreesAreReplaced()
    {
        DbConnection wrapped = await OpenAsync();
        await AssertSameAsync(wrapped, StatementRoute.Index, $"select id from b where {Overlap}");
        await Sql.ExecuteAsync("select temporalsql.rebuild('b_time', 'ritree')");
        Routes.Pop();
        Assert.Equal(
            await Outcome.OfAsync(Sql, $"select id from b where {Overlap}", Window),
            await Outcome.OfAsync(wrapped, $"select id from b where {Overlap}", Window));
        Assert.Equal(StatementRoute.AsWritten, Routes.Pop());
    }

    [Fact]
    public async Task Client_ThatMeetsANewerFormatPassesStatementsThroughAndSaysWhy()
    {
        await using TemporalDataSource db = NpgsqlDataSource.Create(await Server.Postgres.CreateDatabaseAsync())
            .WithTemporalSql(options => options.AlwaysRewrite = true);
        await db.InstallAsync();
        await using TemporalConnection connection = (TemporalConnection)await db.OpenConnectionAsync();
        await connection.ExecuteAsync(
            "create table t as select 1 as s, 5 as e; select temporalsql.create_index('t', 's', 'e'); "
                + "update temporalsql.format set version = 99");

        StatementPlan plan = await connection.ExplainAsync("select s from t where s <= 2 and e > 2");
        Assert.Equal(StatementRoute.AsWritten, plan.Route);
        Assert.Contains("format 99", plan.Reason);
        Assert.Equal(1, await connection.QuerySingleAsync<int>("select s from t where s <= 2 and e > 2"));
        InvalidOperationException error =
            await Assert.ThrowsAnyAsync<InvalidOperationException>(() => db.Index<int>("t_time").At(2).CountAsync());
        Assert.Contains("Upgrade", error.Message);
    }
}
