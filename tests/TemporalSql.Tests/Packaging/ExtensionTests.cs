using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Packaging;

[Slow]
public sealed class ExtensionTests(ExtensionServer server) : IClassFixture<ExtensionServer>
{
    private const string Table =
        "create table t (id int primary key, s int, e int); insert into t select i, i, i + 10 "
        + "from generate_series(1, 1000) i;";

    [Fact]
    public async Task CreateExtension_NeedsNoSuperuserAndInstallAndUninstallRespectIt()
    {
        string database = await server.CreateDatabaseAsync();
        await using NpgsqlConnection sql = new(database);
        Assert.Equal("\"$user\", public",
            await sql.QuerySingleAsync<string>($"create extension temporalsql; {Table} show search_path"));
        async Task<ToolRun> RunAsync(params string[] arguments) => (await ToolRun.OfAsync(database, arguments)).Ends(0);

        (await RunAsync("install")).Ends(0, "as an extension");
        await RunAsync("index", "t", "s", "e", "--track", "--count-summary");
        await RunAsync("verify");
        await using (TemporalDataSource db =
            NpgsqlDataSource.Create(database).WithTemporalSql(options => options.Cache("t_time")))
        {
            await db.InstallAsync();
            await db.WaitForCacheAsync("t_time");
            await sql.ExecuteAsync("insert into t values (0, 500, 501)");
            Assert.Equal(11, await db.Index<int>("t_time").At(500).CountAsync());
        }

        await RunAsync("uninstall");
        Assert.Equal(["t", "t_pkey"], await sql.QueryAsync<string>("""
            select relname::text from pg_class where oid > 16384 union all select proname from pg_proc where oid > 16384
            union all select nspname from pg_namespace where oid > 16384 union all select extname from pg_extension
            where oid > 16384 order by 1
            """));
    }

    [Fact]
    public async Task Update_GivesIndexesTheFixesWithoutMakingThemPartOfTheExtension()
    {
        const string Members = """
            select pg_describe_object(classid, objid, 0) from pg_depend
            where deptype = 'e' and refobjid = (select oid from pg_extension where extname = 'temporalsql') order by 1
            """;
        await using NpgsqlConnection updated = new(await server.CreateDatabaseAsync());
        await using NpgsqlConnection fresh = new(await server.CreateDatabaseAsync());
        await fresh.ExecuteAsync("create extension temporalsql");
        await updated.ExecuteAsync($"""
            create extension temporalsql version '1';
            {Table}
            select temporalsql.track_changes(temporalsql.create_index(
                't', 's', 'e', layout => 'ritree', weight_column => 'id', count_summary => true));
            """);

        await updated.ExecuteAsync("alter extension temporalsql update");
        await updated.ExecuteAsync("insert into t values (0, 500, 501)");
        Assert.Equal(await fresh.QueryAsync<string>(Members), await updated.QueryAsync<string>(Members));
        Assert.Equal(("ready", 1, 11), await updated.QuerySingleAsync<(string, long, long)>("""
            select state, logged_changes, (select count(*) from t where t_time_overlaps(t, 500, 501))
            from temporalsql.status()
            """));
        await updated.ExecuteAsync("select temporalsql.drop_index('t_time'); drop extension temporalsql");
    }

    [Theory]
    [InlineData("temporalsql")]
    [InlineData("temporalsql_writes")]
    public async Task CreateExtension_RefusesASchemaMadeBeforehand(string schema)
    {
        await using NpgsqlConnection sql = new(await server.CreateDatabaseAsync());
        await sql.ExecuteAsync($"create schema {schema}");
        Assert.Equal(PostgresErrorCodes.DuplicateSchema, (await Assert.ThrowsAsync<PostgresException>(
            () => sql.ExecuteAsync("create extension temporalsql"))).SqlState);
    }

    [Theory]
    [InlineData("install.sql")]
    [InlineData("uninstall.sql")]
    public async Task PlainScript_RefusesADatabaseThatHoldsTheExtension(string script)
    {
        string? psql = InstalledBinaries.FindProgram("psql");
        Assert.SkipWhen(psql is null, "psql is not installed.");
        string database = await server.CreateDatabaseAsync();
        await using NpgsqlConnection sql = new(database);
        await sql.ExecuteAsync("create extension temporalsql");

        InvalidOperationException refusal = Assert.Throws<InvalidOperationException>(() => Tool.Run(
            psql, ["-X", "-v", "VERBOSITY=verbose", "-f", Path.Combine(Repository.Root, "sql", "postgres", script)],
            start => ToolRun.Variables(database).ToList().ForEach(start.Environment.Add)));
        Assert.Contains(PostgresErrorCodes.ObjectNotInPrerequisiteState, refusal.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Dump_RestoresTheCatalogAndItsIndexes(bool custom)
    {
        Dump? dump = Dump.For(server.Cluster);
        Assert.SkipWhen(dump is null, "No pg_dump of the server's version is installed.");
        (string from, string to) = (await server.CreateDatabaseAsync(), await server.CreateDatabaseAsync());
        await using NpgsqlConnection source = new(from), copy = new(to);
        await source.ExecuteAsync(
            $"create extension temporalsql; {Table} select temporalsql.track_changes(temporalsql.create_index('t', "
            + "'s', 'e', weight_column => 'id', count_summary => true))");

        await dump.CopyAsync(server.AsSuperuser(from), server.AsSuperuser(to), custom);
        await copy.ExecuteAsync("insert into t values (0, 500, 501)");
        Assert.Equal(11, await copy.QuerySingleAsync<long>("select t_time_count(500, 501)"));

        // Restored side tables are not believed until they have been verified.
        const string Problem = "select problem from temporalsql.status()";
        Assert.Contains("the database was restored", await copy.QuerySingleAsync<string>(Problem));
        (await ToolRun.OfAsync(to, ["verify", "t"])).Ends(0, "0 failed");
        Assert.Null(await copy.QuerySingleAsync<string?>(Problem));

        // An extension belongs to whoever restored it.
        (await ToolRun.OfAsync(to, ["uninstall"])).Ends(4, "must be owner of extension");
        (await ToolRun.OfAsync(server.AsSuperuser(to), ["uninstall"])).Ends(0, "public.t_time");
    }
}
