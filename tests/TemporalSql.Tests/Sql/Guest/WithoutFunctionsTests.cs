using Dapper;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Sql.Guest;

/// <summary>An index with functions => false is no more in the way than any other.</summary>
public sealed class WithoutFunctionsTests(Server server) : GuestTest(server)
{
    private const string Create = """
        select temporalsql.track_changes(temporalsql.create_index('app.t', 's', 'e', functions => false,
            partition_by => array['kind'], weight_column => 'w'));
        """;

    [Fact]
    public async Task Index_HasBTreesAndStatisticsButNoFunctions()
    {
        await Wrap(Owner).CreateIndexAsync("app.t", "s", "e", index => index.Functions = false);
        (await ToolRun.OfAsync(Owner.ConnectionString,
            ["index", "app.t", "s", "e", "--name", "other", "--no-functions"]))
            .Ends(0);

        Assert.Equal((0, 2, true), await Owner.OneAsync<(long, long, bool)>("""
            select (select count(*) from pg_proc where pronamespace = 'app'::regnamespace),
                   (select count(distinct statistics_name) from pg_stats_ext_exprs where n_distinct is not null),
                   (select bool_and(v.ok) from temporalsql.indexes i, temporalsql.verify(i.name) v)
            """));
        (await ToolRun.OfAsync(Owner.ConnectionString, ["query", "other", "--at", "5"])).Ends(4, "--no-functions");
    }

    [Theory]
    [InlineData("alter table app.t alter id type bigint")]
    [InlineData("alter table app.t alter s type bigint, alter e type bigint, alter w type bigint")]
    [InlineData("alter table app.t rename w to x; select temporalsql.rebuild('t_time', 'ritree'); "
        + "alter table app.t rename x to w")]
    public async Task Index_FollowsAMigration(string migration)
    {
        await Owner.RunAsync(Create + migration);
        TemporalDataSource db = await CachedAsync(App);
        await WriteAsync(App);
        await AssertKeysAsync(db);
        Assert.Equal(("ready", null), await StatusAsync());
        Assert.True(await Owner.OneAsync<bool>("select bool_and(ok) from temporalsql.verify('t_time')"));
    }

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public async Task TypedApi_AnswersAsWithFunctions(string layout)
    {
        MigrationBuilder migration = new("Npgsql.EntityFrameworkCore.PostgreSQL");
        foreach ((string name, bool functions) in new[] { ("with", true), ("without", false) })
        {
            migration.CreateTemporalIndex(name, "t", "s", "e", functions, schema: "app", layout: layout,
                valueColumn: "w", typeColumn: "kind", weightColumn: "w");
        }

        await Owner.RunAsync(
            "insert into app.t values (-1, 170, 140, 1, 5), (-2, null, 150, 1, 9), (-3, 9, null, 0, 2)");
        await Owner.RunAsync(string.Concat(migration.Operations.Cast<SqlOperation>().Select(each => each.Sql)));
        Assert.False(await Owner.OneAsync<bool>("select functions from temporalsql._find_index('without')"));

        TemporalDataSource db = Wrap(App);
        async Task<object[]> AnswersAsync(TemporalIndex<int> index) =>
        [
            (await index.At(150).KeysAsync<int>()).Order().ToArray(),
            (await index.Overlapping(130, 180).KeysAsync<int>()).Order().ToArray(),
            (await index.Related(AllenRelation.During, 100, 200).KeysAsync<int>()).Order().ToArray(),
            await index.Overlapping(null, 150).CountAsync(),
            await index.At(150).OfType(1).TopAsync<int>(3),
            (await index.At(150).JoinAsync<int, int>(index.At(160))).Order().ToArray(),
        ];

        Assert.Equal(await AnswersAsync(db.Index<int>("with")), await AnswersAsync(db.Index<int>("without")));
    }

    [Fact]
    public async Task Index_GoesWithItsTable()
    {
        await Owner.RunAsync(Create + "create table app.u (like app.t); drop table app.t");
        Assert.Empty(await Owner.Sql.QueryAsync<string>("select name from temporalsql.status()"));
        (await ToolRun.OfAsync(Owner.ConnectionString, ["verify"])).Ends(0, "0 indexes");

        await Owner.RunAsync("select temporalsql.create_index('app.u', 's', 'e', functions => false)");
        Assert.Empty(await Owner.Sql.QueryAsync<string>("""
            select relname::text from pg_class where relname like 't\_time%'
            union all select proname from pg_proc where proname like 't\_time%'
            union all select name from temporalsql.indexes where name = 't_time'
            """));
    }

    [Fact]
    public async Task Log_ShowsKeysOnlyToReadersOfTheTable()
    {
        const string Entries = "select count(*) from app.t_time_changes";
        await Owner.RunAsync(Create);
        await WriteAsync(App);
        Assert.Equal((3, 0), (await App.OneAsync<long>(Entries), await (await NewRoleAsync()).OneAsync<long>(Entries)));
    }

    [Fact]
    public async Task CountSummary_NeedsFunctions() => Assert.Contains("count_summary", (await Owner.FailsAsync(
        "select temporalsql.create_index('app.t', 's', 'e', count_summary => true, functions => false)")).Hint);
}
