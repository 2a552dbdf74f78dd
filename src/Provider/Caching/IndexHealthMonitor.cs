using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.Extensions.Logging;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// Logs the database's temporal indexes, or why nothing can be accelerated, once for each change. It also logs indexes
/// in use that need a rebuild. Thread-safe.
/// </summary>
internal sealed class IndexHealthMonitor(DbDataSource source, IDialect dialect, string databaseAddress, ILogger logger)
{
    // An inspection takes a few tenths of a second. It runs when a table is first large enough for its layout to
    // matter, and again each time its row count has doubled.
    private const int MinRowCount = 10_000, GrowthFactor = 2;

    private readonly Lock _lock = new();
    private readonly Dictionary<(long TableId, string IndexName), double> _inspectedRowCounts = [];
    private readonly ConcurrentDictionary<(long TableId, string IndexName), string?> _sideTableProblems = new();
    private string? _lastMessage;

    public bool IsEnabled => logger.IsEnabled(LogLevel.Warning);

    /// <summary>Reads TemporalSql's own catalog only, and none of the indexed tables.</summary>
    public async Task LogIndexesAsync(DbConnection connection, CancellationToken cancellation)
    {
        if (!IsEnabled)
        {
            return;
        }

        IReadOnlyList<IndexState> indexes = await dialect.ListAsync(connection, cancellation).ConfigureAwait(false);
        string names = string.Join(", ", indexes.Select(index => index.Name));
        if ((dialect.Statements.UnsupportedReason ?? (indexes.Count == 0 ? dialect.NoIndexMessage : null))
            is { } reason)
        {
            LogUnavailable(reason, null);
        }
        else if (TrySetLastMessage(names))
        {
            Log.Found(logger, databaseAddress, names);
        }
    }

    /// <summary>Takes a pooled connection for each inspection, so that the application can interleave.</summary>
    public async Task InspectIndexesAsync(IEnumerable<IndexedTable> tables, CancellationToken cancellation)
    {
        foreach (IndexDefinition index in tables.Where(TryBeginInspection).Select(table => table.Index))
        {
            try
            {
                using DbConnection connection = await source.OpenConnectionAsync(cancellation).ConfigureAwait(false);
                if (await dialect.InspectAsync(connection, index.QualifiedName, cancellation)
                    .ConfigureAwait(false) is [{ Problem: { } problem }])
                {
                    Log.NeedsAttention(logger, index.Name, problem, null);
                }
            }
            catch (DbException error)
            {
                Log.NeedsAttention(logger, index.Name, "it could not be inspected", error);
            }
        }
    }

    /// <summary>Logs that queries bypass an index's side tables, once for each change of the reason.</summary>
    public void LogSideTableState(IndexDefinition index)
    {
        string? previous = _sideTableProblems.GetValueOrDefault((index.TableId, index.Name));
        _sideTableProblems[(index.TableId, index.Name)] = index.SideTableObstacle;
        if (index.SideTableObstacle is { } problem && problem != previous)
        {
            Log.SideTablesPassedBy(logger, index.Name, problem);
        }
    }

    public void LogUnavailable(string reason, Exception? error)
    {
        if (TrySetLastMessage(reason))
        {
            Log.CannotWork(logger, databaseAddress, reason, error);
        }
    }

    private bool TryBeginInspection(IndexedTable table)
    {
        (long, string) key = (table.Index.TableId, table.Index.Name);
        lock (_lock)
        {
            double threshold = Math.Max(MinRowCount, GrowthFactor * _inspectedRowCounts.GetValueOrDefault(key));
            if (!IsEnabled || table.Index.SideTableObstacle is not null || table.Sample.TableRows < threshold)
            {
                return false;
            }

            _inspectedRowCounts[key] = table.Sample.TableRows;
            return true;
        }
    }

    private bool TrySetLastMessage(string message) => Interlocked.Exchange(ref _lastMessage, message) != message;
}
