using System.Data;
using System.Data.Common;
using TemporalSql.Provider.Ado;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational;

namespace TemporalSql;

/// <summary>A batch on a <see cref="TemporalConnection"/>. Its commands are the driver's own.</summary>
public sealed class TemporalBatch : DbBatch
{
    private readonly DbBatch _driver;
    private DbConnection? _connection;
    private DbTransaction? _transaction;
    private ICommandExecutor? _executor;
    private bool _exposed;

    internal TemporalBatch(DbBatch inner, TemporalConnection connection) =>
        (_driver, _connection) = (inner, connection);

    /// <summary>
    /// The driver's batch. From then on it is sent as written, and taking it has the effect of taking
    /// <see cref="TemporalConnection.Inner"/>.
    /// </summary>
    public DbBatch Inner
    {
        get
        {
            Session?.Expose();
            _exposed = true;
            return _driver;
        }
    }

    /// <inheritdoc />
    public override int Timeout { get => _driver.Timeout; set => _driver.Timeout = value; }

    /// <inheritdoc />
    protected override DbBatchCommandCollection DbBatchCommands => _driver.BatchCommands;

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

    /// <inheritdoc />
    public override int ExecuteNonQuery()
    {
        using WriteNotifier notifier = new(Begin(CommandBehavior.Default));
        return _executor is null
            ? _driver.ExecuteNonQuery()
            : ResultAdapter.ExecuteNonQueryAsync(_executor, async: false, default).Completed();
    }

    /// <inheritdoc />
    public override Task<int> ExecuteNonQueryAsync(CancellationToken cancellationToken = default) =>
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
    public override Task<object?> ExecuteScalarAsync(CancellationToken cancellationToken = default) =>
        new WriteNotifier(Begin(CommandBehavior.Default)).NotifyAfterAsync(_executor is null
            ? _driver.ExecuteScalarAsync(cancellationToken)
            : ResultAdapter.ExecuteScalarAsync(_executor, async: true, cancellationToken));

    /// <inheritdoc />
    public override void Dispose()
    {
        _driver.Dispose();
        base.Dispose();
    }

    /// <inheritdoc />
    public override async ValueTask DisposeAsync()
    {
        await _driver.DisposeAsync().ConfigureAwait(false);
        await base.DisposeAsync().ConfigureAwait(false);
    }

    /// <inheritdoc />
    protected override DbBatchCommand CreateDbBatchCommand() => _driver.CreateBatchCommand();

    /// <inheritdoc />
    protected override DbDataReader ExecuteDbDataReader(CommandBehavior behavior) =>
        ResultAdapter.ExecuteReaderAsync(Begin(behavior), _executor, new(_driver), behavior, async: false, default)
            .Completed();

    /// <inheritdoc />
    protected override Task<DbDataReader> ExecuteDbDataReaderAsync(
        CommandBehavior behavior, CancellationToken cancellationToken) =>
        ResultAdapter.ExecuteReaderAsync(
            Begin(behavior), _executor, new(_driver), behavior, async: true, cancellationToken).AsTask();

    /// <summary>
    /// Looks the texts up and sets the executor, if it is worth one. Returns the session, since a batch may write.
    /// </summary>
    private Session? Begin(CommandBehavior behavior)
    {
        Session? session = Session;
        KnownStatement?[] statements =
            [.. _driver.BatchCommands.Select(command => session?.Begin(command.CommandText, command.CommandType))];
        _executor = session is null || _exposed || statements.Contains(null)
            ? null
            : session.Router.CreateExecutor(session, _driver, statements!, behavior);
        return session;
    }
}
