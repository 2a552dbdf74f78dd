using System.Data.Common;

namespace TemporalSql.Tests.Sql.Guest;

/// <summary>A transaction that reads a table and then writes it never loses a deadlock to a routine.</summary>
public sealed class LockUpgradeTests(Server server) : GuestTest(server)
{
    private const string PlainIndex = "select temporalsql.create_index('app.t', 's', 'e');";

    [Fact]
    public async Task Rebuild_WhenWriterWaitsFirst_YieldsAndRetries()
    {
        await Owner.RunAsync(PlainIndex);
        await using DbTransaction application = await App.Sql.BeginTransactionAsync();
        await App.RunAsync("select count(*) from app.t");

        // This lock pauses the rebuild after it has locked out writers, and before it locks out readers.
        Role blocker = await SecondSessionAsync(Owner, "");
        await blocker.RunAsync("begin; comment on function app.t_time_at is 'TemporalSql t_time'");
        Task rebuild = Owner.RunAsync("select temporalsql.rebuild('t_time')");
        await EventuallyAsync(() => IsWaitingAsync(Owner));
        Task write = WriteAsync(App);
        await EventuallyAsync(() => IsWaitingAsync(App));
        await blocker.RunAsync("rollback");

        await Task.WhenAll(rebuild, CommitAfterAsync(write, application));
        Assert.Equal(2, await Owner.OneAsync<int>("select generation from temporalsql.indexes"));
        await AssertKeysAsync(Wrap(App));
    }

    [Theory]
    [InlineData("", "create_index('app.t', 's', 'e', count_summary => true)")]
    [InlineData(PlainIndex, "track_changes('t_time')")]
    [InlineData(Index, "repair('t_time')")]
    [InlineData(Index, "untrack_changes('t_time')")]
    [InlineData(Index, "drop_index('t_time')")]
    [InlineData(Index, "rebuild('t_time')")]
    public async Task Routine_BesideReaderThatThenWrites_LetsItCommit(string setup, string call)
    {
        await Owner.RunAsync($"{setup} select");
        await using DbTransaction application = await App.Sql.BeginTransactionAsync();
        await App.RunAsync("select count(*) from app.t");
        Task routine = Owner.RunAsync($"select temporalsql.{call}");
        await EventuallyAsync(async () => routine.IsCompleted || await Admin.OneAsync<bool>($"""
            select wait_event in ('relation', 'PgSleep') is true from pg_stat_activity where pid = {Owner.Sql.ProcessID}
            """));

        await Task.WhenAll(routine, CommitAfterAsync(WriteAsync(App), application));
        Assert.Equal(301, await App.OneAsync<long>("select count(*) from app.t"));
    }

    [Fact]
    public async Task Rebuild_WithLockTimeout_FailsWithIt()
    {
        await Owner.RunAsync(PlainIndex);
        await using DbTransaction application = await App.Sql.BeginTransactionAsync();
        await App.RunAsync("select count(*) from app.t");
        Assert.Equal("55P03",
            (await Owner.FailsAsync("set lock_timeout = '50ms'; select temporalsql.rebuild('t_time')")).SqlState);
    }

    private static async Task CommitAfterAsync(Task write, DbTransaction transaction)
    {
        try
        {
            await write;
        }
        finally
        {
            // After a failed write this rolls back, so that the routine can finish.
            await transaction.CommitAsync();
        }
    }

    private Task<bool> IsWaitingAsync(Role role) =>
        Admin.OneAsync<bool>($"select cardinality(pg_blocking_pids({role.Sql.ProcessID})) > 0");
}
