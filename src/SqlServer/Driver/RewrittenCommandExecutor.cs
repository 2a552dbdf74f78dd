using System.Data;
using System.Data.Common;
using System.Xml;
using Microsoft.Data.SqlClient;
using Microsoft.Data.SqlClient.Server;
using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.SqlServer.Driver;

/// <summary>Sends a rewritten text, which only reads, in a copy of the application's command.</summary>
internal static class RewrittenCommandExecutor
{
    // Errors that the text did not cause: a deadlock, a lock timeout, and an aborted batch.
    private static readonly int[] TransientErrors = [1205, 1222, 3980];

    // A cancelled compilation caches no plan, so without this every trial would time out. Chosen, not measured.
    private static readonly TimeSpan CompilationAllowance = TimeSpan.FromMilliseconds(250);

    /// <summary>Why a copy would not do what the command does; null if it would.</summary>
    public static string? GetUnsupportedReason(DriverCall call) => call.Command is not SqlCommand command
        ? "batches are not narrowed on SQL Server"
        : command.Notification is not null ? "it asks for a query notification"
        : command.Parameters.Cast<SqlParameter>().Any(IsStreamed) ? "a parameter's value can be read only once"
        : null;

    /// <summary>A clone lacks the settings that are copied here.</summary>
    public static SqlCommand CloneCommand(RewrittenCall call)
    {
        SqlCommand original = (SqlCommand)call.Original.Command!, copy = original.Clone();
        copy.RetryLogicProvider = original.RetryLogicProvider;
        copy.EnableOptimizedParameterBinding = original.EnableOptimizedParameterBinding;
        (copy.CommandText, call.Cancel) = (call.Command.Statements[0].Text, copy.Cancel);
        return copy;
    }

    /// <inheritdoc cref="IStatementDialect.TryExecuteAsync"/>
    public static async ValueTask<DbDataReader?> TryExecuteAsync(
        RewrittenCall call, bool async, CancellationToken cancellation)
    {
        try
        {
            // The copy is not disposed: it holds nothing, and its reader outlives this call.
            return await new DriverCall(CloneCommand(call))
                .ExecuteAsync(call.Behavior, async, cancellation)
                .ConfigureAwait(false);
        }
        catch (SqlException error) when (IsStatementError(error, call.Original))
        {
            // If the application's own text is at fault, running it next raises its error.
            call.Refusal = error.Message;
            return null;
        }
    }

    /// <inheritdoc cref="IStatementDialect.ExecuteTrialAsync"/>
    public static async ValueTask<bool> ExecuteTrialAsync(
        RewrittenCall call, TimeSpan timeout, bool async, CancellationToken cancellation)
    {
        using SqlCommand command = CloneCommand(call);
        using InternalCommandTimeout internalTimeout = new(call.Original, cancellation);
        using CancellationTokenSource trialTimeout =
            CancellationTokenSource.CreateLinkedTokenSource(internalTimeout.Token);
        using CancellationTokenRegistration registration = command.RegisterCancellation(trialTimeout.Token);
        trialTimeout.CancelAfter(timeout + CompilationAllowance);
        try
        {
            DbDataReader reader = await new DriverCall(command)
                .ExecuteAsync(CommandBehavior.Default, async, cancellation)
                .ConfigureAwait(false);
            await using (reader.Disposing(async))
            {
                await reader.SkipToEndAsync(async, cancellation).ConfigureAwait(false);
            }

            return !trialTimeout.IsCancellationRequested;
        }
        catch (Exception error) when (error is SqlException or InvalidOperationException
            && trialTimeout.IsCancellationRequested && !cancellation.IsCancellationRequested
            && call.Original.Connection.State == ConnectionState.Open)
        {
            return false;
        }
        catch (SqlException error) when (IsStatementError(error, call.Original))
        {
            call.Refusal = error.Message;
            return false;
        }
    }

    private static bool IsStreamed(SqlParameter parameter) =>
        parameter.Value is TextReader or XmlReader or DbDataReader or IEnumerable<SqlDataRecord>;

    /// <summary>Classes past 16 are server failures, and numbers up to zero the driver's.</summary>
    private static bool IsStatementError(SqlException error, DriverCall call) =>
        error is { Class: <= 16, Number: > 0 } && !TransientErrors.Contains(error.Number)
        && call.Connection.State == ConnectionState.Open;
}
