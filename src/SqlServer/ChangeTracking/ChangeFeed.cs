using System.Data;
using System.Data.Common;
using Microsoft.Data.SqlClient;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.ChangeTracking;

/// <summary>The Change Tracking state of a table at one read.</summary>
/// <param name="Version">The version of the last visible commit; null if Change Tracking is off.</param>
/// <param name="MinValid">The oldest version from which the table's changes are still all known.</param>
/// <param name="Fingerprint">
/// Changes with the table's definition, its tracking, the reader's rights, the index, and the server's start.
/// </param>
internal sealed record ChangeTrackingState(long? Version, long? MinValid, string Fingerprint)
{
    /// <summary>Why the changes since a previous state may be incomplete; otherwise null.</summary>
    public string? GetReloadReason(ChangeTrackingState previous) =>
        Version is null || MinValid is null ? "Change Tracking was turned off"
        : Fingerprint != previous.Fingerprint ? "the table, its index or its grants changed, or the server restarted"
        : Version < previous.Version
            ? $"server version {Version} precedes the cache's {previous.Version} (restore)"
        : previous.Version < MinValid
            ? $"version {previous.Version} precedes the minimum valid version {MinValid}"
        : null;
}

/// <summary>
/// Follows a table through Change Tracking. Versions are given at commit, so a transaction that stays open delays
/// nothing and is not missed. Each read is one round trip and one snapshot transaction.
/// </summary>
internal sealed class ChangeFeed(IndexDefinition index) : IChangeFeed
{
    // A batch is held whole in memory before it is applied. Past this many keys the cache reloads instead.
    private const int MaxChangedKeys = 250_000;

    // Trades how soon a load notices cancellation or a full budget against the cost of asking.
    private const int RowsPerProgressReport = 8192;

    // The table or a column is gone, a right was revoked, tracking or snapshot isolation was turned off, or the
    // database is now a secondary replica.
    private static readonly int[] PermanentErrors = [207, 208, 229, 230, 3952, 22105, 22117];

    private readonly string _pollSql = GetPollSql(index);
    private ChangeTrackingState _lastState = new(0, 0, "");

    public static string GetPollSql(IndexDefinition index)
    {
        string[] key = [.. index.Key.Select(column => Sql.Quote(column.Name))];
        return WrapInSnapshot(index, $"""
            select top ({MaxChangedKeys + 1})
                {WireFormat.GetSelectList(index.Key, "c")}, iif(t.{key[0]} is null, 0, 1),
                {WireFormat.GetSelectList(index.CachedColumns)}
            from changetable(changes {Sql.Table(index)}, @since) c
            left join {Sql.Table(index)} t on {string.Join(" and ", key.Select(name => $"t.{name} = c.{name}"))}
            where @now > @since
            """);
    }

    public static string GetLoadSql(IndexDefinition index)
    {
        string end = $"t.{Sql.Quote(index.End.Name)}";
        return WrapInSnapshot(index, $"""
            select {WireFormat.GetSelectList(index.CachedColumns)} from {Sql.Table(index)} t
            where {end} is null or {WireFormat.GetOrdinalSql(end, index.End.Kind)} >= @since
            """);
    }

    /// <summary>Reads the rows that end from the floor on, and starts the feed at that very state.</summary>
    public async Task<RowBlock> LoadAsync(
        DbConnection connection, long floor, Action<RowBlock> progress, CancellationToken cancellation)
    {
        RowBlock rows = RowBlock.CreateWithBounds(index.CachedColumns);
        using SqlCommand command = CreateCommand(connection, GetLoadSql(index), floor);
        command.CommandTimeout = 0;

        // Synchronous reads are the quickest, so they get a thread of their own.
        ChangeTrackingState loaded = await Task.Factory.StartNew(
            () => ExecuteAsync(command, async: false, reader =>
            {
                WireFormat.ReadRow(reader, 0, rows.Columns);
                if (rows.Count % RowsPerProgressReport == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    progress(rows);
                }
            }, cancellation).Completed(),
            cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default).ConfigureAwait(false);
        _lastState =
            loaded.GetReloadReason(loaded) is { } reason ? throw new CacheUnavailableException(reason) : loaded;
        return rows;
    }

    public async ValueTask<ChangeBatch?> ReadAsync(DbConnection connection, bool async, CancellationToken cancellation)
    {
        ChangeBatch? batch = null;
        using SqlCommand command = CreateCommand(connection, _pollSql, _lastState.Version!.Value);
        ChangeTrackingState now = await ExecuteAsync(command, async, reader =>
        {
            batch ??= new(RowBlock.Create(index.Key), RowBlock.CreateWithBounds(index.CachedColumns));
            if (batch.TouchedKeys.Count >= MaxChangedKeys)
            {
                throw new CacheUnavailableException($"more than {MaxChangedKeys} keys changed since the last poll");
            }

            WireFormat.ReadRow(reader, 0, batch.TouchedKeys.Columns);
            if (reader.GetInt32(index.Key.Count) == 1)
            {
                WireFormat.ReadRow(reader, index.Key.Count + 1, batch.CurrentRows.Columns);
            }
        }, cancellation).ConfigureAwait(false);
        _lastState = now.GetReloadReason(_lastState) is { } reason ? throw new CacheUnavailableException(reason) : now;
        return batch;
    }

    /// <summary>SQL for the table's modify_date, or for NULL if the hash of its column list is sufficient.</summary>
    /// <remarks>
    /// Index maintenance changes modify_date, so it is read only if necessary. The index's view is schema-bound to the
    /// key, bounds, partition and value columns, and the view of its slots to the type and weight columns. Those cannot
    /// be altered. Any other can be altered and altered back, which converts its values and leaves the list equal.
    /// </remarks>
    private static string GetModifyDateSql(IndexDefinition index) =>
        index.CachedColumns
            .Except([.. index.Key, .. index.Partition, index.Start, index.End, index.Value])
            .Except(index.HasSlotTables ? [index.Type, index.Weight] : [])
            .Any()
            ? "(select convert(varchar(30), modify_date, 126) from sys.objects where object_id = object_id(@table))"
            : "null";

    // Metadata has no snapshot, so it is read after the rows: a change in between can cause a reload, but cannot be
    // missed. A command with parameters runs in a scope of its own, so the SETs do not outlive it. The session
    // may be the application's, whose limits on rows and text would lose changes. The cache loses any deadlock.
    private static string WrapInSnapshot(IndexDefinition index, string rows) => $"""
        set xact_abort on;
        set rowcount 0;
        set textsize 2147483647;
        set deadlock_priority low;
        set transaction isolation level snapshot;
        begin transaction;
        declare @now bigint = change_tracking_current_version();
        {rows};
        commit;
        set transaction isolation level read committed;
        select @now, change_tracking_min_valid_version(object_id(@table)), concat(
            object_id(@table), ' ', has_perms_by_name(@table, 'OBJECT', 'SELECT'), ' ',
            (select convert(varchar(64), hashbytes('SHA2_256', string_agg(convert(nvarchar(max), concat_ws(
                 N' ', c.column_id, quotename(c.name), c.user_type_id, c.max_length, c.precision, c.scale,
                 c.is_nullable, c.is_masked)), N',') within group (order by c.column_id)), 2)
             from sys.columns c where c.object_id = object_id(@table)), ' ',
            {GetModifyDateSql(index)}, ' ',
            (select c.begin_version from sys.change_tracking_tables c where c.object_id = object_id(@table)), ' ',
            (select i.id from temporalsql.indexes i with (forceseek)
             where i.schema_name = @schema and i.name = @name), ' ',
            (select convert(varchar(30), d.create_date, 126) from sys.databases d where d.name = N'tempdb'));
        """;

    private static async ValueTask<ChangeTrackingState> ExecuteAsync(
        SqlCommand command, bool async, Action<DbDataReader> row, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            using CancellationTokenRegistration registration = command.RegisterCancellation(cancellation);
            DbDataReader reader = async
                ? await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false)
                : command.ExecuteReader();
            await using (reader.Disposing(async))
            {
                try
                {
                    while (await reader.ReadAsync(async, cancellation).ConfigureAwait(false))
                    {
                        row(reader);
                    }
                }
                catch (Exception error) when (error is CacheUnavailableException or OperationCanceledException)
                {
                    // Otherwise disposing would read the rest of the table.
                    command.Cancel();
                    throw;
                }

                await reader.NextResultAsync(async, cancellation).ConfigureAwait(false);
                await reader.ReadAsync(async, cancellation).ConfigureAwait(false);
                return new(reader[0] as long?, reader[1] as long?, reader.GetString(2));
            }
        }
        catch (Exception error) when (error is SqlException or InvalidOperationException
            && cancellation.IsCancellationRequested)
        {
            // SqlClient reports a cancellation as a failure.
            throw new OperationCanceledException(error.Message, error, cancellation);
        }
        catch (SqlException error) when (PermanentErrors.Contains(error.Number))
        {
            throw new CacheUnavailableException(error.Message);
        }
        finally
        {
            // XACT_ABORT does not cover errors in compiling, and the connection may be the application's.
            if (command.Connection.State == ConnectionState.Open
                && SqlClientAccessor.GetTransactionState(command.Connection) != TransactionState.None)
            {
                using SqlCommand rollback = new("if @@trancount > 0 rollback", command.Connection);
                _ = async
                    ? await rollback.ExecuteNonQueryAsync(CancellationToken.None).ConfigureAwait(false)
                    : rollback.ExecuteNonQuery();
            }
        }
    }

    private SqlCommand CreateCommand(DbConnection connection, string sql, long since) =>
        SqlClientAccessor.CreateCommand(
            connection, sql, ("@since", since), ("@table", Sql.Table(index)), ("@schema", index.Schema),
            ("@name", index.Name));
}
