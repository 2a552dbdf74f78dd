using System.Data;
using System.Data.Common;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Npgsql;
using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Postgres.Driver;

/// <summary>
/// Sends a rewritten command, with what must go around it, in one round trip.
/// <para>
/// A read that the server refuses is run again as written, so in a transaction it runs under a savepoint. Anything
/// else must run exactly once. Alone and outside a transaction, it is run as written only after an error that shows it
/// never began. Otherwise checks go first, which find every fault of our text and run nothing, and only they are under
/// a savepoint. Their locks keep the tables as they are, and a savepoint that writes nothing leaves nothing behind.
/// </para>
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The batch holds nothing, and its reader outlives this object.")]
internal sealed class RewrittenBatch(RewrittenCall rewritten, bool mayPrepare = true)
{
    private const string Savepoint = "savepoint temporalsql";
    private const string Release = "release savepoint temporalsql";
    private const string Rollback = "rollback to savepoint temporalsql";

    // Allows for a difference between the rates of the client's and the server's clocks.
    private const double MinTimeoutFraction = 0.95;

    // Returns the trial's timeout in milliseconds: $1, or the session's statement_timeout if that is shorter.
    private static readonly string TrialSettings = $"""
        select t.ms, {Set("transaction_read_only", "'on'")}, {Set("statement_timeout", "t.ms::pg_catalog.text")}
        from (select least($1, nullif(1000 * extract(epoch from
                  pg_catalog.current_setting('statement_timeout')::interval), 0))::pg_catalog.int4 offset 0) t (ms)
        """;

    private static readonly ConditionalWeakTable<RewrittenCommand, string> PreparedPreambles = [];

    private readonly NpgsqlBatch _batch =
        new((Npgsql.NpgsqlConnection)rewritten.Original.Connection) { Timeout = rewritten.Original.Timeout };
    private readonly DriverCall _call = rewritten.Original;
    private readonly RewrittenCommand _command = rewritten.Command;

    // How many results come before the application's; and those results, once the batch has been sent.
    private int _leadingResultCount;
    private LeadingResults? _leadingResults;

    /// <summary>Set if the prepared text would not do, though the same text might unprepared.</summary>
    public bool NeedsNewPlan { get; private set; }

    /// <summary>The error after which the command was abandoned.</summary>
    public PostgresException? Error { get; private set; }

    private bool Prepares => mayPrepare && _command.Mode == PlanMode.Prepared;

    private bool SetsPlanner => _command is { AllowsSettings: true, Mode: not PlanMode.Default };

    public async ValueTask<DbDataReader?> TryExecuteAsync(bool async, CancellationToken cancellation)
    {
        AddIf(_command.IsInTransaction, Savepoint);
        AddPreamble();
        if (!_command.IsRepeatable && (_command.IsInTransaction || _command.Statements.Count > 1))
        {
            AddChecks();
            AddIf(_command.IsInTransaction, Release);
        }

        NpgsqlBatchCommand[] statements = AddStatements();
        AddIf(_command.IsInTransaction && SetsPlanner, "call temporalsql._reset_planner()");
        AddIf(_command.IsInTransaction && _command.IsRepeatable, Release);
        rewritten.CopyRowCounts =
            _call.Batch is NpgsqlBatch original ? () => NpgsqlInternals.CopyRowCounts(statements, original) : null;

        try
        {
            if (Prepares && !await PrepareAsync(async, cancellation).ConfigureAwait(false))
            {
                return null;
            }

            return await ExecuteAsync(async, cancellation).ConfigureAwait(false);
        }
        catch (PostgresException error)
        {
            bool hasNotStarted = _leadingResults is not { ArePassed: true }
                || (statements.Length == 1 && !_command.IsInTransaction && IsRaisedBeforeExecution(error));
            bool isRecoverable = IsCausedByText(error)
                || (Prepares && InternalStatementExecutor.IsPreparedStatementError(error));
            if (isRecoverable && _call.Connection.State == ConnectionState.Open
                && (_command.IsRepeatable || hasNotStarted))
            {
                await AbandonAsync(error, async).ConfigureAwait(false);
                return null;
            }

            if (_call.Batch is NpgsqlBatch batch
                && Array.IndexOf(statements, error.BatchCommand) is >= 0 and int failed)
            {
                error.BatchCommand = batch.BatchCommands[failed];
            }

            throw;
        }
    }

    /// <summary>The server keeps the time, and a read-only transaction stops whatever a policy might write.</summary>
    public async ValueTask<bool> ExecuteTrialAsync(TimeSpan limit, bool async, CancellationToken cancellation)
    {
        AddIf(_command.IsInTransaction, Savepoint);
        _batch.BatchCommands.Add(new(TrialSettings)
        {
            Parameters = { new() { Value = (int)Math.Ceiling(Math.Min(int.MaxValue, limit.TotalMilliseconds)) } },
        });
        AddPreamble();
        AddStatements();
        AddIf(_command.IsInTransaction, Rollback);
        AddIf(_command.IsInTransaction, Release);
        TimeSpan timeout = TimeSpan.MaxValue;
        long startTimestamp = Stopwatch.GetTimestamp();
        try
        {
            if (Prepares && !await PrepareAsync(async, cancellation).ConfigureAwait(false))
            {
                return false;
            }

            rewritten.Cancel = _batch.Cancel;
            startTimestamp = Stopwatch.GetTimestamp();
            DbDataReader reader =
                await new DriverCall(_batch).ExecuteAsync(default, async, cancellation).ConfigureAwait(false);
            await using (reader.Disposing(async))
            {
                await reader.ReadAsync(async, cancellation).ConfigureAwait(false);
                timeout = TimeSpan.FromMilliseconds(reader.GetInt32(0));
                await reader.SkipToEndAsync(async, cancellation).ConfigureAwait(false);
                return true;
            }
        }
        catch (PostgresException error) when (_call.Connection.State == ConnectionState.Open)
        {
            // A cancel request and a timeout share a SQLSTATE, and the message may be localized.
            bool isCanceled = error.SqlState == PostgresErrorCodes.QueryCanceled;
            if (isCanceled && (Stopwatch.GetElapsedTime(startTimestamp) < timeout * MinTimeoutFraction
                || error.MessageText.EndsWith("user request", StringComparison.Ordinal)))
            {
                throw;
            }

            // The application did not request this run, so its other errors are not the application's.
            await AbandonAsync(isCanceled ? null : error, async).ConfigureAwait(false);
            return false;
        }
    }

    /// <summary>
    /// Names, types and rights; features; schemas; values; limits; and prepared statements that are gone.
    /// </summary>
    private static bool IsCausedByText(PostgresException error) =>
        error.SqlState[..2] is "42" or "0A" or "3F" or "22" or "54" or "26";

    /// <summary>
    /// Whether it was raised on reading the text, on checking its rights, or by a guard that the planner evaluates,
    /// and not in a trigger or a function of the user's.
    /// </summary>
    private static bool IsRaisedBeforeExecution(PostgresException error) => error.Where is { } context
        ? !context.Contains('\n', StringComparison.Ordinal)
            && context.Contains("_require_stable(name,name)", StringComparison.Ordinal)
        : error.Position > 0
            || error.Routine is "FetchPreparedStatement" or "RevalidateCachedQuery" or "aclcheck_error";

    private static string Set(string setting, string value) => $"pg_catalog.set_config('{setting}', {value}, true)";

    /// <summary>
    /// Preparing waits for the tables' locks, and neither the driver's timeout nor Cancel reaches it. It is a round
    /// trip of its own, so in a transaction it needs a savepoint of its own.
    /// </summary>
    private async ValueTask<bool> PrepareAsync(bool async, CancellationToken cancellation)
    {
        if (PreparedStatementCache.TryMarkUsed(_batch))
        {
            await PreparedStatementCache.WaitAsync(_batch.PrepareAsync(cancellation), async).ConfigureAwait(false);
            return true;
        }

        await ExecuteInTransactionAsync([Savepoint], async).ConfigureAwait(false);
        using InternalCommandTimeout timeout = new(_call, cancellation);
        rewritten.Cancel = timeout.Cancel;
        try
        {
            await PreparedStatementCache.PrepareAsync(_batch, async, timeout.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (timeout.HasExpired && _call.Connection.State == ConnectionState.Open)
        {
            await AbandonAsync(null, async).ConfigureAwait(false);
            return false;
        }

        await ExecuteInTransactionAsync([Release], async).ConfigureAwait(false);
        return true;
    }

    /// <summary>Returns the reader at the application's first result.</summary>
    private async ValueTask<DbDataReader> ExecuteAsync(bool async, CancellationToken cancellation)
    {
        // The driver's SingleResult means its first statement, which here may be one of ours.
        rewritten.Cancel = _batch.Cancel;
        CommandBehavior behavior = rewritten.Behavior & ~CommandBehavior.SingleResult;
        _leadingResults = new LeadingResults(_leadingResultCount);
        DbDataReader reader =
            await new DriverCall(_batch).ExecuteAsync(behavior, async, cancellation).ConfigureAwait(false);
        return await _leadingResults.SkipAsync(reader, async, cancellation).ConfigureAwait(false);
    }

    private async ValueTask AbandonAsync(PostgresException? error, bool async)
    {
        (Error, rewritten.Refusal) = (error, error?.MessageText);
        if (Prepares && error is not null)
        {
            // Its columns may have changed, it may have been discarded, or a name in it may now mean another table.
            await ExecuteInTransactionAsync([Rollback], async).ConfigureAwait(false);
            PreparedStatementCache.Remove(
                _call.Connection,
                _batch.BatchCommands.Select<NpgsqlBatchCommand, string>(each => each.CommandText),
                isUnderSavepoint: _command.IsInTransaction);
            NeedsNewPlan = true;
        }

        await ExecuteInTransactionAsync([Rollback, Release], async).ConfigureAwait(false);
    }

    /// <summary>Runs savepoint commands in one round trip; does nothing outside a transaction.</summary>
    private async ValueTask ExecuteInTransactionAsync(string[] texts, bool async)
    {
        if (_command.IsInTransaction)
        {
            using NpgsqlBatch batch = new(_batch.Connection);
            Array.ForEach(texts, text => batch.BatchCommands.Add(new(text)));
            _ = async
                ? await batch.ExecuteNonQueryAsync(CancellationToken.None).ConfigureAwait(false)
                : batch.ExecuteNonQuery();
        }
    }

    /// <summary>The statement that precedes a command's own; null if it needs none.</summary>
    private static string? WritePreamble(RewrittenCommand command, bool isPrepared)
    {
        IEnumerable<string?> settings = !command.AllowsSettings || command.Mode == PlanMode.Default ? [] :
        [
            command.IsInTransaction ? null : Set("jit", "'off'"),
            command.IsInTransaction ? null : Set("max_parallel_workers_per_gather", "'0'"),
            command.Mode == PlanMode.NoNestedLoops ? Set("enable_nestloop", "'off'") : null,
            isPrepared ? Set("plan_cache_mode", "'force_generic_plan'") : null,
        ];
        string select = $"select {string.Join(", ", settings.OfType<string>())}";
        if (!isPrepared)
        {
            return settings.Any() ? select : null;
        }

        // A prepared text goes on reading its tables when others of those names come before them on the search path.
        // This one fails then. The comment makes it the statement's own, so that the two are prepared at one time.
        IEnumerable<string> unchanged = command.Names
            .Select(name => Sql.Literal(Identifier.Qualify(name.Schema, name.Name)))
            .Select(name => $"pg_catalog.to_regclass({name}) = {name}::pg_catalog.regclass");
        uint hash = (uint)command.Statements[0].Text.GetHashCode(StringComparison.Ordinal);
        return $"{select} where {Sql.Require(string.Join(" and ", unchanged))} /* {hash} */";
    }

    private void AddPreamble()
    {
        string allowsNestedLoops = _command.Mode == PlanMode.NoNestedLoops ? "false" : "true";
        AddIf(_command.IsInTransaction && SetsPlanner, $"call temporalsql._set_planner({allowsNestedLoops})");
        string? text = Prepares ? PreparedPreambles.GetValue(_command, each => WritePreamble(each, isPrepared: true)!)
            : _command.IsInTransaction ? null
            : WritePreamble(_command, isPrepared: false);
        if (text is not null)
        {
            _batch.BatchCommands.Add(new(text));
            _leadingResultCount++;
        }
    }

    private void AddChecks()
    {
        foreach (RewrittenStatement statement in _command.Statements)
        {
            foreach (string check in statement.Checks ?? [$"explain (costs off) {statement.Text}"])
            {
                Add(check, statement.CommandIndex);
                _leadingResultCount++;
            }
        }
    }

    private NpgsqlBatchCommand[] AddStatements() =>
        [.. _command.Statements.Select(each => Add(each.Text, each.CommandIndex))];

    private void AddIf(bool isNeeded, string sql)
    {
        if (isNeeded)
        {
            _batch.BatchCommands.Add(new(sql));
        }
    }

    private NpgsqlBatchCommand Add(string text, int commandIndex)
    {
        NpgsqlBatchCommand command =
            PositionalText.CreateCommand(text, _call.ParametersOf(commandIndex), _command.Parameters);
        _batch.BatchCommands.Add(command);
        return command;
    }
}
