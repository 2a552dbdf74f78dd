using System.Data.Common;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Dialects;

/// <summary>Follows one table from a known state. One caller at a time.</summary>
internal interface IChangeFeed
{
    /// <summary>Whether a read fails unless its connection sees the table as the load's did.</summary>
    bool ChecksSession => false;

    /// <summary>
    /// Moves to the table's state at some instant during the call, and returns what differs; null if nothing
    /// does. If it throws, the feed has not moved.
    /// </summary>
    /// <exception cref="CacheUnavailableException">
    /// The difference cannot be known, so the table must be loaded again.
    /// </exception>
    ValueTask<ChangeBatch?> ReadAsync(DbConnection connection, bool async, CancellationToken cancellation);

    /// <summary>Hints that the application may have written, to any table, since the last read.</summary>
    void RecordWrite()
    {
    }
}

/// <param name="TouchedKeys">Keys that were written.</param>
/// <param name="CurrentRows">The rows that now have those keys; a key with none was deleted.</param>
internal sealed record ChangeBatch(RowBlock TouchedKeys, RowBlock CurrentRows);

/// <param name="Name">The index's name.</param>
/// <param name="Columns">Columns to hold beside the key, the bounds and the partition.</param>
/// <param name="Floor">Gives the least end worth holding, or the least long for all rows.</param>
/// <param name="Progress">Called now and then with the rows so far; it may throw to give up.</param>
internal sealed record LoadRequest(
    string Name, IReadOnlyList<string> Columns, Func<IndexDefinition, long> Floor, Action<RowBlock> Progress);

internal sealed record LoadedTable(IndexDefinition Index, RowBlock Rows, long Floor, IChangeFeed Feed);

/// <summary>Says why the database must answer for now.</summary>
internal sealed class CacheUnavailableException(string reason) : Exception(reason)
{
    public bool OverBudget { get; init; }
}
