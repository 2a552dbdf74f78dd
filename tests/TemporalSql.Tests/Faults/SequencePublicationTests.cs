using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Faults;

/// <summary>A publication FOR ALL SEQUENCES, which would stop a subscriber that lacks an index's sequences.</summary>
public sealed class SequencePublicationTests(Clusters clusters) : ClusterTest(clusters)
{
    [Fact]
    public async Task Publication_RefusesNewSequencesAndReportsExistingOnes()
    {
        Database database = await InstalledAsync();
        NpgsqlConnection owner = await ConnectAsync(database.Owner), admin = await ConnectAsync(database.Admin);
        Assert.SkipWhen(admin.PostgreSqlVersion.Major < 19, "It needs PostgreSQL 19.");
        await owner.ExecuteAsync("""
            create table t (id int primary key, s int, e int);
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e', name => 'tracked'));
            """);
        await admin.ExecuteAsync("create publication everything for all sequences");

        await owner.ExecuteAsync("select temporalsql.create_index('t', 's', 'e', name => 'plain')");
        string[] calls = ["track_changes('plain')", "create_index('t', 's', 'e', count_summary => true)"];
        foreach (string call in calls)
        {
            await Failure.SaysAsync<PostgresException>(
                () => owner.ExecuteAsync($"select temporalsql.{call}"), "everything", "sequences");
        }

        Assert.Equal(["tracked"], await owner.QueryAsync<string>(
            "select name from temporalsql.status() where problem like '%ALL SEQUENCES%'"));
        await owner.ExecuteAsync("select temporalsql.untrack_changes('tracked')");
        Assert.Empty(await admin.QueryAsync<string>("select sequencename::text from pg_publication_sequences"));
    }
}
