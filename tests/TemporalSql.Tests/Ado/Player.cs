using System.Data;
using System.Data.Common;
using Dapper;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational.Dialects;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Ado;

/// <summary>An application that makes random ADO.NET calls on one connection.</summary>
internal sealed class Player(Stage stage, DbConnection connection, bool hasCache)
{
    private Trace _trace = null!;
    private DbTransaction? _transaction;
    private int _prepared;

    private Seeded Random => _trace.Random;

    private Npgsql.NpgsqlConnection Bare =>
        (Npgsql.NpgsqlConnection)((connection as TemporalConnection)?.Driver ?? connection);

    /// <summary>Takes one step, which the draws alone decide, and returns what it saw.</summary>
    public async Task<string[]> StepAsync(Seeded random)
    {
        _trace = new(random);
        bool isStuck = NpgsqlInternals.GetTransactionState(Bare) == TransactionState.Unusable;
        await (random.Next(CsCheck.Gen.Int[0, 99]) switch
        {
            _ when connection.State != ConnectionState.Open => ReopenAsync(),
            _ when isStuck && !random.OneIn(4) => _transaction is null ? ReopenAsync() : TransactAsync(),
            < 48 => CommandAsync(Script.Statement(random)),
            < 52 => CommandAsync($"{Script.Statement(random)}; {Script.Statement(random)}"),
            < 60 => BatchAsync(),
            < 64 => PreparedAsync(),
            < 76 => TransactAsync(),
            < 83 => SendAsync(random.Pick(Script.Settings)),
            < 86 => CommandAsync(Script.ChangedSettings),
            < 88 => MigrateAsync(),
            < 91 => FromElsewhereAsync(random.Pick(Script.Writes)),
            < 94 => CancelAsync(),
            _ => ReopenAsync(),
        });
        _trace.Note($"{connection.State}, transaction {NpgsqlInternals.GetTransactionState(Bare)}");
        return [.. _trace.Lines.Select(stage.Blank)];
    }

    private DbCommand Command(string sql)
    {
        _trace.Note(sql);
        _trace.ShowsPositions = sql.StartsWith("select", StringComparison.Ordinal) && !sql.Contains(';');
        DbCommand command = Outcome.Command(connection, stage.Fill(sql), Script.Parameters(Random));
        _trace.See("Transaction", () => (command.Transaction = Random.OneIn(2) ? _transaction : null) is null);
        return command;
    }

    private async Task SendAsync(string sql)
    {
        await using DbCommand command = Command(sql);
        await _trace.CallAsync("ExecuteNonQuery", command.ExecuteNonQuery, command.ExecuteNonQueryAsync);
    }

    private async Task CommandAsync(string sql)
    {
        await using DbCommand command = Command(sql);
        await ExecuteAsync(command);
    }

    private Task ExecuteAsync(DbCommand command) => ExecuteAsync(
        command.ExecuteNonQuery, command.ExecuteNonQueryAsync,
        command.ExecuteScalar, command.ExecuteScalarAsync,
        command.ExecuteReader, command.ExecuteReaderAsync);

    private async Task ExecuteAsync(
        Func<int> nonQuery,
        Func<CancellationToken, Task<int>> nonQueryAsync,
        Func<object?> scalar,
        Func<CancellationToken, Task<object?>> scalarAsync,
        Func<CommandBehavior, DbDataReader> read,
        Func<CommandBehavior, CancellationToken, Task<DbDataReader>> readAsync)
    {
        CancellationToken token = new(canceled: Random.OneIn(25));
        CommandBehavior behavior = Enum.GetValues<CommandBehavior>()
            .Where(flag => Random.OneIn(flag is CommandBehavior.SchemaOnly or CommandBehavior.KeyInfo ? 20 : 6))
            .Aggregate(CommandBehavior.Default, (all, flag) => all | flag);
        if (Random.OneIn(6))
        {
            await _trace.CallAsync("ExecuteNonQuery", nonQuery, () => nonQueryAsync(token));
        }
        else if (Random.OneIn(5))
        {
            await _trace.CallAsync("ExecuteScalar", scalar, () => scalarAsync(token));
        }
        else if (await _trace.CallAsync(
            $"{behavior} ExecuteReader", () => read(behavior), () => readAsync(behavior, token)) is { } reader)
        {
            Reading reading = new(reader, _trace, behavior, hasCache);
            await reading.SomeAsync();
            await (Random.OneIn(8) ? AbandonAsync(reader) : reading.EndAsync());
        }
    }

    /// <summary>Goes on as if the reader had been closed.</summary>
    private async Task AbandonAsync(DbDataReader reader)
    {
        // The driver refuses a command now. A reader from memory does not keep its connection busy.
        await (!hasCache && Random.OneIn(2) ? SendAsync(Script.Statement(Random)) : Task.CompletedTask);
        await _trace.DoAsync("Close the connection", connection.Close, connection.CloseAsync);
        _trace.See("IsClosed", () => reader.IsClosed);
        await ReopenAsync();
        await _trace.DoAsync("Dispose", reader.Dispose, () => reader.DisposeAsync().AsTask());
    }

    private async Task BatchAsync()
    {
        await using DbBatch batch = connection.CreateBatch();
        for (int left = Random.Pick(1, 2, 3); left > 0; left--)
        {
            DbBatchCommand command = batch.CreateBatchCommand();
            _trace.Note($"In a batch: {command.CommandText = Script.Statement(Random)}");
            command.Parameters.AddRange(Script.Parameters(Random));
            batch.BatchCommands.Add(command);
        }

        await ExecuteAsync(
            batch.ExecuteNonQuery, batch.ExecuteNonQueryAsync,
            batch.ExecuteScalar, batch.ExecuteScalarAsync,
            batch.ExecuteReader, batch.ExecuteReaderAsync);
        _trace.See("Counts", () => batch.BatchCommands.Select(command => command.RecordsAffected).ToArray());
    }

    /// <summary>Each text is new, since the two pools may hand out sessions that hold different ones.</summary>
    private async Task PreparedAsync()
    {
        await using DbCommand command = Command($"{Script.Statement(Random)} /* {++_prepared} */");
        await _trace.DoAsync("Prepare", command.Prepare, () => command.PrepareAsync());
        for (int run = 0; run < 3 && connection.State == ConnectionState.Open; run++)
        {
            command.Parameters["room"].Value = run;
            await ExecuteAsync(command);
        }
    }

    private async Task TransactAsync()
    {
        if (_transaction is not { } open)
        {
            IsolationLevel level = Random.Pick(IsolationLevel.ReadCommitted, IsolationLevel.RepeatableRead);
            _transaction = await _trace.CallAsync(
                $"{level} BeginTransaction",
                () => connection.BeginTransaction(level),
                () => connection.BeginTransactionAsync(level).AsTask());
            return;
        }

        int call = Random.Pick(0, 0, 1, 2, 3, 3, 4, 4, 5);
        _transaction = call < 3 ? null : open;
        await (call switch
        {
            0 => _trace.DoAsync("Commit", open.Commit, () => open.CommitAsync()),
            1 => _trace.DoAsync("Rollback", open.Rollback, () => open.RollbackAsync()),
            2 => _trace.DoAsync("Dispose the transaction", open.Dispose, () => open.DisposeAsync().AsTask()),
            3 => _trace.DoAsync("Save", () => open.Save("p"), () => open.SaveAsync("p")),
            4 => _trace.DoAsync("Rollback to", () => open.Rollback("p"), () => open.RollbackAsync("p")),
            _ => _trace.DoAsync("Release", () => open.Release("p"), () => open.ReleaseAsync("p")),
        });
    }

    private Task MigrateAsync()
    {
        (string change, string undo) = Random.Pick(Script.Migrations);
        string sql = Random.OneIn(4) ? undo : change;
        return Random.OneIn(2) ? SendAsync(sql) : FromElsewhereAsync(sql);
    }

    /// <summary>Has the other session run a statement, unless that might wait for this one.</summary>
    private async Task FromElsewhereAsync(string sql)
    {
        _trace.Note($"Elsewhere: {sql}");
        if (NpgsqlInternals.GetTransactionState(Bare) == TransactionState.None)
        {
            await using DbCommand command = Outcome.Command(stage.Other, stage.Fill(sql), Script.Parameters(Random));
            await _trace.CallAsync("ExecuteNonQuery", command.ExecuteNonQuery, command.ExecuteNonQueryAsync);
        }
    }

    /// <summary>Cancels a statement that waits for a lock, which an answer from memory need not.</summary>
    private async Task CancelAsync()
    {
        await ReopenAsync();
        await (Random.OneIn(3) ? TransactAsync() : Task.CompletedTask);
        string[] statements = Random.Pick(hasCache ? Script.Reads : Script.PlainReads, Script.Reads, Script.Writes);
        await using DbCommand command = Command(Random.Pick(statements));
        using CancellationTokenSource source = new();
        bool byToken = Random.OneIn(2);

        await using DbTransaction holder = await stage.Other.BeginTransactionAsync();
        await stage.Other.ExecuteAsync("lock table b");
        Task<object?> StartAsync() => command.ExecuteScalarAsync(source.Token);
        Task running = Task.Run(() => _trace.CallAsync(
            byToken ? "By token, ExecuteScalar" : "By Cancel, ExecuteScalar",
            byToken ? () => StartAsync().GetAwaiter().GetResult() : command.ExecuteScalar,
            StartAsync));
        await stage.UntilBlockedAsync(Bare.ProcessID, running);
        (byToken ? source.Cancel : (Action)command.Cancel)();
        await running;
    }

    private async Task ReopenAsync()
    {
        _transaction = null;
        await _trace.DoAsync("Close", connection.Close, connection.CloseAsync);
        await _trace.DoAsync("Open", connection.Open, connection.OpenAsync);
    }
}
