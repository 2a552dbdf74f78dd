using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.DropIn;

/// <summary>A statement on a view is narrowed in the view's own columns, so the view keeps its meaning.</summary>
public sealed class ViewTests(Server server) : DropInTest(server)
{
    private const string Query = "select id from v where since < @to and until > @from";
    private const string Columns = "id, s as since, e as until";

    [Theory]
    [InlineData($"create view v as select {Columns} from b where room > 1")]
    [InlineData($"create view v with (security_barrier) as select {Columns} from b where room > 1")]
    [InlineData($"create view v as select {Columns} from b; "
        + "alter table b enable row level security, force row level security; "
        + "create policy even on b using (id % 2 = 0)")]
    [InlineData(
        $"create view u as select b.*, name from b join rooms using (room); create view v as select {Columns} from u")]
    [InlineData(
        "create table now as table b; create view v (id, since, until) as select -id, s, e from now union all "
            + "select id, s, e from b")]
    public async Task View_GivesItsRowsToARoleThatMayReadNothingElse(string definition)
    {
        (string role, string stranger) = await StrangerAsync();
        await Sql.ExecuteAsync($"{definition}; grant select on v to {role}");

        await AssertSameAsync(
            await OpenAsync(connectionString: stranger),
            StatementRoute.Index,
            Query,
            bare: await ConnectAsync(stranger));
    }

    [Theory]
    [InlineData("create or replace view v as select id, e as since, s as until from b")]
    [InlineData(
        "create or replace view v as select id, s - interval '1 day' as since, e + interval '9 days' as until from b")]
    [InlineData("drop view v; create view v as select id, s::date as since, e::date + 1 as until from b")]
    public async Task View_ThatIsRedefined_IsReadAsItNowIs(string change)
    {
        await Sql.ExecuteAsync($"create view v as select {Columns} from b");
        DbConnection db = await OpenAsync();
        await AssertSameAsync(db, StatementRoute.Index, Query);

        await Sql.ExecuteAsync(change);
        string[] expected = await Outcome.OfAsync(Sql, Query, Window);
        for (int run = 0; run < 4; run++)
        {
            Assert.Equal(expected, await Outcome.OfAsync(db, Query, Window));
        }
    }

    [Fact]
    public async Task Barrier_KeepsHiddenRowsFromTheApplicationsFunction()
    {
        await Sql.ExecuteAsync($"""
            create view v with (security_barrier) as select {Columns} from b where room = 2;
            create function peek(id int) returns boolean language plpgsql cost 0.001
            as $$ begin raise notice '%', id; return true; end $$
            """);
        TemporalConnection db = await OpenAsync();
        List<string> seen = [];
        ((NpgsqlConnection)db.Driver).Notice += (_, notice) => seen.Add(notice.Notice.MessageText);

        await AssertSameAsync(db, StatementRoute.Index, $"{Query} and peek(id)");
        Assert.NotEmpty(seen);
        Assert.All(seen, id => Assert.True(id[^1] is '2' or '7', id));
    }
}
