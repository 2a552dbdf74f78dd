using System.Data;
using System.Data.Common;
using TemporalSql.Provider.Ado;

namespace TemporalSql;

/// <summary>A transaction on a <see cref="TemporalConnection"/>. It behaves as the driver's own does.</summary>
public sealed class TemporalTransaction : DbTransaction
{
    private readonly TemporalConnection _connection;

    internal TemporalTransaction(DbTransaction inner, TemporalConnection connection) =>
        (Driver, _connection) = (inner, connection);

    /// <summary>
    /// The driver's transaction. Taking it has the same effect as taking <see cref="TemporalConnection.Inner"/>.
    /// </summary>
    public DbTransaction Inner
    {
        get
        {
            _connection.Session.Expose();
            return Driver;
        }
    }

    /// <inheritdoc />
    public override IsolationLevel IsolationLevel => Driver.IsolationLevel;

    /// <inheritdoc />
    public override bool SupportsSavepoints => Driver.SupportsSavepoints;

    internal DbTransaction Driver { get; }

    /// <inheritdoc />
    protected override DbConnection? DbConnection => Driver.Connection is null ? null : _connection;

    /// <inheritdoc />
    public override void Commit()
    {
        using WriteNotifier notifier = new(_connection.Session);
        Driver.Commit();
    }

    /// <inheritdoc />
    public override Task CommitAsync(CancellationToken cancellationToken = default) =>
        new WriteNotifier(_connection.Session).NotifyAfterAsync(Driver.CommitAsync(cancellationToken));

    /// <inheritdoc />
    public override void Rollback() => Driver.Rollback();

    /// <inheritdoc />
    public override Task RollbackAsync(CancellationToken cancellationToken = default) =>
        Driver.RollbackAsync(cancellationToken);

    /// <inheritdoc />
    public override void Save(string savepointName) => Driver.Save(savepointName);

    /// <inheritdoc />
    public override Task SaveAsync(string savepointName, CancellationToken cancellationToken = default) =>
        Driver.SaveAsync(savepointName, cancellationToken);

    /// <inheritdoc />
    public override void Rollback(string savepointName) => Driver.Rollback(savepointName);

    /// <inheritdoc />
    public override Task RollbackAsync(string savepointName, CancellationToken cancellationToken = default) =>
        Driver.RollbackAsync(savepointName, cancellationToken);

    /// <inheritdoc />
    public override void Release(string savepointName) => Driver.Release(savepointName);

    /// <inheritdoc />
    public override Task ReleaseAsync(string savepointName, CancellationToken cancellationToken = default) =>
        Driver.ReleaseAsync(savepointName, cancellationToken);

    /// <inheritdoc />
    public override async ValueTask DisposeAsync()
    {
        await Driver.DisposeAsync().ConfigureAwait(false);
        await base.DisposeAsync().ConfigureAwait(false);
    }

    internal static DbTransaction? Unwrap(DbTransaction? transaction) =>
        (transaction as TemporalTransaction)?.Driver ?? transaction;

    /// <inheritdoc />
    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Driver.Dispose();
        }

        base.Dispose(disposing);
    }
}
