using System.Data.Common;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Management;

/// <summary>
/// Installs TemporalSql, and builds, rebuilds and drops indexes, for the library, the tool and EF Core migrations.
/// It uses one open connection of the driver, and is not thread-safe.
/// </summary>
internal sealed class IndexManager(IManagementDialect dialect, DbConnection connection, LockRetryPolicy retryPolicy)
{
    // Frequent enough for a progress display. Each poll is one small query.
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    public Task InstallAsync(CancellationToken cancellation) =>
        RetryAsync(() => dialect.InstallAsync(connection, cancellation), cancellation);

    public Task UninstallAsync(CancellationToken cancellation) =>
        RetryAsync(() => dialect.UninstallAsync(connection, cancellation), cancellation);

    /// <summary>Builds an index or resumes its build, and then starts change tracking if it is requested.</summary>
    public async Task<IndexName> CreateAsync(IndexArguments index, CancellationToken cancellation)
    {
        IndexName name = await BeginCreateAsync(index, cancellation).ConfigureAwait(false);
        await CompleteBuildAsync(name.QualifiedName, cancellation).ConfigureAwait(false);
        if (index.TrackChanges)
        {
            await TrackChangesAsync(name.QualifiedName, index.Retention, cancellation).ConfigureAwait(false);
        }

        return name;
    }

    public async Task RebuildAsync(string name, string layout, CancellationToken cancellation)
    {
        await BeginRebuildAsync(name, layout, cancellation).ConfigureAwait(false);
        await CompleteBuildAsync(name, cancellation).ConfigureAwait(false);
    }

    /// <summary>The first phase of <see cref="CreateAsync"/>: validates the arguments and samples the table.</summary>
    public Task<IndexName> BeginCreateAsync(IndexArguments index, CancellationToken cancellation) =>
        retryPolicy.ExecuteAsync(
            () => dialect.BeginCreateAsync(connection, index, cancellation), IsLockFailure, cancellation);

    /// <summary>The first phase of <see cref="RebuildAsync"/>.</summary>
    public Task BeginRebuildAsync(string name, string layout, CancellationToken cancellation) =>
        RetryAsync(() => dialect.BeginRebuildAsync(connection, name, layout, cancellation), cancellation);

    /// <summary>
    /// Executes the remaining steps of a build. The retry policy's timeout does not apply, because a concurrent build
    /// must outwait every open transaction anyway.
    /// </summary>
    public async Task CompleteBuildAsync(string name, CancellationToken cancellation)
    {
        LockRetryPolicy unlimited = retryPolicy with { Timeout = null };
        Task<bool> TryExecuteStepAsync() => dialect.TryExecuteBuildStepAsync(connection, name, cancellation);

        while (await unlimited.ExecuteAsync(TryExecuteStepAsync, IsLockFailure, cancellation).ConfigureAwait(false))
        {
        }
    }

    /// <summary>Completes a build and reports its phase, read on a second connection.</summary>
    public async Task CompleteBuildAsync(
        string qualifiedName, DbDataSource progressSource, Action<string> reportPhase, CancellationToken cancellation)
    {
        using CancellationTokenSource completion = new();
        Task polling = PollProgressAsync(qualifiedName, progressSource, reportPhase, completion.Token);
        try
        {
            await CompleteBuildAsync(qualifiedName, cancellation).ConfigureAwait(false);
        }
        finally
        {
            await completion.CancelAsync().ConfigureAwait(false);
            await polling.ConfigureAwait(false);
        }
    }

    public Task TrackChangesAsync(string name, TimeSpan? retention, CancellationToken cancellation) =>
        RetryAsync(() => dialect.TrackChangesAsync(connection, name, retention, cancellation), cancellation);

    public Task DropAsync(string name, CancellationToken cancellation) =>
        RetryAsync(() => dialect.DropAsync(connection, name, cancellation), cancellation);

    private bool IsLockFailure(Exception error) => dialect.IsLockFailure(connection, error);

    private Task RetryAsync(Func<Task> attempt, CancellationToken cancellation) =>
        retryPolicy.ExecuteAsync(attempt, IsLockFailure, cancellation);

    private async Task PollProgressAsync(
        string qualifiedName, DbDataSource source, Action<string> reportPhase, CancellationToken completion)
    {
        try
        {
            await Task.Delay(ProgressInterval, retryPolicy.TimeProvider, completion).ConfigureAwait(false);
            using DbConnection observer = await source.OpenConnectionAsync(completion).ConfigureAwait(false);
            while (true)
            {
                reportPhase(await dialect.GetBuildPhaseAsync(observer, qualifiedName, CancellationToken.None)
                    .ConfigureAwait(false));
                await Task.Delay(ProgressInterval, retryPolicy.TimeProvider, completion).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or DbException)
        {
            // Progress is optional: a connection limit may refuse the second connection.
        }
    }
}
