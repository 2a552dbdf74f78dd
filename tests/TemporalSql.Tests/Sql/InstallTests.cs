using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Sql;

[Collection(Server.SecondCollection)]
public sealed class InstallTests(Server server)
{
    private const string Everything = """
        select 'schema ' || nspname from pg_namespace where oid > 16384 and nspname !~ '^pg_'
        union all select 'relation ' || relname from pg_class where oid > 16384
        union all select 'routine ' || proname from pg_proc where oid > 16384
        union all select 'type ' || typname from pg_type where oid > 16384
        union all select 'trigger ' || tgname from pg_trigger order by 1
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Install_RepeatsAndUninstallLeavesNoTrace(bool withPsql)
    {
        string? psql = InstalledBinaries.FindProgram("psql");
        Assert.SkipWhen(withPsql && psql is null, "psql is not installed.");
        string database = await server.Postgres.CreateDatabaseAsync();
        await using TemporalDataSource db = NpgsqlDataSource.Create(database).WithTemporalSql();
        await using NpgsqlConnection sql = new(database + ";Pooling=false");

        async Task RunAsync(bool install)
        {
            NpgsqlConnectionStringBuilder to = new(database);
            if (withPsql)
            {
                string script =
                    Path.Combine(Repository.Root, "sql", "postgres", install ? "install.sql" : "uninstall.sql");
                Tool.Run(psql!, ["-X", "-h", to.Host!, "-p", $"{to.Port}", "-U", to.Username!, "-d", to.Database!, "-f",
                    script], start => start.Environment["PGPASSWORD"] = to.Password);
            }
            else
            {
                await (install ? db.InstallAsync() : db.UninstallAsync());
            }
        }

        await sql.ExecuteAsync("create table t (id int primary key, s int, e int); insert into t values (1, 1, 5)");
        IEnumerable<string> before = await sql.QueryAsync<string>(Everything);
        Assert.Contains("InstallAsync", (await Assert.ThrowsAsync<InvalidOperationException>(
            () => db.Index<int>("t_time").At(2).CountAsync())).Message);

        await RunAsync(install: true);
        await sql.ExecuteAsync("select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e', "
            + "layout => 'ritree'))");
        await RunAsync(install: true);
        Assert.Equal(1, await db.Index<int>("t_time").At(2).CountAsync());

        await RunAsync(install: false);
        await RunAsync(install: false);
        Assert.Equal(before, await sql.QueryAsync<string>(Everything));
        Assert.Equal(1, await sql.QuerySingleAsync<long>("select count(*) from t"));
    }

    [Fact]
    public async Task Install_DropsInternalRoutinesThatItNoLongerHas()
    {
        await using TemporalDataSource db =
            NpgsqlDataSource.Create(await server.Postgres.CreateDatabaseAsync()).WithTemporalSql();
        await db.InstallAsync();
        await using NpgsqlConnection sql = (NpgsqlConnection)await db.Inner.OpenConnectionAsync();
        await sql.ExecuteAsync("create function temporalsql.yours() returns int return 1");
        IEnumerable<string> before = await sql.QueryAsync<string>(Everything);

        await sql.ExecuteAsync("""
            create function temporalsql._former() returns int return 1;
            create function temporalsql._render(int) returns int return temporalsql._former();
            """);
        await db.InstallAsync();
        Assert.Equal(before, await sql.QueryAsync<string>(Everything));
    }

    [Fact]
    public async Task Install_RefusesANewerFormat()
    {
        await using TemporalDataSource db =
            NpgsqlDataSource.Create(await server.Postgres.CreateDatabaseAsync()).WithTemporalSql();
        await Task.WhenAll(db.InstallAsync(), db.InstallAsync());
        await db.CreateCommand("update temporalsql.format set version = 99").ExecuteNonQueryAsync();
        Assert.Contains("format 99",
            (await Assert.ThrowsAsync<PostgresException>(() => db.InstallAsync())).MessageText);
    }
}
