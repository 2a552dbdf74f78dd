using System.Data.Common;
using Dapper;
using Npgsql;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Driver;

public sealed class PreparedRewriteTests(Server server) : DropInTest(server)
{
    private const string Select = $"select * from b where {Overlap} order by id";
    private const string Settings = "select concat_ws(' ', current_setting('jit'), current_setting('plan_cache_mode'))";

    [Fact]
    public async Task Execute_InATransaction_UsesAGenericPlanAndRestoresSettings()
    {
        TemporalConnection wrapped = await OpenAsync();
        await using DbTransaction transaction = await wrapped.BeginTransactionAsync();
        await wrapped.ExecuteAsync("set local jit = on; set local plan_cache_mode = force_custom_plan");

        await AssertSameAsync(wrapped, StatementRoute.Index, Select);

        Assert.InRange(await CountGenericPlansAsync(wrapped), 1, 4);
        Assert.Equal("on force_custom_plan", await wrapped.QuerySingleAsync<string>(Settings));
    }

    [Theory]
    [InlineData("alter table b add note text")]
    [InlineData("alter table b drop guest")]
    [InlineData("alter table b rename to old; create table b as table old")]
    public async Task Execute_InATransactionAfterASchemaChange_KeepsTheTransaction(string change)
    {
        TemporalConnection wrapped = await OpenAsync();
        await AssertSameAsync(wrapped, StatementRoute.Index, Select);
        await Sql.ExecuteAsync(change);
        string[] expected = await Outcome.OfAsync(Sql, Select, Window);

        await using DbTransaction transaction = await wrapped.BeginTransactionAsync();
        await wrapped.ExecuteAsync("insert into rooms values (99, 'new')");
        for (int run = 0; run < 4; run++)
        {
            Assert.Equal(expected, await Outcome.OfAsync(wrapped, Select, Window, async: run % 2 == 0));
        }

        await transaction.CommitAsync();
        Assert.Equal("new", await Sql.QuerySingleAsync<string>("select name from rooms where room = 99"));
    }

    [Fact]
    public async Task Execute_WithACommonTableExpression_IsPrepared()
    {
        TemporalConnection wrapped = await OpenAsync();

        await AssertSameAsync(
            wrapped, StatementRoute.Index, $"with found as ({Select}) select id from found order by 1");

        Assert.InRange(await CountGenericPlansAsync(wrapped), 1, 4);
    }

    [Fact]
    public async Task Execute_WithParametersInAnotherOrderOrSpelling_BindsThemByName()
    {
        TemporalConnection wrapped = await OpenAsync();

        await AssertSameAsync(wrapped, StatementRoute.Index, Select, [new("from", From), new("to", From.AddHours(3))]);
        await AssertSameAsync(wrapped, StatementRoute.Index, Select, [new("to", From.AddHours(9)), new("from", From)]);
        await AssertSameAsync(
            wrapped,
            StatementRoute.Index,
            Select,
            [new("unused", 1), new NpgsqlParameter<DateTime>("@FROM", From), new(":To", From.AddHours(6))]);
    }

    [Fact]
    public async Task Execute_InsertWithAWindowInASubquery_IsProbedAndRunsOnce()
    {
        TemporalConnection wrapped = await OpenAsync();
        for (int run = 0; run < 4; run++)
        {
            await wrapped.ExecuteAsync(
                $"insert into rooms select 99, 'new' where exists (select from b where {Overlap})",
                new { from = From, to = From.AddHours(3) });
        }

        Assert.Contains(Routes.Taken, taken => taken.Reason.Contains("probe"));
        Assert.Equal(4, await Sql.QuerySingleAsync<int>("select count(*) from rooms where room = 99"));
    }

    private static Task<long> CountGenericPlansAsync(DbConnection connection) => connection.QuerySingleAsync<long>(
        "select coalesce(sum(generic_plans), 0)::bigint from pg_prepared_statements where statement ~ 'width_bucket'");
}
