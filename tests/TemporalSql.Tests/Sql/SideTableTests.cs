using CsCheck;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>The slot trees and the count summary under writes, roles and changes to the table.</summary>
public sealed class SideTableTests(Server server) : SideTableTest(server)
{
    private const string Churn = """
        update t set w = w + 30000 where id % 97 = 0; update t set s = s - 700, e = e + 300 where id % 89 = 0;
        delete from t where id % 83 = 0;
        insert into t select -i, i, i + 5000, i % 2, 50000 + i
        from generate_series(1, 24000, 301) i on conflict (id) do update set kind = 1 - t.kind;
        with gone as (delete from t where id % 79 = 0 returning *) insert into t select * from gone;
        """;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync(Table + Index);
    }

    [Fact]
    public async Task Queries_ReadAFewPagesAtAnyAge()
    {
        await Sql.ExecuteAsync("vacuum analyze t, t_time_counts");
        foreach (int at in new[] { 6000, 12000, 20000 })
        {
            int rowCount = await Sql.QuerySingleAsync<int>($"select count(*)::int from t_time_at({at})");
            Assert.InRange(await PagesAsync($"select * from t_time_top_at({at}, 1, 5)"), 1,
                Math.Min(150, rowCount / 10));
            Assert.InRange(await PagesAsync($"select t_time_count({at - 5000}, {at})"), 1, 25);
        }
    }

    [Theory]
    [InlineData("read committed")]
    [InlineData("repeatable read")]
    [InlineData("serializable")]
    public async Task Answers_AreExactInsideTheWritersTransaction(string isolation)
    {
        await Sql.ExecuteAsync($"begin isolation level {isolation}; {Churn}");
        Assert.True(await BelievedAsync());
        await AssertRightAsync();
        await AssertRightAsync(await ConnectAsync());
        await Sql.ExecuteAsync($"savepoint s; delete from t where id > 9000; rollback to s; commit; {Churn}");
        await AssertRightAsync();
        await AssertSoundAsync();

        Assert.InRange(await Sql.QuerySingleAsync<long>("select pending_changes from temporalsql.status('t_time')"), 1,
            long.MaxValue);
        await Sql.ExecuteAsync("select temporalsql.settle('t_time')");
        Assert.Equal(0, await Sql.QuerySingleAsync<long>("select pending_changes from temporalsql.status('t_time')"));
        await AssertSoundAsync();
    }

    [Theory]
    [InlineData("read committed")]
    [InlineData("serializable")]
    public async Task Writers_NeitherWaitForNorFailEachOther(string isolation)
    {
        NpgsqlConnection[] writers = [await ConnectAsync(), await ConnectAsync(), await ConnectAsync()];
        await writers[0].ExecuteAsync("begin; select temporalsql.settle('t_time')");
        await Task.WhenAll(writers[1..].Select(
            writer => writer.ExecuteAsync($"begin isolation level {isolation}; set local lock_timeout = '1ms'")));
        for (int round = 0; round < 150; round++)
        {
            // Identical rows, so that all meet in one slot and one bucket. Under SERIALIZABLE, updates conflict on the
            // table itself.
            foreach ((NpgsqlConnection writer,
                int id) in writers.Select((writer, i) => (writer, 100_000 + 3 * round + i)))
            {
                await writer.ExecuteAsync(
                    $"insert into t values ({id}, 9000, 16000, 1, 99999); "
                    + $"{(isolation == "serializable" ? "" : $"update t set w = 0 where id = {id - 90_000}")}");
            }
        }

        await Task.WhenAll(writers.Select(writer => writer.ExecuteAsync("commit")));
        await AssertRightAsync();
        await AssertSoundAsync();
    }

    [Fact]
    public async Task Answers_AreExactUnderConcurrentWritersOfEveryIsolation()
    {
        string[] levels = ["read committed", "read committed", "repeatable read"];
        Task writing = Task.WhenAll(levels.Select(async (level, stream) =>
        {
            await using NpgsqlConnection writer = new(ConnectionString + ";Pooling=false");
            await writer.OpenAsync();
            foreach ((int id,
                int shift) in new Seeded((uint)stream).Many(Gen.Select(Gen.Int[10480, 10500], Gen.Int[-2, 2]), 400))
            {
                try
                {
                    await writer.ExecuteAsync(
                        $"begin isolation level {level}; update t set w = id + {shift}, e = 15000 + 2000 * {shift} "
                        + $"where id = {id}; commit");
                }
                catch (PostgresException error)
                    when (error is { SqlState: PostgresErrorCodes.SerializationFailure, Where: null })
                {
                    await writer.ExecuteAsync("rollback");
                }
            }
        }));
        while (!writing.IsCompleted)
        {
            await AssertRightAsync();
            await Sql.ExecuteAsync("select temporalsql.settle('t_time')");
        }

        await writing;
        await AssertSoundAsync();
    }

    [Fact]
    public async Task Triggers_OfTheApplicationMayWriteAndCount()
    {
        await Sql.ExecuteAsync("""
            create function react() returns trigger language plpgsql as $$ begin
                update t set w = w + 1, note = t_time_count(20000, 23000) - (select count(*) from t where s < 23000
                    and e > 20000) where id = new.id;
                return null;
            end $$;
            create trigger a_first after insert on t for each row execute function react();
            insert into t values (-1, 21000, 22000, 1, 70000), (-2, 1, 30000, 1, 70000);
            """);
        Assert.Equal(["0", "0"], await Sql.QueryAsync<string>("select note from t where id < 0"));
        await AssertRightAsync();
        await Sql.ExecuteAsync("select temporalsql.settle('t_time')");
        await AssertSoundAsync();
    }

    [Theory]
    [InlineData("alter table t disable trigger user; delete from t where id % 3 = 0; "
        + "alter table t enable trigger user")]
    [InlineData("select temporalsql.rebuild('t_time'); alter table t disable trigger t_time_side_delete; "
        + "delete from t where id % 3 = 0; alter table t enable trigger t_time_side_delete")]
    [InlineData("create table child () inherits (t); insert into child values (-1, 0, 30000, 1, 99999); "
        + "delete from t where id = -1; drop table child")]
    [InlineData("alter table t_time_pending rename to aside; delete from t where id % 3 = 0; "
        + "alter table aside rename to t_time_pending")]
    [InlineData("drop table t_time_counts cascade; delete from t where id % 3 = 0")]
    public async Task SideTables_ThatMissedAWriteArePassedByUntilRebuilt(string change)
    {
        await Sql.ExecuteAsync(change);
        Assert.False(await BelievedAsync());
        await AssertRightAsync();
        Assert.Contains("rebuild",
            await Sql.QuerySingleAsync<string>("select problem from temporalsql.status('t_time')"));
        Assert.NotEmpty(await Sql.QueryAsync<string>("select part from temporalsql.verify('t_time') where not ok"));

        await Sql.ExecuteAsync("select temporalsql.rebuild('t_time')");
        await AssertRightAsync();
        await AssertSoundAsync();
    }

    [Fact]
    public async Task SideTables_FollowTruncateAndReplicaMode()
    {
        await (await AdminAsync()).ExecuteAsync(
            "create table saved as table t; set session_replication_role = replica; truncate t; "
            + $"insert into t select * from saved where id % 9 = 1; {Churn} drop table saved");
        await AssertRightAsync();
        await AssertSoundAsync();
    }

    [Fact]
    public async Task Snapshots_OlderThanARebuildReadAndWriteRightly()
    {
        NpgsqlConnection old = await ConnectAsync();
        await old.ExecuteAsync("begin isolation level repeatable read; select 1");
        await Sql.ExecuteAsync("delete from t where id % 5 = 1 and id % 97 <> 0; select temporalsql.rebuild('t_time')");
        await AssertRightAsync(old);
        await old.ExecuteAsync("update t set w = 60000 where id % 97 = 0; commit");
        await AssertRightAsync();
        await AssertSoundAsync();
    }

    [Theory]
    [InlineData("drop index t_time_slots", "B-trees")]
    [InlineData("insert into t_time_counts values (3, 1, 0)", "count summary")]
    [InlineData("drop index t_time_tide", "B-trees")]
    [InlineData("create or replace function t_time_overlapping(\"from\" bigint, "
        + "\"to\" bigint) returns setof t language sql as 'select * from t offset 1'", "answers")]
    public async Task Verify_NamesThePartThatDiffers(string damage, string part)
    {
        await Sql.ExecuteAsync(damage);
        Assert.Equal(part,
            await Sql.QuerySingleOrDefaultAsync<string>("select part from temporalsql.verify('t_time') where not ok "
            + "and detail like '%rebuild%'"));
    }

    [Fact]
    public async Task Roles_WriteWithNoNewGrantAndSeeOnlyWhatTheTableShows()
    {
        (string role, string stranger) = await StrangerAsync();
        NpgsqlConnection other = await ConnectAsync(stranger);
        Task<long> Visible() => other.QuerySingleAsync<long>(
            "select count(*) from (select from t_time_counts union all select from t_time_pending) r");

        await Sql.ExecuteAsync($"grant insert on t to {role}");
        await other.ExecuteAsync("insert into t values (-1, 1, 20000, 1, 88888)");
        Assert.Equal(0, await Visible());
        foreach (string denied in new[] { "select t_time_count(1, 9000)", "select t_time_top_at(1, 1, 1)",
            "insert into t_time_counts values (1, 1, 1)", "delete from t_time_counts" })
        {
            Assert.Equal(PostgresErrorCodes.InsufficientPrivilege,
                (await Assert.ThrowsAsync<PostgresException>(() => other.ExecuteAsync(denied))).SqlState);
        }

        await Sql.ExecuteAsync($"grant select, update, delete on t to {role}");
        await other.ExecuteAsync(Churn);
        Assert.True(await BelievedAsync(other));
        await AssertRightAsync(other);
        Assert.Contains("count summary",
            await other.QueryAsync<string>("select part from temporalsql.verify('t_time') where ok"));

        await Sql.ExecuteAsync("alter table t enable row level security; create policy few on t using (id % 10 < 2)");
        Assert.Equal(0, await Visible());
        await AssertRightAsync(other);
        await AssertSoundAsync();

        // Row security would turn each list of the slots into a scan. Within a transaction the counts only grow.
        const string Scans = """
            select sum(pg_stat_get_xact_numscans(tree))::bigint
            from unnest('{t_time_slots,t_time_subslots,t_time_weights}'::regclass[]) tree
            """;
        await other.ExecuteAsync("begin;");
        long before = await other.QuerySingleAsync<long>(Scans);
        await other.ExecuteAsync("select t_time_top_at(23990, 1, 1)");
        Assert.InRange(await other.QuerySingleAsync<long>(Scans) - before, 1, 2);
    }
}
