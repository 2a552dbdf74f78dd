using System.Runtime.ExceptionServices;

namespace TemporalSql.InMemory;

/// <summary>Spreads a range of items over the cores, in chunks handed out as workers come free.</summary>
internal static class Workers
{
    // Fewer items than this do not pay for waking another thread.
    private const int LeastItemsPerWorker = 32;

    // Small chunks let the workers finish together, and large ones spare the counter that they share.
    private const int ChunksPerWorker = 16, SmallestChunk = 16, LargestChunk = 16384;

    public delegate void Work<TState>(int from, int to, ref TState state);

    /// <summary>
    /// Returns each worker's state. An exception comes out as it was thrown. A size, if given, is that of a chunk.
    /// </summary>
    public static TState[] Run<TState>(int items, Func<TState> createState, Work<TState> work, int? size = null)
    {
        ArgumentNullException.ThrowIfNull(createState);
        int workers = Math.Clamp(items / (size ?? LeastItemsPerWorker), 1, Environment.ProcessorCount);
        TState[] states = [.. Enumerable.Range(0, workers).Select(_ => createState())];
        int chunk = size ?? Math.Clamp(items / (ChunksPerWorker * workers), SmallestChunk, LargestChunk);
        long next = 0;
        try
        {
            Parallel.For(0, states.Length, worker =>
            {
                // A copy, so that workers do not write to one cache line.
                TState state = states[worker];
                for (long to; (to = Interlocked.Add(ref next, chunk)) - chunk < items;)
                {
                    work((int)(to - chunk), (int)Math.Min(to, items), ref state);
                }

                states[worker] = state;
            });
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }

        return states;
    }

    public static void Run(int items, Action<int> work) => Run(items, () => 0, (from, to, ref _) =>
    {
        for (int i = from; i < to; i++)
        {
            work(i);
        }
    });
}
