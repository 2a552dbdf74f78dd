using Dapper;
using TemporalSql.Relational;

namespace TemporalSql.Tests.Rules;

public sealed class ExplainTests(Server server) : RuleTest(server)
{
    private const string On = "t.s <= c.day and t.e > c.day";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        RuleSchema tables = new("int");
        await Sql.ExecuteAsync($"{tables.WriteSetup(new())}; {tables.WriteCreateIndex("tide", isKeyed: true)}");
    }

    [Theory]
    [InlineData("ImpliedPredicateRule", "select id from t where s <= 5 and e > 5")]
    [InlineData("IndexJoinRule", $"select id from calendar c join t on {On}")]
    [InlineData("TopPerGroupRule", "select k, max(s) from t group by k")]
    [InlineData("SweepAggregateRule", $"select day, sum(amount) from calendar c join t on {On} group by day")]
    public async Task Explain_OfARewrite_NamesTheRule(string rule, string sql)
    {
        StatementPlan plan = await ExplainAsync(await OpenAsync(), sql);

        Assert.Equal((StatementRoute.Index, rule), (plan.Route, plan.Rule));
        Assert.Contains(rule, plan.Reason);
    }

    [Theory]
    [InlineData("sum(ratio)")]
    [InlineData("avg(ratio)")]
    [InlineData("sum(amount * ratio)")]
    [InlineData("count(*), sum(amount::real)")]
    public async Task Explain_OfAFloatSum_OffersNoSweep(string aggregates)
    {
        await using TemporalConnection db = (TemporalConnection)await Wrap().OpenConnectionAsync();
        string sql = $"select day, {aggregates} from calendar c join t on {On} group by day";

        Assert.Equal("IndexJoinRule", (await ExplainAsync(await OpenAsync(), sql)).Rule);
        Assert.DoesNotContain("SweepAggregateRule", (await ExplainAsync(db, sql)).ToString());
    }

    [Fact]
    public async Task Explain_OfAViewThatChangesABound_NamesTheColumn()
    {
        await Sql.ExecuteAsync("create view v as select id, s, abs(e) as e from t");
        StatementPlan plan = await ExplainAsync(await OpenAsync(), "select id from v where s <= 5 and e > 5");

        Assert.Equal((StatementRoute.AsWritten, ReasonCode.UnsupportedShape), (plan.Route, plan.Code));
        Assert.Contains("\"v\" does not return column \"e\"", plan.Reason);
    }

    [Fact]
    public async Task Explain_WhenThePlanReadsAnotherIndex_SaysSo()
    {
        await Sql.ExecuteAsync("""
            insert into t (id, s, e) select i, i, i + 2 from generate_series(1000, 9000) i;
            analyze t
            """);
        TemporalConnection db = await OpenAsync();
        const string Update = "update t set tag = tag where s <= 2000 and e > 2000";

        Assert.Equal(ReasonCode.Rewritten, (await ExplainAsync(db, Update)).Code);
        Assert.Equal(ReasonCode.IndexNotRead, (await ExplainAsync(db, $"{Update} and id = 2000")).Code);
    }

    [Fact]
    public async Task Execute_OfASlowStatementInANewDataSource_IsRewrittenByItsSecondRun()
    {
        // As written it sleeps for each of the 160 rows, and rewritten for about one row of each key.
        await Sql.ExecuteAsync("""
            create function pause(id int) returns boolean language plpgsql stable cost 1
            as $$ begin perform pg_sleep(0.008); return true; end $$;
            create index on t (k, s);
            delete from t where s is null
            """);
        TemporalDataSource source = Wrap(options => options.LoggerFactory = Routes);
        await using TemporalConnection db = (TemporalConnection)await source.OpenConnectionAsync();
        const string Latest = "select distinct on (k) s from t where pause(id) order by k, s desc";

        Assert.Equal(await db.QueryAsync<int>(Latest), await db.QueryAsync<int>(Latest));
        Assert.Equal(StatementRoute.Index, Routes.Pop());
    }
}
