using System.Data.Common;
using Microsoft.Data.SqlClient;

namespace TemporalSql.SqlServer.Driver;

/// <summary>Calls the installed procedures.</summary>
internal static class ProcedureExecutor
{
    /// <summary>The error that the procedures raise for an index name that they cannot resolve.</summary>
    public const int UnknownIndexError = 50602;

    private const int NoSuchProcedure = 2812;

    /// <summary>Runs a script or a procedure to its end, however long it takes.</summary>
    public static async Task ExecuteAsync(
        DbConnection connection, string sql, (string, object?)[] parameters, CancellationToken cancellation)
    {
        using SqlCommand command = SqlClientAccessor.CreateCommand(connection, sql, parameters);
        command.CommandTimeout = 0;
        await RequireInstalledAsync(connection, command.ExecuteNonQueryAsync(cancellation)).ConfigureAwait(false);
    }

    /// <summary>Awaits a call, and says what to do if the procedure is missing.</summary>
    public static async Task<T> RequireInstalledAsync<T>(DbConnection connection, Task<T> call)
    {
        try
        {
            return await call.ConfigureAwait(false);
        }
        catch (SqlException error) when (error.Number == NoSuchProcedure)
        {
            throw new InvalidOperationException(
                $"TemporalSql is not installed in database \"{connection.Database}\". "
                    + "Call InstallAsync, or run sql/sqlserver/install.sql.",
                error);
        }
    }
}
