using System.Data.Common;
using Npgsql;

namespace TemporalSql.Soak;

/// <summary>
/// Plays a history into the table. Each transaction records its own step, so a new writer goes on where a dead one
/// stopped.
/// </summary>
public static class Writer
{
    /// <summary>In one transaction of so many, updates and deletes also name a window that holds their rows.</summary>
    internal const int TransactionsPerWindowed = 8;

    private const string Update = """
        update bookings b set (id, s, e, kind, weight) = (u.id, u.s, u.e, u.kind, u.weight)
        from unnest($1, $2, $3, $4, $5, $6) u (id, s, e, kind, weight, was) where b.id = u.was and b.id = any ($6)
        """;

    /// <summary>Calls back after each commit, and stops when told to. Given a wrapper, it writes through it.</summary>
    public static async Task RunAsync(
        Workload workload,
        int writer,
        string connectionString,
        Func<History, ValueTask<bool>> goesOn,
        TemporalDataSource? wrapper = null)
    {
        await using NpgsqlConnection connection =
            new($"{connectionString};Pooling=false;Max Auto Prepare=16;Command Timeout=0");
        await connection.OpenAsync();

        // A dead writer's last commit may still be under way; its lock on the row waits that out.
        await using NpgsqlCommand resume = new("select step from progress where writer = $1 for update", connection)
        {
            Parameters = { new() { Value = writer } },
        };
        History history = new History(workload, writer).AdvanceTo((long)(await resume.ExecuteScalarAsync())!);
        DbConnection target = wrapper?.Wrap(connection) ?? (DbConnection)connection;
        for (bool more = true; more;)
        {
            Transaction next = history.Next();
            await using DbTransaction transaction = await target.BeginTransactionAsync();
            await using DbBatch batch = target.CreateBatch();
            bool windowed = workload.HasStatements && history.Step % TransactionsPerWindowed == 0;
            Array.ForEach(next.Writes, write => Add(batch, write, windowed));
            Add(
                batch,
                "update progress set step = $1 where writer = $2",
                new() { Value = history.Step },
                new() { Value = writer });
            await batch.ExecuteNonQueryAsync();
            await Task.Delay(next.Lingers ? 20 : 0);
            await (next.Commits ? transaction.CommitAsync() : transaction.RollbackAsync());
            more = !next.Commits || await goesOn(history);
        }
    }

    private static void Add(DbBatch batch, Write write, bool windowed)
    {
        if (write.InSavepoint)
        {
            Add(batch, "savepoint part");
        }

        NpgsqlParameter[] Rows() => Workload.Columns(Array.ConvertAll(write.Changes, change => change.After!));
        NpgsqlParameter Keys() => Workload.Column(write.Changes, change => change.Before!.Id);
        (string sql, NpgsqlParameter[] values) = write.Changes[0] switch
        {
            { Before: null } => (Workload.Insert, Rows()),
            { After: null } => ("delete from bookings b where id = any ($1)", [Keys()]),
            _ => (Update, [.. Rows(), Keys()]),
        };
        if (windowed && write.Changes[0].Before is not null)
        {
            // The narrowest that overlaps them all. If the rewriting loses a row, the table leaves its history.
            long to = write.Changes.Max(change => change.Before!.Start + 1) ?? 0;
            long from = write.Changes.Min(change => change.Before!.End - 1) ?? 0;
            sql += $" and (b.s is null or b.s < ${values.Length + 1}) and (b.e is null or b.e > ${values.Length + 2})";
            values = [.. values, new() { Value = to }, new() { Value = from }];
        }

        Add(batch, sql, values);
        if (write.Undone)
        {
            Add(batch, "rollback to part");
        }
    }

    private static void Add(DbBatch batch, string sql, params NpgsqlParameter[] values)
    {
        NpgsqlBatchCommand command = new(sql);
        command.Parameters.AddRange(values);
        batch.BatchCommands.Add(command);
    }
}
