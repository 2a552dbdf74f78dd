using System.Data.Common;
using Npgsql;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;
using static TemporalSql.Postgres.ChangeTracking.FeedSql;

namespace TemporalSql.Postgres.ChangeTracking;

/// <summary>
/// Reads the log entries that the last snapshot could not see. Unlike a sequence high-water mark, that is
/// right when transactions commit out of order, and never waits for one that stays open.
/// </summary>
internal sealed class ChangeFeed : IChangeFeed
{
    private readonly IndexDefinition _index;
    private readonly InternalStatementExecutor _executor;
    private readonly ChangePredictor _predictor = new();
    private readonly FeedSql _sql;
    private readonly string _fingerprint;
    private readonly KeyConstraint _key;
    private TransactionSnapshot _lastSnapshot;
    private bool _onStandby;

    private ChangeFeed(
        IndexDefinition index, InternalStatementExecutor executor, QuerySettings settings, DbDataReader header,
        StandbyPosition before)
    {
        (_index, _executor) = (index, executor);
        _lastSnapshot = before.Snapshot ?? TransactionSnapshot.Parse(header.GetString(0));
        _fingerprint = header.GetString(1);
        _onStandby = before.Snapshot is not null;
        before.RequireSameServer(_fingerprint);
        _key = new(header.GetFieldValue<uint>(2), header.GetBoolean(3));
        _sql = new(index, _fingerprint, _key, settings, _onStandby);
    }

    /// <summary>The fingerprint holds the role and the table's visibility. A standby may be read without it.</summary>
    public bool ChecksSession => !_onStandby;

    /// <summary>Unprepared, planning the log check would take longer than a poll.</summary>
    private bool CanCheckLog => _executor.Prepares && _fingerprint.EndsWith(" glance", StringComparison.Ordinal);

    /// <summary>
    /// Starts at the snapshot of the connection's repeatable-read transaction, or on a standby at the position read
    /// before that began.
    /// </summary>
    public static async Task<ChangeFeed> StartAsync(
        DbConnection connection, IndexDefinition index, StandbyPosition before, InternalStatementExecutor executor,
        CancellationToken cancellation)
    {
        QuerySettings settings = await QuerySettings.ReadAsync(connection, index, cancellation).ConfigureAwait(false);
        using DbCommand command = connection.CreateCommand();
        command.CommandText = BuildStartQuery(index);
        ChangeFeed feed;
        using (DbDataReader header = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false))
        {
            feed = await header.ReadAsync(cancellation).ConfigureAwait(false)
                ? new ChangeFeed(index, executor, settings, header, before)
                : throw new CacheUnavailableException("its triggers missed a write while it was loading");
        }

        command.CommandText = BuildDuplicateKeyQuery(index);
        command.CommandTimeout = 0;
        return feed._key.IsDeferrable && await command.ExecuteScalarAsync(cancellation).ConfigureAwait(false) is true
            ? throw new CacheUnavailableException(
                $"table \"{index.Table}\" has duplicate primary keys, since a deferrable key is not checked while "
                + "triggers are disabled. Delete the duplicates.")
            : feed;
    }

    public async ValueTask<ChangeBatch?> ReadAsync(DbConnection connection, bool async, CancellationToken cancellation)
    {
        try
        {
            if (_onStandby)
            {
                StandbyPosition position = await StandbyPosition
                    .ReadAsync(connection, _lastSnapshot, _executor, async, cancellation).ConfigureAwait(false);
                position.RequireSameServer(_fingerprint);
                _onStandby = position.Snapshot is not null;
                if (position.Snapshot is { } current)
                {
                    return current.Text == _lastSnapshot.Text
                        ? null
                        : await FetchAsync(connection, current, async, cancellation).ConfigureAwait(false);
                }
            }

            // If changes are likely, a check would only add a round trip before the fetch.
            TransactionSnapshot before = _lastSnapshot;
            ChangeBatch? batch = _predictor.ExpectsChanges
                || await MayHaveChangedAsync(connection, async, cancellation).ConfigureAwait(false)
                ? await FetchAsync(connection, null, async, cancellation).ConfigureAwait(false)
                : null;
            _predictor.RecordCheck(foundCommits: _lastSnapshot.Text != before.Text, foundChanges: batch is not null);
            return batch;
        }
        catch (PostgresException error) when (error.SqlState[..2] is "42" or "3F" or "0A" or "22")
        {
            throw new CacheUnavailableException($"its change log cannot be read: {error.MessageText}");
        }
    }

    public void RecordWrite() => _predictor.RecordWrite();

    private static CacheUnavailableException CreateFingerprintError() =>
        new("the table, its log, its triggers or its grants changed, or the server restarted");

    /// <summary>If false, the feed advances to the current snapshot.</summary>
    private async ValueTask<bool> MayHaveChangedAsync(
        DbConnection connection, bool async, CancellationToken cancellation)
    {
        bool checksLog = CanCheckLog && _predictor.ExpectsCommits;
        DbDataReader reader = await (checksLog ? _sql.CheckLog : CanCheckLog ? _sql.CheckSnapshot : _sql.CheckByPoll)
            .ExecuteAsync(connection, _lastSnapshot, _executor, async, cancellation).ConfigureAwait(false);
        string result;
        ulong? newestXid;
        await using (reader.Disposing(async))
        {
            await reader.ReadAsync(async, cancellation).ConfigureAwait(false);
            result = reader.IsDBNull(0) ? throw CreateFingerprintError() : reader.GetString(0);
            newestXid = checksLog && !reader.IsDBNull(1) ? reader.GetFieldValue<ulong>(1) : null;
        }

        if (result.StartsWith('+'))
        {
            return true;
        }

        // No entry can be new if no transaction up to the newest in the log has ended since.
        TransactionSnapshot current = ParseNextSnapshot(result, null);
        bool mayHaveChanged = newestXid is ulong last && !_lastSnapshot.Covers(current with { Next = last + 1 });
        _lastSnapshot = mayHaveChanged ? _lastSnapshot : current;
        return mayHaveChanged;
    }

    /// <summary>Advances to a standby's position, or with none to the statement's own snapshot.</summary>
    private async ValueTask<ChangeBatch?> FetchAsync(
        DbConnection connection, TransactionSnapshot? position, bool async, CancellationToken cancellation)
    {
        ChangeBatch batch = new(RowBlock.Create(_index.Key), RowBlock.CreateWithBounds(_index.CachedColumns));
        TransactionSnapshot? current = null;
        DbDataReader reader = await (CanCheckLog ? _sql.FetchAfterLogCheck : _sql.FetchByPoll)
            .ExecuteAsync(connection, _lastSnapshot, _executor, async, cancellation).ConfigureAwait(false);
        await using (reader.Disposing(async))
        {
            for (int entries = 0; await reader.ReadAsync(async, cancellation).ConfigureAwait(false); entries++)
            {
                switch (entries > MaxKeyCount ? Entry.Everything : (Entry)reader.GetInt32(0))
                {
                    case Entry.Key:
                        WireFormat.ReadRow(reader, 3, batch.TouchedKeys.Columns);
                        if (!reader.IsDBNull(3 + _index.Key.Count))
                        {
                            WireFormat.ReadRow(reader, 4 + _index.Key.Count, batch.CurrentRows.Columns);
                        }

                        break;
                    case Entry.Pruned
                        when !_lastSnapshot.Without(reader.GetString(2))
                            .Covers(TransactionSnapshot.Parse(reader.GetString(1))):
                        throw new CacheUnavailableException("it fell behind the pruning of the change log");
                    case Entry.Everything:
                        throw new CacheUnavailableException(
                            "the table was truncated, its log was emptied, too much of it changed at once, "
                            + "or a key is duplicated");
                    case Entry.Header:
                        current = reader.IsDBNull(2)
                            ? throw new CacheUnavailableException("the table's primary key changed")
                            : ParseNextSnapshot(reader.GetString(1), position);
                        break;
                }
            }
        }

        _lastSnapshot = current ?? throw CreateFingerprintError();
        return batch.TouchedKeys.Count > 0 ? batch : null;
    }

    private TransactionSnapshot ParseNextSnapshot(string text, TransactionSnapshot? position)
    {
        TransactionSnapshot current =
            position ?? (text == _lastSnapshot.Text ? _lastSnapshot : TransactionSnapshot.Parse(text));
        return current.Covers(_lastSnapshot)
            ? current
            : throw new CacheUnavailableException("the server has gone back in time");
    }
}
