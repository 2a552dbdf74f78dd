using System.Data.Common;
using System.Runtime.CompilerServices;
using Npgsql;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational;

namespace TemporalSql.Postgres.ChangeTracking;

/// <summary>
/// One of a feed's statements. Making its commands takes a good part of a round trip's time, so they are kept for each
/// session on which they are prepared. One caller at a time, outside a transaction.
/// </summary>
/// <param name="sql">The statement.</param>
/// <param name="fingerprint">Its $1.</param>
/// <param name="parts">Its further parameters.</param>
/// <param name="settings">Are sent ahead of it; null if it needs none.</param>
internal sealed class FeedQuery(string sql, string fingerprint, FeedQuery.SnapshotPart[] parts, QuerySettings? settings)
{
    private readonly ConditionalWeakTable<object, NpgsqlBatch> _bySession = [];

    /// <summary>A part of the last <see cref="TransactionSnapshot"/>.</summary>
    public enum SnapshotPart
    {
        Next,
        Open,
        Text,
    }

    public ValueTask<DbDataReader> ExecuteAsync(
        DbConnection connection, TransactionSnapshot lastSnapshot, InternalStatementExecutor executor, bool async,
        CancellationToken cancellation)
    {
        object? session = executor.Prepares ? NpgsqlInternals.GetConnector(connection) : null;
        if (session is null || !_bySession.TryGetValue(session, out NpgsqlBatch? batch))
        {
            batch = Create();
            if (session is not null)
            {
                _bySession.Add(session, batch);
            }
        }

        batch.Connection = (Npgsql.NpgsqlConnection)connection;
        NpgsqlParameterCollection values = batch.BatchCommands[^1].Parameters;
        object[] snapshotValues = [lastSnapshot.Next, lastSnapshot.Open, lastSnapshot.Text];
        for (int i = 0; i < parts.Length; i++)
        {
            values[i + 1].Value = snapshotValues[(int)parts[i]];
        }

        return executor.ExecuteAsync(new DriverCall(batch), async, cancellation);
    }

    private NpgsqlBatch Create()
    {
        NpgsqlParameter[] all = [.. TransactionSnapshot.None.CreateParameters(), new NpgsqlParameter<string>()];
        NpgsqlBatchCommand query = new(sql);
        query.Parameters.Add(new NpgsqlParameter<string> { TypedValue = fingerprint });
        query.Parameters.AddRange(Array.ConvertAll(parts, part => all[(int)part]));
        return settings?.CreateBatch(query) ?? new() { BatchCommands = { query } };
    }
}
