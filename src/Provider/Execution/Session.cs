using System.Data;
using System.Data.Common;
using System.Transactions;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Execution;

/// <summary>
/// What TemporalSql knows of one connection's doings. Used by one thread at a time, like the connection.
/// </summary>
internal sealed class Session(StatementRouter router, WriteClock writes, string databaseAddress, DbConnection driver)
{
    private bool _distrusted;
    private bool _exposed;
    private bool _reading;
    private bool _unwatched;
    private bool _wrote;
    private bool _altered;
    private bool _touchedCatalog;
    private (IndexDefinition Index, bool Sees)? _checked;
    private (SessionContext? Context, bool HasTemporarySchema, TransactionState Transaction)? _context;

    public static Reason OtherContext { get; } =
        new(ReasonCode.UnsupportedConnection, "the session has another role or search path than the data source");

    public StatementRouter Router => router;

    /// <summary>It leads to another database than the engine's, so nothing is done for it.</summary>
    public bool TargetsOtherDatabase { get; private set; }

    /// <summary>
    /// Certain to have the data source's own role and settings, since it has run nothing but plain reads.
    /// </summary>
    public bool HasDefaultState => !_wrote && !_exposed && !_distrusted && router.Dialect.OpensWithDefaultState;

    /// <summary>Has run something that looks like a change of role, settings or temporary tables.</summary>
    public bool IsAltered => _altered;

    /// <summary>
    /// Notes a statement that is about to run, and returns what is known of it; null for a procedure.
    /// </summary>
    public KnownStatement? Begin(string text, CommandType type)
    {
        KnownStatement? statement = type == CommandType.Text ? router.Statements.Get(text) : null;
        if (statement is not { Parsed.IsPure: true })
        {
            (_wrote, _checked, _context) = (true, null, null);
            _altered |= statement?.Parsed.AltersSession ?? true;
            _touchedCatalog |= statement?.Parsed.MentionsCatalog ?? false;
            if (statement is { Parsed.ManagesPrepared: true })
            {
                router.Dialect.StopPreparing(driver);
            }
        }

        return statement;
    }

    /// <summary>Whether the last context that was read is current, and no temporary table can override it.</summary>
    public bool HasKnownContext => _context is { Context: not null, HasTemporarySchema: false };

    /// <summary>
    /// Returns the role and search path, which are read again after a statement that may change them and at transaction
    /// boundaries. They only select a catalog snapshot: a rewritten text is correct in any context.
    /// </summary>
    public async ValueTask<SessionContext?> GetContextAsync(bool async, CancellationToken cancellation)
    {
        IStatementDialect dialect = router.Dialect;
        TransactionState transaction = dialect.GetTransactionState(driver);
        if (_context is { } known && known.Transaction == transaction)
        {
            return known.Context;
        }

        (SessionContext? context, bool hasTemporarySchema) =
            await dialect.ReadSessionContextAsync(driver, async, cancellation).ConfigureAwait(false);
        _context = (context, hasTemporarySchema, transaction);
        return context;
    }

    /// <summary>
    /// Whether this session sees a table as the data source does; null if it must be found out. A finding stands while
    /// only plain reads follow.
    /// </summary>
    public bool? Sees(IndexDefinition index) =>
        _checked?.Index == index && !_exposed && !_distrusted ? _checked.Value.Sees : null;

    /// <summary>The same, from the server if need be.</summary>
    public async ValueTask<bool> HasSameContextAsync(
        IndexDefinition index, bool async, CancellationToken cancellation) =>
        Sees(index) ?? Found(
            index, await router.Dialect.HasSameContextAsync(driver, index, async, cancellation).ConfigureAwait(false));

    /// <summary>
    /// Whether the indexes of a request are likely to serve this session. A rewritten text is correct in any session,
    /// and only needs to be fast in this one.
    /// </summary>
    public ValueTask<bool> CanUseIndexesAsync(PlanRequest request, bool async, CancellationToken cancellation) =>
        IsAltered && !HasKnownContext
        && request.Statements.SelectMany(each => each.Windows).FirstOrDefault() is { } window
            ? HasSameContextAsync(window.Table.Index, async, cancellation)
            : new(true);

    public bool Found(IndexDefinition index, bool sees)
    {
        _checked = (index, sees);
        return sees;
    }

    /// <summary>A statement or a commit has finished, well or not, and may have committed a write.</summary>
    public void MayHaveWritten()
    {
        _context = null;
        writes.Advance();
        if (_touchedCatalog)
        {
            router.Catalog.Invalidate();
        }
    }

    /// <summary>The connection was made or redirected by someone else, who may also use it unseen.</summary>
    public void MarkExternal()
    {
        _distrusted = true;
        TargetsOtherDatabase = router.Dialect.GetDatabaseAddress(driver.ConnectionString) != databaseAddress;
    }

    /// <summary>The application has been handed a driver object, through which it can do anything unseen.</summary>
    public void Expose()
    {
        _exposed = true;
        UpdateUnwatched();
    }

    /// <summary>
    /// A reader is open on a statement that may write, and commits whenever the server gets to its end.
    /// </summary>
    public void BeginReading()
    {
        _reading = true;
        UpdateUnwatched();
    }

    public void EndReading()
    {
        _reading = false;
        UpdateUnwatched();
    }

    public void StateChanged()
    {
        _reading = false;
        UpdateUnwatched();
        if (driver.State == ConnectionState.Open)
        {
            (_wrote, _altered, _touchedCatalog, _checked, _context) = (false, false, false, null, null);
            Enlisted(Transaction.Current);
        }
    }

    public void Enlisted(Transaction? transaction)
    {
        if (transaction is not null)
        {
            transaction.TransactionCompleted += (_, _) => MayHaveWritten();
        }
    }

    private void UpdateUnwatched()
    {
        bool unwatched = (_exposed || _reading) && driver.State.HasFlag(ConnectionState.Open);
        if (unwatched && !_unwatched)
        {
            writes.BeginUnwatched();
        }
        else if (!unwatched && _unwatched)
        {
            writes.EndUnwatched();
        }

        _unwatched = unwatched;
    }
}
