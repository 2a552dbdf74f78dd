using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics.Metrics;

namespace TemporalSql.Soak;

/// <summary>Counts a process's statements by their route, and its failures by their cause.</summary>
internal sealed class Tally : IDisposable
{
    private readonly MeterListener _listener = new();
    private long _fromMemory;
    private long _byIndex;

    public Tally()
    {
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Name == "temporalsql.queries")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>((_, count, tags, _) =>
        {
            Interlocked.Add(ref _fromMemory, tags[0].Value is "memory" ? count : 0);
            Interlocked.Add(ref _byIndex, tags[0].Value is "index" ? count : 0);
        });
        _listener.Start();
    }

    /// <summary>By SQLSTATE, with the message if no fault explains it.</summary>
    public ConcurrentDictionary<string, int> Failures { get; } = [];

    /// <summary>A lost connection, a server that is going or coming, or a deadlock with DDL.</summary>
    public static bool IsExplained(string failure) =>
        failure is "connection" or "57P01" or "57P02" or "57P03" or "40P01";

    /// <summary>Starts the work again after each failure, as an application does.</summary>
    public async Task RetryAsync(Func<Task> work)
    {
        for (; ; await Task.Delay(100))
        {
            try
            {
                await work();
                return;
            }
            catch (Exception error) when (error is not BrokenPromiseException)
            {
                string cause = error is DbException known ? known.SqlState ?? "connection" : error.ToString();
                cause = error is not DbException || IsExplained(cause) ? cause : error.Message;
                Failures.AddOrUpdate(cause, 1, (_, count) => count + 1);
            }
        }
    }

    public Sample Take(long operations, long cacheable, int loads) =>
        new(operations, _fromMemory, GC.GetTotalMemory(forceFullCollection: true), loads)
        {
            Cacheable = cacheable,
            ByIndex = _byIndex,
            Failures = new(Failures),
        };

    public void Dispose() => _listener.Dispose();
}
