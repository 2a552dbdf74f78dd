using System.Data;
using System.Data.Common;
using TemporalSql.Provider.Execution;
using TemporalSql.Relational;

namespace TemporalSql.Provider.Ado;

/// <summary>The three ways to execute a command or a batch, each with the result that the driver would give.</summary>
internal static class ResultAdapter
{
    /// <param name="writer">The session, if the statement may write.</param>
    /// <param name="executor">Null to run it as written.</param>
    /// <param name="call">The driver's command or batch.</param>
    /// <param name="behavior">As the application gave it.</param>
    /// <param name="async">False to finish before returning.</param>
    /// <param name="cancellation">Cancels the statement.</param>
    public static async ValueTask<DbDataReader> ExecuteReaderAsync(
        Session? writer,
        ICommandExecutor? executor,
        DriverCall call,
        CommandBehavior behavior,
        bool async,
        CancellationToken cancellation)
    {
        using WriteNotifier notifier = new(writer);
        if (executor is null)
        {
            DbDataReader asWritten = await call.ExecuteAsync(behavior, async, cancellation).ConfigureAwait(false);
            return new TemporalDataReader(asWritten, writer);
        }

        // An execution may run several statements, so the driver is not told to close the connection after the first.
        bool closesConnection = behavior.HasFlag(CommandBehavior.CloseConnection);
        try
        {
            DbDataReader inner = await executor.ExecuteAsync(async, cancellation).ConfigureAwait(false);
            return new TemporalDataReader(
                inner, writer, executor, ReaderConnectionLink.TryCreate(inner, call.Connection, closesConnection));
        }
        catch when (closesConnection)
        {
            call.Connection.Close();
            throw;
        }
    }

    public static async Task<object?> ExecuteScalarAsync(
        ICommandExecutor executor, bool async, CancellationToken cancellation)
    {
        DbDataReader inner = await executor.ExecuteAsync(async, cancellation).ConfigureAwait(false);
        TemporalDataReader reader = new(inner, null, executor);
        await using (reader.Disposing(async))
        {
            bool hasRow = await reader.ReadAsync(async, cancellation).ConfigureAwait(false);
            return hasRow && reader.FieldCount > 0 ? reader.GetValue(0) : null;
        }
    }

    public static async Task<int> ExecuteNonQueryAsync(
        ICommandExecutor executor, bool async, CancellationToken cancellation)
    {
        DbDataReader inner = await executor.ExecuteAsync(async, cancellation).ConfigureAwait(false);
        TemporalDataReader reader = new(inner, null, executor);
        await using (reader.Disposing(async))
        {
            await reader.SkipToEndAsync(async, cancellation).ConfigureAwait(false);
            return reader.RecordsAffected;
        }
    }
}
