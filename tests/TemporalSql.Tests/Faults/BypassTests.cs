using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Faults;

/// <summary>
/// Writes that ordinary statement triggers do not see. Those that reach a partition are in PartitionTests.
/// </summary>
public sealed class BypassTests(Clusters clusters) : ClusterTest(clusters)
{
    [Fact]
    public async Task Writes_InReplicaMode()
    {
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        TemporalDataSource db = await CachedAsync(database.Owner);
        await WriteAsync($"{database.Admin};Options=-c session_replication_role=replica", 40);
        await Workload.RequireNothingLostAsync(sql);
        await AssertFollowedAsync(sql, db);
        await AssertSoundAsync(sql);

        await (await ConnectAsync(database.Admin))
            .ExecuteAsync("set session_replication_role = replica; truncate bookings; "
            + "insert into bookings values (1, 2, null, 0, 3)");
        await AssertReloadedAsync(sql, db);
        await AssertSoundAsync(sql);
    }

    [Fact]
    public async Task Writes_ByLogicalReplication()
    {
        Database publisher = await BookingsAsync(Clusters.Second);
        Database subscriber = await BookingsAsync();
        (NpgsqlConnection from, NpgsqlConnection sql) =
            (await ConnectAsync(publisher.Admin), await ConnectAsync(subscriber.Admin));
        await sql.ExecuteAsync("truncate bookings, progress");
        TemporalDataSource db = await CachedAsync(subscriber.Owner);
        async Task CatchUpAsync()
        {
            const string Digest =
                "select md5(concat((select string_agg(b::text, '' order by id) from bookings b), (select sum(step) "
                + "from progress)))";
            string published = await from.QuerySingleAsync<string>(Digest);
            await EventuallyAsync(async () => await sql.QuerySingleAsync<string>(Digest) == published);
        }

        // The first rows arrive by COPY, and the rest one by one.
        NpgsqlConnectionStringBuilder source = new(publisher.Admin);
        await from.ExecuteAsync("create publication everything for table bookings, progress");
        await sql.ExecuteAsync(
            "create subscription everything "
                + $"connection 'host={source.Host} port={source.Port} dbname={source.Database} user={source.Username} "
                + $"password={source.Password}' publication everything");
        await CatchUpAsync();
        await AssertFollowedAsync(sql, db);
        await WriteAsync(publisher.Owner, 40);
        await CatchUpAsync();
        await Workload.RequireNothingLostAsync(sql);
        await AssertFollowedAsync(sql, db);
        await AssertSoundAsync(sql);

        await from.ExecuteAsync("truncate bookings; insert into bookings values (1, 2, null, 0, 3)");
        await CatchUpAsync();
        await AssertReloadedAsync(sql, db);
        await AssertSoundAsync(sql);
        await sql.ExecuteAsync("drop subscription everything");
    }

    [Fact]
    public async Task Writes_WhileTheTriggersAreDisabled()
    {
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        TemporalDataSource db = await CachedAsync(database.Owner);
        await sql.ExecuteAsync("alter table bookings disable trigger user");
        await WriteAsync(database.Owner, 40);
        await Audit.FunctionsAsync(sql);
        await Audit.ProviderAsync(sql, db);

        await sql.ExecuteAsync("alter table bookings enable trigger user");
        await Audit.FunctionsAsync(sql);
        await Audit.ProviderAsync(sql, db);
        Assert.NotNull(await ProblemAsync(sql));

        await sql.ExecuteAsync($"select temporalsql.rebuild('{Name}'); select temporalsql.track_changes('{Name}')");
        Assert.Null(await ProblemAsync(sql));
        await AssertReloadedAsync(sql, db);
        await AssertSoundAsync(sql);
    }
}
