using System.Data.Common;

namespace TemporalSql.Provider.Execution;

/// <summary>One execution of a command or a batch that may not run as written.</summary>
internal interface ICommandExecutor
{
    /// <summary>Times the reader that was returned; null if it is not timed.</summary>
    ExecutionTimer? Timer { get; }

    bool IsSequential { get; }

    /// <summary>To be called whenever that reader has moved to another result.</summary>
    Action? CopyRowCounts { get; }

    /// <param name="async">False to finish before returning.</param>
    /// <param name="cancellation">Cancels the statement.</param>
    ValueTask<DbDataReader> ExecuteAsync(bool async, CancellationToken cancellation);

    /// <summary>Can be called from any thread.</summary>
    void Cancel();
}
