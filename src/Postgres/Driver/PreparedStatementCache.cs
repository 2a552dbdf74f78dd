using System.Data.Common;
using System.Runtime.CompilerServices;
using Npgsql;
using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.Driver;

/// <summary>
/// The statements that TemporalSql has prepared on one physical connection, with least-recently-used eviction. The
/// application's own prepared statements are never touched. Used by one thread at a time, like the connection.
/// </summary>
internal sealed class PreparedStatementCache
{
    // A rewritten statement and its guard are two entries, which take about 270 kB of a backend's memory together.
    private const int MaxStatementCount = 128;

    // A plan's size grows with its text, so long texts are bounded by their total length too.
    private const int MaxTotalLength = 256 * 1024;

    private static readonly ConditionalWeakTable<object, PreparedStatementCache> ByConnector = [];

    private readonly Dictionary<string, Entry> _entries = [];
    private long _useCount;

    /// <summary>Marks the commands of a batch as used. False if one is not prepared on its connection.</summary>
    public static bool TryMarkUsed(NpgsqlBatch batch)
    {
        PreparedStatementCache? cache = Find(batch.Connection!);
        for (int i = 0; i < batch.BatchCommands.Count; i++)
        {
            if (cache?.TryMarkUsed(batch.BatchCommands[i].CommandText) != true)
            {
                return false;
            }
        }

        return true;
    }

    public static async ValueTask PrepareAsync(NpgsqlCommand command, bool async, CancellationToken cancellation)
    {
        PreparedStatementCache cache = GetOrCreate(command.Connection!);
        await cache.AddAsync(command, cache._useCount, async, cancellation).ConfigureAwait(false);
    }

    public static async ValueTask PrepareAsync(NpgsqlBatch batch, bool async, CancellationToken cancellation)
    {
        PreparedStatementCache cache = GetOrCreate(batch.Connection!);
        long previousUse = cache._useCount;

        // One at a time, so that each prepared statement is recorded even if a later one fails.
        foreach (NpgsqlBatchCommand batchCommand in batch.BatchCommands)
        {
            if (!cache.TryMarkUsed(batchCommand.CommandText))
            {
                using NpgsqlCommand command = new(batchCommand.CommandText, batch.Connection);
                command.Parameters.AddRange(CloneParameters(batchCommand.Parameters));
                await cache.AddAsync(command, previousUse, async, cancellation).ConfigureAwait(false);
            }
        }

        await WaitAsync(batch.PrepareAsync(cancellation), async).ConfigureAwait(false);
    }

    /// <summary>Unprepares <paramref name="texts"/>, or all entries if it is null. Unknown texts are ignored.</summary>
    /// <param name="connection">The connection.</param>
    /// <param name="texts">The texts.</param>
    /// <param name="isUnderSavepoint">Whether the caller rolls back afterwards, so that errors can be ignored.</param>
    public static void Remove(DbConnection connection, IEnumerable<string>? texts = null, bool isUnderSavepoint = false)
    {
        if (Find(connection) is { } cache)
        {
            foreach (string text in (texts ?? cache._entries.Keys).ToArray())
            {
                cache.RemoveAsync((Npgsql.NpgsqlConnection)connection, text, isUnderSavepoint, async: false)
                    .Completed();
            }
        }
    }

    private static PreparedStatementCache? Find(DbConnection connection) =>
        NpgsqlInternals.GetConnector(connection) is { } connector
        && ByConnector.TryGetValue(connector, out PreparedStatementCache? cache)
            ? cache
            : null;

    private static PreparedStatementCache GetOrCreate(DbConnection connection) =>
        NpgsqlInternals.GetConnector(connection) is not { } open ? new() : ByConnector.GetValue(open, connector =>
        {
            NpgsqlInternals.RandomizeStatementNames(connector);
            return new();
        });

    private static NpgsqlParameter[] CloneParameters(NpgsqlParameterCollection parameters) =>
        [.. parameters.Select(parameter => parameter.Clone())];

    /// <summary>Only the asynchronous calls can be cancelled. They complete at once for a prepared text.</summary>
    public static Task WaitAsync(Task task, bool async)
    {
        if (!async)
        {
            task.GetAwaiter().GetResult();
        }

        return task;
    }

    private bool TryMarkUsed(string text)
    {
        Entry? entry = _entries.GetValueOrDefault(text);
        entry?.LastUse = ++_useCount;
        return entry is not null;
    }

    /// <summary>Entries used after <paramref name="previousUse"/> belong to the current batch, and stay.</summary>
    private async ValueTask AddAsync(
        NpgsqlCommand command, long previousUse, bool async, CancellationToken cancellation)
    {
        await WaitAsync(command.PrepareAsync(cancellation), async).ConfigureAwait(false);
        if (TryMarkUsed(command.CommandText))
        {
            return;
        }

        _entries[command.CommandText] = new(CloneParameters(command.Parameters)) { LastUse = ++_useCount };
        while ((_entries.Count > MaxStatementCount || _entries.Keys.Sum(text => text.Length) > MaxTotalLength)
            && _entries.MinBy(pair => pair.Value.LastUse) is var (oldestText, oldest) && oldest.LastUse <= previousUse)
        {
            await RemoveAsync(command.Connection!, oldestText, isUnderSavepoint: false, async).ConfigureAwait(false);
        }
    }

    private async ValueTask<bool> RemoveAsync(
        Npgsql.NpgsqlConnection connection, string text, bool isUnderSavepoint, bool async)
    {
        if (!_entries.Remove(text, out Entry? entry))
        {
            return false;
        }

        // Prepare attaches the command to the existing statement, without a round trip.
        using NpgsqlCommand command = new(text, connection);
        command.Parameters.AddRange(entry.Parameters);
        try
        {
            if (async)
            {
                await command.PrepareAsync().ConfigureAwait(false);
                await command.UnprepareAsync().ConfigureAwait(false);
            }
            else
            {
                command.Prepare();
                command.Unprepare();
            }
        }
        catch (PostgresException)
            when (isUnderSavepoint || NpgsqlInternals.GetTransactionState(connection) == TransactionState.None)
        {
            // Npgsql had discarded the statement and prepared it again, which a change to its table made fail.
        }

        return true;
    }

    private sealed class Entry(NpgsqlParameter[] parameters)
    {
        public NpgsqlParameter[] Parameters => parameters;

        public long LastUse { get; set; }
    }
}
