using System.Data;
using System.Data.Common;

namespace TemporalSql.Relational;

/// <summary>The driver's command or batch, which the application is about to run.</summary>
internal readonly struct DriverCall
{
    public DriverCall(DbCommand command) => Command = command;

    public DriverCall(DbBatch batch) => Batch = batch;

    public DbCommand? Command { get; }

    public DbBatch? Batch { get; }

    public DbConnection Connection => (Command?.Connection ?? Batch?.Connection)!;

    /// <summary>In seconds; zero for none.</summary>
    public int Timeout => Command?.CommandTimeout ?? Batch!.Timeout;

    public DbParameterCollection ParametersOf(int command) =>
        Command?.Parameters ?? Batch!.BatchCommands[command].Parameters;

    public void Cancel()
    {
        Command?.Cancel();
        Batch?.Cancel();
    }

    public ValueTask<DbDataReader> ExecuteAsync(CommandBehavior behavior, bool async, CancellationToken cancellation)
    {
        if (!async)
        {
            return new(Command?.ExecuteReader(behavior) ?? Batch!.ExecuteReader(behavior));
        }

        return new(Command?.ExecuteReaderAsync(behavior, cancellation)
            ?? Batch!.ExecuteReaderAsync(behavior, cancellation));
    }
}
