using Dapper;
using Npgsql;
using TemporalSql.Soak;

namespace TemporalSql.Tests.Faults;

public static class Aging
{
    /// <summary>Makes the change log one retention period older, and prunes it as a writer then would.</summary>
    public static async Task PassRetentionAsync(NpgsqlConnection owner)
    {
        await owner.ExecuteAsync($"""
            update {Workload.Index}_checkpoints set taken_at = taken_at - (select retention from temporalsql.indexes)
            where ctid in (select ctid from {Workload.Index}_checkpoints for update skip locked)
            """);
        await owner.ExecuteAsync("select temporalsql.prune_changes(@Index)", new { Workload.Index });
    }
}
