using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Faults;

public sealed class TransactionFaultTests(Clusters clusters) : ClusterTest(clusters)
{
    /// <summary>
    /// The hour is simulated. The only clock that tracking reads is the age of its checkpoints, so they are set back
    /// by the ten minutes of retention, six times.
    /// </summary>
    [Theory]
    [InlineData("commit")]
    [InlineData("rollback")]
    public async Task Transaction_OpenForAnHour(string end)
    {
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        NpgsqlConnection old = await ConnectAsync(database.Owner);
        await sql.ExecuteAsync("insert into bookings select -i, 1000 * i, 1000 * i + 500, i % 4, 2000 "
            + "from generate_series(1, 900) i");
        TemporalDataSource db = await CachedAsync(database.Owner);

        // Any write may happen to prune. This one is made to, and so keeps the insert's entry locked.
        await Aging.PassRetentionAsync(sql);
        await sql.ExecuteAsync($"update {Name}_checkpoints set taken_at = taken_at - interval '10 minutes'");
        Assert.Equal(1, await old.ExecuteScalarAsync<long>($"begin; select temporalsql.prune_changes('{Name}')"));
        await old.ExecuteAsync("update bookings set e = e + 9000, weight = 3000 where id between -600 and -1; "
            + "delete from bookings where id < -800");

        for (int period = 0; period < 6; period++)
        {
            await WriteAsync($"{database.Owner};Options=-c lock_timeout=60s", 10);
            await AssertFollowedAsync(sql, db);
            await Aging.PassRetentionAsync(sql);
        }

        // Only that entry and the last period's are left: 40 commits of at most four statements.
        Assert.InRange(await sql.QuerySingleAsync<long>($"select count(key1) from {Name}_changes"), 41, 161);
        await AssertSoundAsync(sql);
        TemporalDataSource late = await CachedAsync(database.Owner);
        await old.ExecuteAsync(end);
        await AssertFollowedAsync(sql, db);
        await AssertFollowedAsync(sql, late);
        await AssertSoundAsync(sql);
    }

    [Fact]
    public async Task Statement_ChangesAMillionRows()
    {
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        TemporalDataSource db = await CachedAsync(database.Owner);

        Assert.Equal(1_000_000,
            await sql.ExecuteAsync("insert into bookings select -i, i, i + i % 64, i % 4, case when i % 17 = 0 "
            + "then i % 997 end from generate_series(1, 1000000) i"));
        Assert.Equal((1, 0), await sql.QuerySingleAsync<(long, long)>(
            $"select count(*) filter (where pruned is null), count(key1) from {Name}_changes"));
        await sql.ExecuteAsync("analyze bookings");
        await AssertReloadedAsync(sql, db);
        await AssertSoundAsync(sql);
    }
}
