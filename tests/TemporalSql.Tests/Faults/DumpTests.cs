using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Faults;

public sealed class DumpTests(Clusters clusters) : ClusterTest(clusters)
{
    private const string Trees = "select indexdef from pg_indexes where schemaname = 'public' order by indexname";

    /// <summary>
    /// In another cluster the dump's transaction ids mean nothing, whether they lie in its future or its past.
    /// </summary>
    [Theory]
    [InlineData("the same cluster", true, false)]
    [InlineData("a younger cluster", false, false)]
    [InlineData("an older cluster", true, true)]
    public async Task Restore_KeepsTheIndexAndItsTracking(string into, bool custom, bool partitioned)
    {
        Dump? dump = Dump.For(Clusters.First);
        Assert.SkipWhen(dump is null, "The server's binaries came without pg_dump.");
        Database source =
            await BookingsAsync(table: partitioned ? ScaleOut.PartitionTests.Partitioned : Soak.Workload.Table);
        Database target = into == "the same cluster" ? source with { Name = source.Name + "_copy" }
            : source with { Cluster = Clusters.Second };
        NpgsqlConnection from = await ConnectAsync(source.Owner);
        NpgsqlConnection admin = await ConnectAsync(target.Cluster.ConnectionString);
        await (into == "a younger cluster" ? OvertakeAsync(from, admin) : Task.CompletedTask);

        // A dropped column shifts the numbers of those after it, and the log holds every sort of entry.
        await from.ExecuteAsync("alter table bookings add gone integer, add note text; alter table bookings drop gone");
        for (int period = 0; period < 2; period++)
        {
            await WriteAsync(source.Owner, 10);
            await Aging.PassRetentionAsync(from);
        }

        await WriteAsync(source.Owner, 10);
        await (into == "an older cluster" ? OvertakeAsync(admin, from) : Task.CompletedTask);
        await (target.Name == source.Name ? (Task)target.CreateAsync()
            : admin.ExecuteAsync($"create database {target.Name} owner {source.Name}"));
        await dump.CopyAsync(source.Admin, target.Admin, custom);

        string owner = target.As(source.Name);
        NpgsqlConnection sql = await ConnectAsync(owner);
        Assert.Equal(await from.QueryAsync<string>(Trees), await sql.QueryAsync<string>(Trees));
        await Workload.RequireNothingLostAsync(sql);
        await Audit.FunctionsAsync(sql);

        // Pruning must neither take new entries for old, nor keep the dump's for good.
        TemporalDataSource db = await CachedAsync(owner);
        for (int period = 0; period < 3; period++)
        {
            await WriteAsync(owner, 10);
            await sql.ExecuteAsync($"select temporalsql.prune_changes('{Name}')");
            await AssertFollowedAsync(sql, db);
            await Aging.PassRetentionAsync(sql);
        }

        Assert.InRange(await sql.QuerySingleAsync<long>($"select count(key1) from {Name}_changes"), 40,
            partitioned ? 1000 : 160);
        await Audit.FunctionsAsync(sql);

        // Side tables, which a partitioned table lacks, are passed by until verify has compared them.
        Assert.Equal(!partitioned,
            await ProblemAsync(sql) is { } problem && problem.Contains("verify", StringComparison.Ordinal));
        await sql.ExecuteAsync($"select temporalsql.verify('{Name}')");
        Assert.Null(await ProblemAsync(sql));
        await WriteAsync(owner, 10);
        await Audit.AllAsync(sql, db);
    }

    private static async Task OvertakeAsync(NpgsqlConnection runner, NpgsqlConnection other)
    {
        long goal = await other.QuerySingleAsync<long>("select pg_current_xact_id()::text::bigint + 5000");
        await runner.ExecuteAsync(
            $"do $$ begin while pg_current_xact_id()::text::bigint < {goal} loop commit; end loop; end $$");
    }
}
