using Npgsql;
using TemporalSql.Soak;

namespace TemporalSql.Tests.Faults;

/// <summary>
/// The soak's writers and a checker in this process. Like an application, they connect again after an error of the
/// connection.
/// </summary>
public sealed class Load : IAsyncDisposable
{
    private readonly long[] _acknowledged = new long[Workload.Writers];
    private readonly Task[] _work;
    private volatile bool _stopped;
    private long _checks;
    private long _commits;
    private int _interruptions;

    /// <param name="workload">What the table was made from.</param>
    /// <param name="primary">Where to write.</param>
    /// <param name="db">Whose answers to check.</param>
    /// <param name="followed">The server that its cache follows, if not the primary.</param>
    public Load(Workload workload, string primary, TemporalDataSource db, string? followed = null)
    {
        Checker checker = new(workload, db, 0);
        _work = [RepeatAsync(() => CheckAsync(checker, followed ?? primary)),
            .. Enumerable.Range(0, Workload.Writers).Select(writer =>
            RepeatAsync(() => Writer.RunAsync(workload, writer, primary, history =>
            {
                _acknowledged[writer] = history.Step;
                Interlocked.Increment(ref _commits);
                return new(!_stopped);
            })))];
    }

    /// <summary>How often a writer or the checker lost its connection.</summary>
    public int Interruptions => _interruptions;

    /// <summary>Returns after a further hundred commits and a hundred right answers.</summary>
    public async Task RunOnAsync()
    {
        (long checks, long commits) = (_checks + 100, _commits + 100);
        await ClusterTest.EventuallyAsync(async () =>
        {
            await Task.WhenAll(_work.Where(task => task.IsFaulted));
            return _checks >= checks && _commits >= commits;
        });
    }

    /// <summary>Stops, and expects the server to have every commit that it acknowledged.</summary>
    public async Task StopAsync(NpgsqlConnection connection)
    {
        _stopped = true;
        await Task.WhenAll(_work);
        Assert.All(_acknowledged.Zip(await Workload.ProgressAsync(connection)),
            steps => Assert.InRange(steps.First, 1, steps.Second));
    }

    public async ValueTask DisposeAsync()
    {
        _stopped = true;
        await Task.WhenAll(_work)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    private async Task CheckAsync(Checker checker, string followed)
    {
        await using NpgsqlConnection progress = new($"{followed};Pooling=false");
        await progress.OpenAsync();
        while (!_stopped)
        {
            await checker.CheckAsync(progress);
            Interlocked.Increment(ref _checks);
        }
    }

    private Task RepeatAsync(Func<Task> work) => Task.Run(async () =>
    {
        while (!_stopped)
        {
            try
            {
                await work();
            }
            catch (NpgsqlException error) when (error.SqlState?[..2] is null or "08" or "57")
            {
                Interlocked.Increment(ref _interruptions);
                await Task.Delay(20);
            }
        }
    });
}
