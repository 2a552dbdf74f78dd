using System.Data.Common;
using TemporalSql.Core;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Dialects;

/// <summary>All that differs between databases. Connections passed in are the driver's own, and open.</summary>
internal interface IDialect
{
    IStatementDialect Statements { get; }

    /// <summary>Says that the database has no temporal index, and names the command to run next.</summary>
    string NoIndexMessage { get; }

    IManagementDialect Management { get; }

    /// <summary>All indexes, from the catalog alone; none if TemporalSql is not installed.</summary>
    Task<IReadOnlyList<IndexState>> ListAsync(DbConnection connection, CancellationToken cancellation);

    /// <summary>One index, or with no name all, each with its problem. This may sample their tables.</summary>
    Task<IReadOnlyList<IndexState>> InspectAsync(
        DbConnection connection, string? name, CancellationToken cancellation) =>
        ListAsync(connection, cancellation);

    /// <exception cref="DbException">There is no such index.</exception>
    Task<IndexDefinition> DescribeAsync(DbConnection connection, string name, CancellationToken cancellation);

    /// <summary>Runs a query through the index. Keys come in the form that <see cref="ReadRow"/> takes, and so do the
    /// cached columns that Bounds and TopOverTime ask for. The two top outputs come in rank order.</summary>
    Task<DbDataReader> QueryAsync(
        DbCommand command,
        IndexDefinition index,
        TemporalQuery query,
        bool mayBeInTransaction,
        CancellationToken cancellation);

    /// <summary>Whether an error may be cured by describing the index again and retrying.</summary>
    bool IsStale(DbException error);

    /// <summary>Appends the reader's current fields, from <paramref name="ordinal"/> on, to the columns.</summary>
    void ReadRow(DbDataReader reader, int ordinal, Column[] columns);

    /// <summary>Reads a table's cached columns and starts a feed at that very state.</summary>
    /// <param name="connection">Used only until this returns.</param>
    /// <param name="request">What to read.</param>
    /// <param name="cancellation">Stops the load.</param>
    /// <exception cref="CacheUnavailableException">The table cannot be cached.</exception>
    Task<LoadedTable> LoadAsync(DbConnection connection, LoadRequest request, CancellationToken cancellation);
}
