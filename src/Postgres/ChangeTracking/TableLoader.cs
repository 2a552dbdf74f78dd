using System.Data;
using System.Data.Common;
using Npgsql;
using TemporalSql.Postgres.Catalog;
using TemporalSql.Postgres.Driver;
using TemporalSql.Provider.Management;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.ChangeTracking;

/// <summary>Reads a table by binary COPY, in the snapshot that its change feed starts from.</summary>
internal static class TableLoader
{
    // Often enough that a load over budget stops within about a megabyte, and seldom enough to cost nothing.
    private const int ProgressRowInterval = 8192;

    public static Task<LoadedTable> LoadAsync(
        DbConnection connection, LoadRequest request, InternalStatementExecutor executor,
        CancellationToken cancellation) =>
        LockRetryPolicy.ForReads.ExecuteAsync(
            () => LoadOnceAsync(connection, request, executor, cancellation),
            LockTimeoutReader.IsLockTimeout,
            cancellation);

    private static async Task<LoadedTable> LoadOnceAsync(
        DbConnection connection, LoadRequest request, InternalStatementExecutor executor,
        CancellationToken cancellation)
    {
        string table = Sql.Table(await DescribeAsync(connection, request, cancellation).ConfigureAwait(false));
        StandbyPosition before = await StandbyPosition
            .ReadAsync(connection, TransactionSnapshot.None, executor, async: true, cancellation).ConfigureAwait(false);
        using DbTransaction transaction =
            await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation).ConfigureAwait(false);

        // The lock comes before the snapshot: a TRUNCATE or rewrite between the two would show an empty table.
        string[] opening =
        [
            $"set local lock_timeout = {LockRetryPolicy.LockTimeoutMilliseconds}",
            $"lock table {table} in access share mode",
        ];
        foreach (string sql in opening)
        {
            using DbCommand command = connection.CreateCommand();
            command.CommandText = sql;
            await command.ExecuteNonQueryAsync(cancellation).ConfigureAwait(false);
        }

        IndexDefinition index = await DescribeAsync(connection, request, cancellation).ConfigureAwait(false);
        if (Sql.Table(index) != table)
        {
            throw new CacheUnavailableException("the index moved to another table while it was loading");
        }

        ChangeFeed feed =
            await ChangeFeed.StartAsync(connection, index, before, executor, cancellation).ConfigureAwait(false);
        long floor = request.Floor(index);

        // Synchronous reads are the quickest, so they get a thread of their own.
        RowBlock rows = await Task.Factory.StartNew(
            () => CopyRows((Npgsql.NpgsqlConnection)connection, index, floor, request.Progress, cancellation),
            cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default).ConfigureAwait(false);
        await transaction.CommitAsync(cancellation).ConfigureAwait(false);
        return new LoadedTable(index, rows, floor, feed);
    }

    /// <exception cref="CacheUnavailableException">The table cannot be cached as asked.</exception>
    private static async Task<IndexDefinition> DescribeAsync(
        DbConnection connection, LoadRequest request, CancellationToken cancellation)
    {
        IndexDefinition index =
            await IndexDefinitionReader.ReadAsync(connection, request.Name, cancellation).ConfigureAwait(false);
        ColumnDefinition Find(string name) => index.Columns.FirstOrDefault(column => column.Name == name)
            ?? throw new CacheUnavailableException($"table \"{index.Table}\" has no column \"{name}\" to cache. "
                + $"Its columns are {string.Join(", ", index.Columns.Select(column => column.Name))}.");

        return index.CacheObstacle is null
            ? index with { Extra = [.. request.Columns.Select(Find)] }
            : throw new CacheUnavailableException(index.CacheObstacle);
    }

    private static RowBlock CopyRows(
        Npgsql.NpgsqlConnection connection, IndexDefinition index, long floor, Action<RowBlock> progress,
        CancellationToken cancellation)
    {
        // COPY takes no parameters; the floor is a number of our own making.
        string end = Sql.Column(index.End);
        string recent = floor == long.MinValue
            ? ""
            : FormattableString.Invariant($" and ({end} is null or temporalsql._ordinal({end}) >= {floor})");
        RowBlock rows = RowBlock.CreateWithBounds(index.CachedColumns);
        using NpgsqlBinaryExporter copy = connection.BeginBinaryExport($"""
            copy (select {Sql.Columns(index.CachedColumns)} from {Sql.Table(index)} t
                  where {Sql.HasPeriod(index)}{recent}) to stdout (format binary)
            """);
        try
        {
            while (copy.StartRow() >= 0)
            {
                WireFormat.ReadRow(copy, rows.Columns);
                if (rows.Count % ProgressRowInterval == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    progress(rows);
                }
            }
        }
        catch (Exception error) when (error is CacheUnavailableException or OperationCanceledException)
        {
            // Otherwise disposing would read the rest of the table.
            copy.Cancel();
            throw;
        }

        return rows;
    }
}
