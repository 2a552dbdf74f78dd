using System.Data.Common;
using Dapper;
using TemporalSql.Relational;

namespace TemporalSql.Tests.Rules;

/// <summary>A view whose definition is rewritten keeps its rights, its policies and its current definition.</summary>
public sealed class ViewInliningTests(Server server) : RuleTest(server)
{
    private const string Pairs = "select o.id as outer_id, t.id from o join t on t.s <= o.at and t.e > o.at";
    private const string Query = "select * from v";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        RuleSchema tables = new("timestamptz");
        await Sql.ExecuteAsync($"{tables.WriteSetup(new())}; {tables.WriteCreateIndex("tide", isKeyed: true)}");
    }

    [Theory]
    [InlineData("IndexJoinRule", Pairs)]
    [InlineData("TopPerGroupRule", "select distinct on (k) k as outer_id, id from t order by k, s desc, t.id")]
    [InlineData(
        "TopPerGroupRule",
        "select k as outer_id, id from (select *, rank() over (partition by k order by s desc) n from t) x "
            + "where n = 1")]
    [InlineData(
        "TopPerGroupRule",
        "select k as outer_id, id from t where not exists (select from t n where n.k = t.k and n.s > t.s)")]
    [InlineData(
        "SweepAggregateRule",
        "select o.id as outer_id, count(t.id) as id from o left join t on t.s <= o.at and t.e > o.at group by o.id")]
    [InlineData(
        "ImpliedPredicateRule",
        "select k as outer_id, id from t where s <= '2024-11-03 06:00Z' and (e is null or e > '2024-11-03 06:00Z')")]
    public async Task Execute_OnAView_RewritesItsDefinition(string rule, string definition)
    {
        await Sql.ExecuteAsync($"create view v as {definition}; create view nested (a, b) as select * from v");
        string[] queries =
        [
            Query,
            $"select x.id from {Schema}.v x where outer_id = 2",
            "select name, b from keys left join nested on a = k",
            "select count(*) from v a join v b using (outer_id)",

            // The statement's names must not capture those of the definition.
            "with t as (select * from t where id < 9), o as (select 1) select v.* from v join t using (id)",
        ];
        await AssertEquivalentAsync(
            await OpenAsync(), queries.Select((sql, i) => new Shape(rule, sql) { IsInTransaction = i % 2 == 1 }));
    }

    [Theory]
    [InlineData("create view v with (security_barrier) as {0}; grant select on v, t, o to {1}")]
    [InlineData("create view v as {0}; grant select on v to {1}")]
    [InlineData("create view v as {0}; grant select on v, t to {1}")]
    [InlineData("create view v as {0}; grant select on v, t, o to {1}; "
        + "alter table o enable row level security; create policy even on o using (id % 2 = 0)")]
    public async Task Execute_OnAProtectedView_RunsAsWrittenAndNamesTheView(string setup)
    {
        (string role, string connectionString) = await StrangerAsync();
        await Sql.ExecuteAsync(setup.Replace("{0}", Pairs).Replace("{1}", role));
        TemporalConnection db = await OpenAsync(connectionString);

        await AssertEquivalentAsync(db, [new(null, Query)], await ConnectAsync(connectionString));
        StatementPlan plan = await ExplainAsync(db, Query);
        Assert.Equal((StatementRoute.AsWritten, ReasonCode.ProtectedView), (plan.Route, plan.Code));
        Assert.Contains("view \"v\"", plan.Reason);
    }

    [Theory]
    [InlineData($"create or replace view v as {Pairs} where t.id > 80", false)]
    [InlineData($"create or replace view v as {Pairs} where t.id > 80", true)]
    [InlineData("drop view v; create table v as select 1 as one", false)]
    [InlineData("alter table o rename to old; create table o as select * from old where id < 9", false)]
    [InlineData("alter table o rename at to x; alter table o rename until to at", true)]
    [InlineData("alter table o enable row level security; create policy even on o using (id % 2 = 0)", false)]
    [InlineData("alter table t enable row level security; create policy even on t using (id % 2 = 0)", true)]
    [InlineData("revoke select on v from {0}", false)]
    [InlineData("revoke select on t from {0}", true)]
    public async Task Execute_AfterACatalogChange_MatchesTheBareDriver(string change, bool isInTransaction)
    {
        (string role, string connectionString) = await StrangerAsync();
        await Sql.ExecuteAsync($"create view v as {Pairs}; grant select on v, t, o to {role}");
        (TemporalConnection db, DbConnection bare) =
            (await OpenAsync(connectionString), await ConnectAsync(connectionString));
        await AssertEquivalentAsync(db, [new("IndexJoinRule", Query)], bare);

        await Sql.ExecuteAsync(change.Replace("{0}", role));
        string[] expected = await Outcome.OfAsync(bare, Query, []);
        for (int run = 0; run < 4; run++)
        {
            await using DbTransaction? transaction = isInTransaction ? await db.BeginTransactionAsync() : null;
            Assert.Equal(expected, await Outcome.OfAsync(db, Query, []));
        }
    }
}
