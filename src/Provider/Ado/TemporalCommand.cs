using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using TemporalSql.Provider.Ado;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational;

namespace TemporalSql;

/// <summary>A command on a <see cref="TemporalConnection"/>. Its parameters are the driver's own.</summary>
public sealed class TemporalCommand : DbCommand
{
    private readonly DbCommand _driver;
    private DbConnection? _connection;
    private DbTransaction? _transaction;
    private ICommandExecutor? _executor;

    internal TemporalCommand(DbCommand inner, TemporalConnection connection) =>
        (_driver, _connection) = (inner, connection);

    /// <summary>
    /// The driver's command. Taking it sets <see cref="PassThrough"/>, and has the effect of taking
    /// <see cref="TemporalConnection.Inner"/>.
    /// </summary>
    public DbCommand Inner
    {
        get
        {
            Session?.Expose();
            PassThrough = true;
            return _driver;
        }
    }

    /// <summary>
    /// Sends this command as written. A comment holding <c>temporalsql:off</c> in its text does the same.
    /// </summary>
    public bool PassThrough { get; set; }

    /// <inheritdoc />
    [AllowNull]
    public override string CommandText { get => _driver.CommandText; set => _driver.CommandText = value; }

    /// <inheritdoc />
    public override int CommandTimeout { get => _driver.CommandTimeout; set => _driver.CommandTimeout = value; }

    /// <inheritdoc />
    public override CommandType CommandType { get => _driver.CommandType; set => _driver.CommandType = value; }

    /// <inheritdoc />
    public override bool DesignTimeVisible
    {
        get => _driver.DesignTimeVisible;
        set => _driver.DesignTimeVisible = value;
    }

    /// <inheritdoc />
    public override UpdateRowSource UpdatedRowSource
    {
        get => _driver.UpdatedRowSource;
        set => _driver.UpdatedRowSource = value;
    }

    /// <inheritdoc />
    protected override DbParameterCollection DbParameterCollection => _driver.Parameters;

    /// <inheritdoc />
    protected override DbConnection? DbConnection
    {
        get => _connection;
        set
        {
            _driver.Connection = (value as TemporalConnection)?.Driver ?? value;
            _connection = value;
        }
    }

    /// <inheritdoc />
    protected override DbTransaction? DbTransaction
    {
        get => _driver.Transaction is null ? null : _transaction;
        set
        {
            _driver.Transaction = TemporalTransaction.Unwrap(value);
            _transaction = value;
        }
    }

    internal bool ExplainsOnly { get; init; }

    private Session? Session => (_connection as TemporalConnection)?.Session;

    /// <inheritdoc />
    public override void Cancel()
    {
        _executor?.Cancel();
        _driver.Cancel();
    }

    /// <inheritdoc />
    public override void Prepare() => _driver.Prepare();

    /// <inheritdoc />
    public override Task PrepareAsync(CancellationToken cancellationToken = default) =>
        _driver.PrepareAsync(cancellationToken);

    /// <summary>Says what would be done with this command, or why it would be left alone. It is not run.</summary>
    public Task<StatementPlan> ExplainAsync(CancellationToken cancellationToken = default) =>
        Session is { } session && !PassThrough
            ? session.Router.ExplainAsync(session, _driver, cancellationToken)
            : Task.FromResult(new StatementPlan(
                StatementRoute.AsWritten,
                PassThrough
                    ? new(ReasonCode.OptedOut, "the command's PassThrough is set")
                    : new(ReasonCode.UnsupportedConnection, "its connection is not TemporalSql's")));

    /// <inheritdoc />
    public override int ExecuteNonQuery()
    {
        using WriteNotifier notifier = new(Begin(CommandBehavior.Default));
        return _executor is null
            ? _driver.ExecuteNonQuery()
            : ResultAdapter.ExecuteNonQueryAsync(_executor, async: false, default).Completed();
    }

    /// <inheritdoc />
    public override Task<int> ExecuteNonQueryAsync(CancellationToken cancellationToken) =>
        new WriteNotifier(Begin(CommandBehavior.Default)).NotifyAfterAsync(_executor is null
            ? _driver.ExecuteNonQueryAsync(cancellationToken)
            : ResultAdapter.ExecuteNonQueryAsync(_executor, async: true, cancellationToken));

    /// <inheritdoc />
    public override object? ExecuteScalar()
    {
        using WriteNotifier notifier = new(Begin(CommandBehavior.Default));
        return _executor is null
            ? _driver.ExecuteScalar()
            : ResultAdapter.ExecuteScalarAsync(_executor, async: false, default).Completed();
    }

    /// <inheritdoc />
    public override Task<object?> ExecuteScalarAsync(CancellationToken cancellationToken)
    {
        async Task<object?> PlanAsync() => await ExplainAsync(cancellationToken).ConfigureAwait(false);
        return ExplainsOnly
            ? PlanAsync()
            : new WriteNotifier(Begin(CommandBehavior.Default)).NotifyAfterAsync(_executor is null
                ? _driver.ExecuteScalarAsync(cancellationToken)
                : ResultAdapter.ExecuteScalarAsync(_executor, async: true, cancellationToken));
    }

    /// <inheritdoc />
    public override async ValueTask DisposeAsync()
    {
        await _driver.DisposeAsync().ConfigureAwait(false);
        await base.DisposeAsync().ConfigureAwait(false);
    }

    /// <inheritdoc />
    protected override DbParameter CreateDbParameter() => _driver.CreateParameter();

    /// <inheritdoc />
    protected override DbDataReader ExecuteDbDataReader(CommandBehavior behavior) =>
        ResultAdapter.ExecuteReaderAsync(Begin(behavior), _executor, new(_driver), behavior, async: false, default)
            .Completed();

    /// <inheritdoc />
    protected override Task<DbDataReader> ExecuteDbDataReaderAsync(
        CommandBehavior behavior, CancellationToken cancellationToken) =>
        ResultAdapter.ExecuteReaderAsync(
            Begin(behavior), _executor, new(_driver), behavior, async: true, cancellationToken).AsTask();

    /// <inheritdoc />
    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _driver.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>
    /// Looks the text up and creates an executor if it may be rewritten. Returns the session if the statement may
    /// write.
    /// </summary>
    private Session? Begin(CommandBehavior behavior)
    {
        Session? session = Session;
        KnownStatement? statement = session?.Begin(_driver.CommandText, _driver.CommandType);
        _executor = statement is null || PassThrough
            ? null
            : session!.Router.CreateExecutor(session, _driver, statement, behavior);
        return statement is { Parsed.IsPure: true } ? null : session;
    }
}
