using Dapper;

namespace TemporalSql.Tests.Caching;

public sealed class TimeProviderTests(Server server) : CacheTest(server)
{
    [Fact]
    public async Task Bounded_AfterMaxAgeOnTheTimeProvider_ChecksForChanges()
    {
        ManualClock clock = new();
        TemporalDataSource db = Wrap(options =>
            options.Cache(Name, Freshness.Bounded(TimeSpan.FromSeconds(4))).TimeProvider = clock);
        await db.WaitForCacheAsync(Name);
        await Sql.ExecuteAsync("insert into t values (4)");

        // Under half the maximum age, so no background poll is due either.
        clock.Seconds = 1;
        Assert.Equal(TimeSpan.FromSeconds(1), db.GetCacheStatus(Name).Age);
        await AssertFollowedAsync(db, 1, 2, 3);

        clock.Seconds = 5;
        await AssertFollowedAsync(db, 1, 2, 3, 4);
    }

    [Fact]
    public async Task Recent_IsMeasuredFromTheTimeProvider()
    {
        await Sql.ExecuteAsync("""
            create table d (id int primary key, s date, e date);
            insert into d select i, date '2001-01-01' + i, date '2001-01-02' + i from generate_series(0, 29) i;
            select temporalsql.track_changes(temporalsql.create_index('d', 's', 'e'));
            """);
        TemporalDataSource db = Wrap(options =>
            options.Cache("d_time", cache => cache.Recent = TimeSpan.FromDays(10)).TimeProvider = new ManualClock());
        await db.WaitForCacheAsync("d_time");

        // The rows that end from January 21 to January 31.
        Assert.Equal(11, db.GetCacheStatus("d_time").Rows);
    }

    private sealed class ManualClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;

        public override DateTimeOffset GetUtcNow() =>
            new DateTimeOffset(2001, 1, 31, 0, 0, 0, default).AddSeconds(Seconds);
    }
}
