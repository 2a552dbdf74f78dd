using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using TemporalSql.EntityFrameworkCore.Migrations;
using TemporalSql.Provider;
using TemporalSql.Provider.Ado;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational;

namespace TemporalSql.EntityFrameworkCore;

/// <summary>
/// Routes EF Core's commands. Its provider casts connections, parameters and readers to the driver's types,
/// so they cannot be wrapped; an interceptor leaves them be and supplies only the answer.
/// </summary>
internal sealed class TemporalInterceptor(EngineChoice engines) : DbCommandInterceptor, IDbTransactionInterceptor
{
    // Contexts with different options may take turns on one connection, which then has a session for each engine.
    private static readonly ConditionalWeakTable<DbConnection, List<Session>> Sessions = [];

    public EngineChoice Engines => engines;

    public override InterceptionResult<DbDataReader> ReaderExecuting(
        DbCommand command, CommandEventData eventData, InterceptionResult<DbDataReader> result) =>
        ReaderAsync(command, eventData, result, async: false, default).Completed();

    public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<DbDataReader> result,
        CancellationToken cancellationToken = default) =>
        ReaderAsync(command, eventData, result, async: true, cancellationToken);

    public override InterceptionResult<int> NonQueryExecuting(
        DbCommand command, CommandEventData eventData, InterceptionResult<int> result) =>
        NonQueryAsync(command, eventData, result, async: false, default).Completed();

    public override ValueTask<InterceptionResult<int>> NonQueryExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<int> result,
        CancellationToken cancellationToken = default) =>
        NonQueryAsync(command, eventData, result, async: true, cancellationToken);

    public override InterceptionResult DataReaderDisposing(
        DbCommand command, DataReaderDisposingEventData eventData, InterceptionResult result) =>
        Ended(command, BegunOn(command, eventData.Context), result);

    public override int NonQueryExecuted(DbCommand command, CommandExecutedEventData eventData, int result) =>
        Ended(command, eventData, result);

    public override ValueTask<int> NonQueryExecutedAsync(
        DbCommand command,
        CommandExecutedEventData eventData,
        int result,
        CancellationToken cancellationToken = default) =>
        new(Ended(command, eventData, result));

    public override object? ScalarExecuted(DbCommand command, CommandExecutedEventData eventData, object? result) =>
        Ended(command, eventData, result);

    public override ValueTask<object?> ScalarExecutedAsync(
        DbCommand command,
        CommandExecutedEventData eventData,
        object? result,
        CancellationToken cancellationToken = default) =>
        new(Ended(command, eventData, result));

    public override void CommandFailed(DbCommand command, CommandErrorEventData eventData) =>
        Ended(command, eventData, 0);

    public override Task CommandFailedAsync(
        DbCommand command, CommandErrorEventData eventData, CancellationToken cancellationToken = default) =>
        Ended(command, eventData, Task.CompletedTask);

    public void TransactionCommitted(DbTransaction transaction, TransactionEndEventData eventData) =>
        SessionOf(eventData.Context?.Database.GetDbConnection(), eventData.Context)?.MayHaveWritten();

    public Task TransactionCommittedAsync(
        DbTransaction transaction, TransactionEndEventData eventData, CancellationToken cancellationToken = default)
    {
        TransactionCommitted(transaction, eventData);
        return Task.CompletedTask;
    }

    /// <summary>Null for another database's connection, such as a test's SQLite, which is left alone.</summary>
    public Session? SessionOf(DbConnection? connection, DbContext? context)
    {
        if (connection is null || context is null
            || Drivers.For(context.Database.ProviderName) is not { } driver
            || driver.GetDataSource(connection) is not { } pool)
        {
            return null;
        }

        Engine engine = engines.On(pool, driver, context);
        List<Session> sessions = Sessions.GetValue(connection, _ => []);
        if (sessions.Find(each => each.Router == engine.Router) is { } known)
        {
            return known;
        }

        // The application and other interceptors can use the connection unseen, so the server is asked about it.
        Session session = engine.CreateSession(connection);
        session.MarkExternal();
        session.StateChanged();
        connection.StateChange += (_, _) => session.StateChanged();
        sessions.Add(session);
        return session;
    }

    /// <summary>Why the context's commands are left alone; null if they are not.</summary>
    public string? ObstacleIn(DbContext context)
    {
        // With a service provider of the application's own, the order of interceptors is not ours to set.
        IEnumerable<IInterceptor> added = LastInterceptor.AddedTo(context.GetService<IDbContextOptions>());
        bool wasAddedLast = added.OfType<IDbCommandInterceptor>().LastOrDefault() == this;
        return wasAddedLast || context.GetService<IInterceptors>() is LastInterceptor
            ? null
            : "another interceptor comes after TemporalSql's, and may change the command; call UseTemporalSql last";
    }

    private async ValueTask<InterceptionResult<DbDataReader>> ReaderAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<DbDataReader> result,
        bool async,
        CancellationToken cancellation)
    {
        if (CreateExecutor(command, eventData, result.HasResult) is not { } executor)
        {
            return result;
        }

        // SQL Server's provider casts the reader to read spatial values, so there a run is timed to its first row.
        DbDataReader reader = await executor.ExecuteAsync(async, cancellation).ConfigureAwait(false);
        if (eventData.Context!.Database.ProviderName == Drivers.SqlServerProvider)
        {
            executor.Timer?.Finish();
            return InterceptionResult<DbDataReader>.SuppressWithResult(reader);
        }

        return InterceptionResult<DbDataReader>.SuppressWithResult(new TemporalDataReader(reader, null, executor));
    }

    private async ValueTask<InterceptionResult<int>> NonQueryAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<int> result,
        bool async,
        CancellationToken cancellation)
    {
        int? count = null;
        if (CreateExecutor(command, eventData, result.HasResult) is { } executor)
        {
            count = await ResultAdapter.ExecuteNonQueryAsync(executor, async, cancellation).ConfigureAwait(false);
        }
        else if (eventData is { CommandSource: CommandSource.Migrations, Context: { } context } && !result.HasResult
            && Drivers.For(context.Database.ProviderName) is { } driver && ObstacleIn(context) is null)
        {
            count = await Refusals.RunAsync(command, driver.Migrations, async, cancellation).ConfigureAwait(false);
        }

        return count is null ? result : InterceptionResult<int>.SuppressWithResult(count.Value);
    }

    /// <summary>
    /// A migration starts no engine: its caches would look for indexes that are yet to come, and for good in the
    /// database from which this one is created.
    /// </summary>
    private Session? SessionOf(DbCommand command, CommandEventData eventData) =>
        eventData.CommandSource == CommandSource.Migrations
            ? BegunOn(command, eventData.Context)
            : SessionOf(command.Connection, eventData.Context);

    /// <summary>Null unless the command's connection has had a session already.</summary>
    private Session? BegunOn(DbCommand command, DbContext? context) =>
        command.Connection is { } used && Sessions.TryGetValue(used, out _) ? SessionOf(used, context) : null;

    /// <summary>SaveChanges reads the driver's own reader, and finds its rows by key in any case.</summary>
    private ICommandExecutor? CreateExecutor(DbCommand command, CommandEventData eventData, bool isAnswered)
    {
        Session? session = SessionOf(command, eventData);
        KnownStatement? statement = session?.Begin(command.CommandText, command.CommandType);
        bool savesOrMigrates = eventData.CommandSource is CommandSource.SaveChanges or CommandSource.Migrations;
        return statement is null || isAnswered || savesOrMigrates || ObstacleIn(eventData.Context!) is not null
            ? null
            : session!.Router.CreateExecutor(session, command, statement, CommandBehavior.Default);
    }

    private T Ended<T>(DbCommand command, CommandEventData eventData, T result) =>
        Ended(command, SessionOf(command, eventData), result);

    private static T Ended<T>(DbCommand command, Session? session, T result)
    {
        if (session is not null
            && session.Begin(command.CommandText, command.CommandType) is not { Parsed.IsPure: true })
        {
            session.MayHaveWritten();
        }

        return result;
    }
}
