using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

public sealed class TrackingTests(Server server) : DatabaseTest(server)
{
    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync("create table t (id int primary key, s int, e int); "
            + "select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e'))");
    }

    [Theory]
    [InlineData("create table u (s int, e int)", "no primary key")]
    [InlineData("create unlogged table u (id int primary key, s int, e int)", "unlogged")]
    [InlineData("create table u (id int[] primary key, s int, e int)", "array")]
    [InlineData("create table u (id int primary key, s int, e int); create table child () inherits (u)", "inheritance")]
    public async Task TrackChanges_SaysWhyATableCannotBeTracked(string create, string reason)
    {
        await Sql.ExecuteAsync($"{create}; select temporalsql.create_index('u', 's', 'e')");
        PostgresException error = await Assert.ThrowsAsync<PostgresException>(
            () => Sql.ExecuteAsync("select temporalsql.track_changes('u_time')"));
        Assert.Equal(PostgresErrorCodes.ObjectNotInPrerequisiteState, error.SqlState);
        Assert.Contains(reason, error.MessageText);
        Assert.NotEmpty(error.Hint!);
    }

    [Theory]
    [InlineData("alter table t rename id to key", "5, 1, 2")]
    [InlineData("alter table t alter id type bigint", "5000000000, 1, 2")]
    [InlineData("alter table t alter id type text", "'five', 1, 2")]
    [InlineData("alter table t drop id", "1, 2")]
    [InlineData("alter table t rename to u; create view t as table u", "5, 1, 2")]
    [InlineData("select temporalsql.untrack_changes('t_time')", "5, 1, 2")]
    public async Task Writes_SurviveChangesToTheTable(string change, string values)
    {
        await Sql.ExecuteAsync("insert into t values (1, 1, 2); update t set s = 0; delete from t");
        await Sql.ExecuteAsync(change);
        Assert.Equal(3, await Sql.ExecuteAsync($"insert into t values ({values}); update t set s = 0; delete from t"));
    }

    [Fact]
    public async Task Log_NeedsNoGrantToWriteAndShowsKeysOnlyToReaders()
    {
        (string role, string stranger) = await StrangerAsync();
        NpgsqlConnection other = await ConnectAsync(stranger);
        Task<long> Visible() => other.QuerySingleAsync<long>("select count(*) from t_time_changes");

        await Sql.ExecuteAsync($"grant insert on t to {role}");
        await other.ExecuteAsync("insert into t values (1, 1, 2)");
        Assert.Equal(0, await Visible());
        await Sql.ExecuteAsync($"grant select on t to {role}");
        Assert.Equal(1, await Visible());
        await Sql.ExecuteAsync("alter table t enable row level security");
        Assert.Equal(0, await Visible());
        await Assert.ThrowsAsync<PostgresException>(
            () => other.ExecuteAsync("insert into t_time_changes default values"));
    }

    [Fact]
    public async Task Writers_PruneTheLogAsTheyGo()
    {
        await Sql.ExecuteAsync("select temporalsql.track_changes('t_time', retention => '0')");
        await Sql.ExecuteAsync("do $$ begin for i in 1 .. 20000 loop insert into t values (i, 1, 2); commit; end loop; "
            + "end $$");
        Assert.InRange(await Sql.QuerySingleAsync<long>("select count(*) from t_time_changes"), 1, 10_000);
    }

    [Fact]
    public async Task PruneChanges_KeepsEntriesForTheRetention()
    {
        await Sql.ExecuteAsync("insert into t values (1, 1, 2)");
        Assert.Equal(0,
            await Sql.QuerySingleAsync<long>("select temporalsql.prune_changes('t_time') + "
            + "temporalsql.prune_changes('t_time')"));
        await Sql.ExecuteAsync("select temporalsql.track_changes('t_time', retention => '0'); "
            + "select temporalsql.prune_changes('t_time')");
        Assert.Equal(1, await Sql.QuerySingleAsync<long>("select temporalsql.prune_changes('t_time')"));
    }
}
