using Dapper;
using Npgsql;
using TemporalSql.Soak;

namespace TemporalSql.Tests.Faults;

/// <summary>The soak's checks must be able to fail.</summary>
public sealed class SoakTests(Clusters clusters) : ClusterTest(clusters)
{
    [Fact]
    public async Task Checks_CatchACacheThatMissedChanges()
    {
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        TemporalDataSource db = await CachedAsync($"{database.Owner};Maximum Pool Size=1");
        await using (await db.Inner.OpenConnectionAsync())
        {
            await WriteAsync(database.Owner, 20);

            // As faulty upkeep would, since any other deletion is noticed.
            await sql.ExecuteAsync(
                $"set temporalsql.upkeep = on; delete from {Name}_changes; reset temporalsql.upkeep");
        }

        Checker checker = new(Workload, db, 0);
        await checker.CatchUpAsync(sql);
        await Assert.ThrowsAsync<BrokenPromiseException>(async () =>
        {
            for (int i = 0; i < 200; i++)
            {
                await checker.CheckAsync(sql);
            }
        });
        await Assert.ThrowsAsync<BrokenPromiseException>(() => Audit.ProviderAsync(sql, db));

        await sql.ExecuteAsync("delete from bookings where id = (select min(id) from bookings)");
        await Assert.ThrowsAsync<BrokenPromiseException>(() => Workload.RequireNothingLostAsync(sql));
    }

    [Fact]
    public void Limits_TellASawtoothFromALeak()
    {
        static Sample[] Heap(int leak) =>
            [.. Enumerable.Range(0, 40).Select(i => new Sample(i, i, 8_000_000 + i % 3 * 500_000 + i * leak, 1))];
        Limits.RequireLevelMemory(Heap(0));
        Assert.Throws<BrokenPromiseException>(() => Limits.RequireLevelMemory(Heap(400_000)));

        static LogSample[] Log(int entriesKept, int bytesKept) => [.. Enumerable.Range(0, 300).Select(second =>
            new LogSample(TimeSpan.FromSeconds(second), 400 * second, 1000 * Math.Min(second, entriesKept),
                150_000 * Math.Min(second, bytesKept)))];
        Limits.RequireBoundedLog(Log(10, 20));
        Assert.Throws<BrokenPromiseException>(() => Limits.RequireBoundedLog(Log(300, 300)));
        Assert.Throws<BrokenPromiseException>(() => Limits.RequireBoundedLog(Log(10, 300)));
    }
}
