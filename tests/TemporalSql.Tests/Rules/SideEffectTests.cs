using System.Data.Common;
using Dapper;
using TemporalSql.Relational;

namespace TemporalSql.Tests.Rules;

/// <summary>The user's functions and writes run as often as they do through the bare driver.</summary>
public sealed class SideEffectTests(Server server) : RuleTest(server)
{
    private const string Window = "select id from t where s <= get_point(20) and e > get_point(20)";
    private const string Join = "from o join t on t.s <= o.at and t.e > o.at";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        RuleSchema tables = new("int");
        await Sql.ExecuteAsync($"""
            {tables.WriteSetup(new())}; {tables.WriteCreateIndex("tide", isKeyed: true)};
            create sequence calls;
            create table written (id int)
            """);
    }

    [Theory]
    [InlineData("immutable")]
    [InlineData("stable")]
    public async Task Execute_WithAStableFunction_IsRewritten(string volatility)
    {
        await Sql.ExecuteAsync(WriteFunction(volatility, "return n - 5"));
        await AssertEquivalentAsync(
            await OpenAsync(),
            [
                new("ImpliedPredicateRule", Window),
                new("IndexJoinRule", "select o.id, t.id from o join t on get_point(o.at) between s and e"),
                new("TopPerGroupRule", "select k, max(s) from t where s <= get_point(20) group by k"),
                new("SweepAggregateRule", $"select o.id, count(*) {Join} and get_point(t.id) > 30 group by o.id"),
            ]);
    }

    [Theory]
    [InlineData(Window)]
    [InlineData("select k, max(s) from t where s <= get_point(20) group by k")]
    public async Task Explain_WithAVolatileFunction_NamesIt(string sql)
    {
        await Sql.ExecuteAsync(WriteFunction("volatile", "return n"));
        StatementPlan plan = await ExplainAsync(await OpenAsync(), sql);

        Assert.Equal((StatementRoute.AsWritten, ReasonCode.UnstableFunction), (plan.Route, plan.Code));
        Assert.Contains("\"get_point\"", plan.Reason);
    }

    [Theory]
    [InlineData(Window)]
    [InlineData("select k, max(s) from t where s <= get_point(20) group by k")]
    [InlineData($"select o.id, count(*) {Join} and get_point(t.id) > 30 group by o.id")]
    [InlineData($"with w as (insert into written {Window} returning id) select count(*) from w")]
    public async Task Execute_AfterAFunctionBecomesVolatile_CallsItAsTheBareDriverDoes(string sql)
    {
        await Sql.ExecuteAsync(WriteFunction("stable", "return n"));
        TemporalConnection db = await OpenAsync();
        await AssertEquivalentAsync(db, [new("Rule", sql)]);

        await Sql.ExecuteAsync(WriteFunction("volatile", "return n - nextval('calls') % 7"));
        async Task<string[]> RunAsync(DbConnection connection)
        {
            await Sql.ExecuteAsync("select setval('calls', 1)");
            string[] rows = await Outcome.OfAsync(connection, sql, []);
            return [.. rows, $"{await Sql.QuerySingleAsync<long>("select last_value from calls")} calls"];
        }

        for (int run = 0; run < 4; run++)
        {
            Assert.Equal(await RunAsync(Sql), await RunAsync(db));
        }
    }

    [Theory]
    [InlineData($"insert into written select nextval('calls') {Join}")]
    [InlineData($"with w as (insert into written select nextval('calls') {Join} returning id) select count(*) from w")]
    [InlineData("with w as (insert into written values (nextval('calls'))) select k, max(s) from t group by k")]
    [InlineData($"select record_call(o.id) {Join}")]
    [InlineData("select * from recording where id > 0")]
    public async Task Execute_WithAWrite_RunsItOnce(string sql)
    {
        await Sql.ExecuteAsync($"""
            create function record_call(n int) returns int language sql
            as $$ insert into written values (nextval('calls')) returning n $$;
            create view recording as select o.id, record_call(o.id) {Join}
            """);
        await Sql.ExecuteAsync(sql);
        long rowCount = await Sql.QuerySingleAsync<long>("select count(*) from written");

        // The default policy makes trial runs, which it rolls back. A sequence would still count them.
        await using TemporalConnection measured = (TemporalConnection)await Wrap().OpenConnectionAsync();
        foreach (TemporalConnection db in new[] { measured, await OpenAsync() })
        {
            await ExplainAsync(db, sql);
            for (int run = 0; run < 10; run++)
            {
                await db.ExecuteAsync(sql);
            }
        }

        Assert.Equal(
            (21 * rowCount, 21 * rowCount),
            await Sql.QuerySingleAsync<(long, long)>("select count(*), max(id) from written"));
    }

    private static string WriteFunction(string volatility, string body) =>
        $"create or replace function get_point(n int) returns int language plpgsql {volatility} "
        + $"as $$ begin {body}; end $$";
}
