using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using TemporalSql.Provider.Ado;
using TemporalSql.Provider.Execution;

namespace TemporalSql;

/// <summary>A connection from a <see cref="TemporalDataSource"/>. It behaves as the driver's own does.</summary>
public abstract class TemporalConnection : DbConnection, IConnectionWrapper
{
    private protected TemporalConnection(DbConnection inner, Session session)
    {
        Driver = inner;
        Session = session;
        inner.StateChange += OnDriverStateChange;
    }

    /// <summary>
    /// The driver's connection, for COPY and the like. TemporalSql cannot see what is done with it, so from
    /// now on, while this connection is open, Bounded caches check for changes as Strict ones do.
    /// </summary>
    public DbConnection Inner
    {
        get
        {
            Session.Expose();
            return Driver;
        }
    }

    /// <inheritdoc />
    [AllowNull]
    public override string ConnectionString
    {
        get => Driver.ConnectionString;
        set
        {
            Driver.ConnectionString = value;
            Session.MarkExternal();
        }
    }

    /// <inheritdoc />
    public override int ConnectionTimeout => Driver.ConnectionTimeout;

    /// <inheritdoc />
    public override string Database => Driver.Database;

    /// <inheritdoc />
    public override string DataSource => Driver.DataSource;

    /// <inheritdoc />
    public override string ServerVersion => Driver.ServerVersion;

    /// <inheritdoc />
    public override ConnectionState State => Driver.State;

    /// <inheritdoc />
    public override bool CanCreateBatch => Driver.CanCreateBatch;

    internal DbConnection Driver { get; }

    DbConnection IConnectionWrapper.Driver => Driver;

    internal Session Session { get; }

    /// <summary>While set, the commands that are created explain themselves in place of running.</summary>
    internal bool Explains { get; set; }

    /// <inheritdoc />
    protected override DbProviderFactory? DbProviderFactory => DbProviderFactories.GetFactory(Driver);

    /// <summary>
    /// Says what would be done with a statement on this open connection, or why it would be left alone. It is not run.
    /// </summary>
    /// <param name="sql">The statement.</param>
    /// <param name="parameters">Its parameters, in any form that Dapper takes.</param>
    /// <param name="cancellationToken">Stops the wait for the catalog.</param>
    public Task<StatementPlan> ExplainAsync(
        string sql, object? parameters = null, CancellationToken cancellationToken = default) =>
        ExplainAsync<object?>(sql, parameters, cancellationToken);

    /// <summary>The same, for parameters of a known type, whose properties a trimmed application then keeps.</summary>
    /// <param name="sql">The statement.</param>
    /// <param name="parameters">
    /// Its parameters, in any form that Dapper takes. In a trimmed application, an object's properties or a dictionary.
    /// </param>
    /// <param name="cancellationToken">Stops the wait for the catalog.</param>
    public Task<StatementPlan> ExplainAsync<[DynamicallyAccessedMembers(Explanation.Properties)] TParameters>(
        string sql, TParameters parameters, CancellationToken cancellationToken = default) =>
        Explanation.OfAsync(this, sql, parameters, cancellationToken);

    /// <inheritdoc />
    public override void Open() => Driver.Open();

    /// <inheritdoc />
    public override Task OpenAsync(CancellationToken cancellationToken) => Driver.OpenAsync(cancellationToken);

    /// <inheritdoc />
    public override void Close() => Driver.Close();

    /// <inheritdoc />
    public override Task CloseAsync() => Driver.CloseAsync();

    /// <inheritdoc />
    public override void ChangeDatabase(string databaseName)
    {
        Driver.ChangeDatabase(databaseName);
        Session.MarkExternal();
    }

    /// <inheritdoc />
    public override async Task ChangeDatabaseAsync(string databaseName, CancellationToken cancellationToken = default)
    {
        await Driver.ChangeDatabaseAsync(databaseName, cancellationToken).ConfigureAwait(false);
        Session.MarkExternal();
    }

    /// <inheritdoc />
    public override void EnlistTransaction(System.Transactions.Transaction? transaction)
    {
        Driver.EnlistTransaction(transaction);
        Session.Enlisted(transaction);
    }

    /// <inheritdoc />
    public override DataTable GetSchema() => Driver.GetSchema();

    /// <inheritdoc />
    public override DataTable GetSchema(string collectionName) => Driver.GetSchema(collectionName);

    /// <inheritdoc />
    public override DataTable GetSchema(string collectionName, string?[] restrictionValues) =>
        Driver.GetSchema(collectionName, restrictionValues);

    /// <inheritdoc />
    public override Task<DataTable> GetSchemaAsync(CancellationToken cancellationToken = default) =>
        Driver.GetSchemaAsync(cancellationToken);

    /// <inheritdoc />
    public override Task<DataTable> GetSchemaAsync(
        string collectionName, CancellationToken cancellationToken = default) =>
        Driver.GetSchemaAsync(collectionName, cancellationToken);

    /// <inheritdoc />
    public override Task<DataTable> GetSchemaAsync(
        string collectionName, string?[] restrictionValues, CancellationToken cancellationToken = default) =>
        Driver.GetSchemaAsync(collectionName, restrictionValues, cancellationToken);

    /// <inheritdoc />
    public override async ValueTask DisposeAsync()
    {
        await Driver.DisposeAsync().ConfigureAwait(false);
        await base.DisposeAsync().ConfigureAwait(false);
        GC.SuppressFinalize(this);
    }

    /// <inheritdoc />
    protected override DbTransaction BeginDbTransaction(IsolationLevel isolationLevel) =>
        new TemporalTransaction(Driver.BeginTransaction(isolationLevel), this);

    /// <inheritdoc />
    protected override async ValueTask<DbTransaction> BeginDbTransactionAsync(
        IsolationLevel isolationLevel, CancellationToken cancellationToken) =>
        new TemporalTransaction(
            await Driver.BeginTransactionAsync(isolationLevel, cancellationToken).ConfigureAwait(false), this);

    /// <inheritdoc />
    protected override DbCommand CreateDbCommand() =>
        new TemporalCommand(Driver.CreateCommand(), this) { ExplainsOnly = Explains };

    /// <inheritdoc />
    protected override DbBatch CreateDbBatch() => new TemporalBatch(Driver.CreateBatch(), this);

    /// <inheritdoc />
    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Driver.Dispose();
        }

        base.Dispose(disposing);
    }

    private void OnDriverStateChange(object? sender, StateChangeEventArgs change)
    {
        Session.StateChanged();
        OnStateChange(change);
    }
}
