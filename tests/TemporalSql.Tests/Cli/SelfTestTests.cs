using System.Text.Json.Nodes;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Cli;

public sealed class SelfTestTests(Server server) : ToolTest(server)
{
    [Fact]
    public async Task SelfTest_InAnEmptyDatabase_PassesAndLeavesItEmpty()
    {
        JsonNode report = await JsonAsync(SelfTest);

        Assert.Equal(18, report["checks"]!.AsArray().Count(check => (bool)check!["ok"]!));
        Assert.Equal(4, report["times"]!.AsArray().Count(times => (double)times!["temporalMs"]! > 0));
        Assert.Contains("installed for this test", $"{report}");
        AssertAnonymous($"{report}");
        Assert.Empty(await Sql.QueryAsync(Everything));
    }

    [Fact]
    public async Task SelfTest_OfAFaultyInstallation_ReportsEachFaultAndLeavesNothing()
    {
        // A TIDE index whose _at scans and ignores the start, and an RI-tree that cannot be built.
        IEnumerable<string> before = await ReplaceCreateIndexAsync("""
            if layout = 'ritree' then
                raise 'no room in "%" for %', current_database(), current_user;
            end if;
            perform temporalsql.real_create_index(t, s, e, type_column => type_column, weight_column => weight_column);
            execute format('alter function %s_time_at(timestamp) rename to unused', t);
            execute format('create function %1$s_time_at(timestamp) returns setof %1$s stable language sql as %2$L',
                           t, format('select * from %s where e > $1', t));
            """);

        ToolRun run = (await RunAsync(SelfTest)).Ends(
            1,
            "installed already",
            "instant: Seq Scan of stays read 10,000 rows",
            "instant from 2020-01-",
            "at from 2020-01-",
            "no room in \"<database>\" for <database>");

        Assert.Matches(@"tide +\| answers +\| FAILED", run.Output);
        Assert.Matches(@"ritree +\| build +\| FAILED", run.Output);
        AssertAnonymous(run.Output);
        Assert.Equal(before, await Sql.QueryAsync<string>(Everything));
        Assert.Empty(await Sql.QueryAsync("select name from temporalsql.indexes"));
    }

    [Theory]
    [InlineData(130)]
    [InlineData(3)]
    public async Task SelfTest_InterruptedOrCutOff_LeavesNothing(int code)
    {
        const string Sleeper =
            "select pid from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'";
        IEnumerable<string> before = await ReplaceCreateIndexAsync("perform pg_sleep(60);");
        using CancellationTokenSource interrupt = new();
        Task<ToolRun> running = ToolRun.OfAsync(Database, SelfTest, cancellation: interrupt.Token);
        while (await Sql.ExecuteScalarAsync(Sleeper) is null && !running.IsCompleted)
        {
            await Task.Delay(20);
        }

        await (code == 130
            ? interrupt.CancelAsync()
            : Sql.ExecuteAsync($"select pg_terminate_backend(pid) from ({Sleeper}) s"));

        (await running).Ends(code);
        Assert.Equal(before, await Sql.QueryAsync<string>(Everything));
        Assert.Null(await Sql.ExecuteScalarAsync(Sleeper));
    }

    [Fact]
    public async Task SelfTest_WithTooFewRowsOrNoRightToCreate_SaysSo()
    {
        await Sql.ExecuteAsync($"revoke create on database {Sql.Database} from current_user");

        (await RunAsync("selftest", "--rows", "5")).Ends(2, "10000 or more");
        (await RunAsync(SelfTest)).Ends(4, "permission denied", "Connect as the owner");
    }

    private void AssertAnonymous(string report)
    {
        NpgsqlConnectionStringBuilder to = new(Database);
        Assert.All([to.Host!, to.Database!, to.Username!], name => Assert.DoesNotContain(name, report));
    }

    /// <summary>Returns all that the database then holds.</summary>
    private async Task<IEnumerable<string>> ReplaceCreateIndexAsync(string body)
    {
        (await RunAsync("install")).Ends(0);
        await Sql.ExecuteAsync($"""
            alter function temporalsql.create_index rename to real_create_index;
            create function temporalsql.create_index(
                t regclass, s name, e name, layout text, type_column name, weight_column name) returns void
            language plpgsql as $body$ begin {body} end $body$
            """);
        return await Sql.QueryAsync<string>(Everything);
    }
}
