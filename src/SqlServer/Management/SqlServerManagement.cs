using System.Data.Common;
using Microsoft.Data.SqlClient;
using Microsoft.Extensions.Logging;
using TemporalSql.Relational.Dialects;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.Management;

/// <summary>Manages indexes on SQL Server, where a build is one transaction and has no further steps.</summary>
internal sealed partial class SqlServerManagement(ILogger logger) : IManagementDialect
{
    /// <summary>The procedures run under the session's own lock timeout, and may be in its transaction.</summary>
    public bool IsLockFailure(DbConnection connection, Exception error) => false;

    public Task InstallAsync(DbConnection connection, CancellationToken cancellation) =>
        ProcedureExecutor.ExecuteAsync(connection, Scripts.Install, [], cancellation);

    public Task UninstallAsync(DbConnection connection, CancellationToken cancellation) =>
        ProcedureExecutor.ExecuteAsync(connection, Scripts.Uninstall, [], cancellation);

    /// <summary>The notices of <c>create_index</c> about its requirements on writers are logged as warnings.</summary>
    public async Task<IndexName> BeginCreateAsync(
        DbConnection connection, IndexArguments index, CancellationToken cancellation)
    {
        if (index.End is null || index.CountSummary)
        {
            throw new ArgumentException(index.End is null
                ? $"Column \"{index.Start}\" has no end column. Name one: SQL Server has no range type, and start-only "
                    + "indexes need PostgreSQL."
                : "SQL Server's indexes keep no count summary. Leave CountSummary off.");
        }

        CreateIndexCall call = new(index);
        using SqlCommand command = SqlClientAccessor.CreateCommand(connection, call.CommandText, call.Parameters);
        command.CommandTimeout = 0;
        command.Connection.InfoMessage += (_, notice) => LogNotice(logger, notice.Message);

        using SqlDataReader reader = await ProcedureExecutor
            .RequireInstalledAsync(connection, command.ExecuteReaderAsync(cancellation)).ConfigureAwait(false);
        await reader.ReadAsync(cancellation).ConfigureAwait(false);
        IndexName name = new(reader.GetString(0), Sql.Qualify(reader.GetString(1), reader.GetString(0)));

        // The commit follows the row, and disposing the reader would swallow its error.
        await reader.NextResultAsync(cancellation).ConfigureAwait(false);
        return name;
    }

    public Task BeginRebuildAsync(
        DbConnection connection, string name, string layout, CancellationToken cancellation) =>
        ProcedureExecutor.ExecuteAsync(
            connection,
            "exec temporalsql.rebuild @name, @layout",
            [("@name", name), ("@layout", layout)],
            cancellation);

    /// <summary>The retention of Change Tracking is a setting of the database.</summary>
    public Task TrackChangesAsync(
        DbConnection connection, string name, TimeSpan? retention, CancellationToken cancellation) =>
        ProcedureExecutor.ExecuteAsync(
            connection, "exec temporalsql.track_changes @name", [("@name", name)], cancellation);

    public Task DropAsync(DbConnection connection, string name, CancellationToken cancellation) =>
        ProcedureExecutor.ExecuteAsync(
            connection, "exec temporalsql.drop_index @name", [("@name", name)], cancellation);

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Notice}")]
    private static partial void LogNotice(ILogger logger, string notice);
}
