using System.Data.Common;
using System.Diagnostics;
using TemporalSql.Core;
using TemporalSql.InMemory;
using TemporalSql.Provider.Caching;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;
using TemporalSql.Tests.Support;

namespace TemporalSql.Benchmarks.Memory;

/// <summary>
/// The cache under writes, and under two readers. Changes come from a feed in this process, one a sync: a server on
/// the same two cores could not commit them at the rate that the cache answers.
/// </summary>
internal static class MixedSection
{
    private const int Operations = 400_000, OwnRows = 10_000, ReaderTurns = 15;
    private static readonly TimeSpan ReaderTurn = TimeSpan.FromMilliseconds(100);

    public static async Task RunAsync(Plan plan)
    {
        Intervals data = Intervals.Data("short", plan.Rows);
        Intervals extra = Intervals.Data("short", Operations, seed: 3);
        Intervals windows = Intervals.Windows(0.001, Operations);
        Feed feed = new();
        TableView still = ViewOf(data);
        long Query(TableView view, int i) => Read(view, windows, i);
        Readers(still, windows);

        // Turns of the mixed workload alternate with turns on the view from before any change, which stays valid.
        using CacheInstance instance = new(still, feed, new WriteClock(), TimeProvider.System, new(0, 0, 0));
        Random random = new(9);
        int[] order = [.. Enumerable.Range(0, Operations).Shuffle()];
        Task merging = Task.CompletedTask;
        (double mixed, double baseline) = (0, 0);
        foreach (int[] turn in Enumerable.Range(0, Operations).Chunk(10_000))
        {
            mixed += Race.Seconds(() => Array.ForEach(turn, i =>
            {
                if (i % 5 != 0)
                {
                    Query(instance.View, i);
                    return;
                }

                feed.Next = i % 20 == 0
                    ? NumberTable.EmptyBatch().With(random.Next(data.Count), null)
                    : NumberTable.EmptyBatch().With(data.Count + i, (extra.Starts[order[i]], extra.Ends[order[i]]));
                instance.SyncAsync(null!, instance.SyncNumber, async: false, default).AsTask().Wait();
                if (merging.IsCompleted && (instance.View.NeedsIndexing || instance.View.NeedsCompacting))
                {
                    merging = Task.Run(() => instance.MergeAsync(long.MinValue, default));
                }
            }));
            baseline += Race.Seconds(
                () => Array.ForEach(turn, i => _ = i % 5 == 0 ? 0 : Query(still, (i + Operations / 2) % Operations)));
        }

        await merging;
        Report.Row(
            "The cache on short, 0.1% windows a second",
            ("Static", Report.Number(0.8 * Operations / baseline)),
            ("With 15% inserts and 5% deletes", Report.Number(0.8 * Operations / mixed)),
            ("Kept", $"{baseline / mixed * 100:0}%"));
        await DeltaAsync(extra, windows);
    }

    private static TableView ViewOf(Intervals data)
    {
        RowBlock rows = RowBlock.CreateWithBounds(NumberTable.Index.CachedColumns);
        for (int i = 0; i < data.Count; i++)
        {
            NumberTable.Append(rows, data.Starts[i], data.Ends[i], i);
        }

        return TableView.Of(new RowStore(NumberTable.Index, rows));
    }

    private static long Read(TableView view, Intervals windows, int i)
    {
        using RowList found = new();
        view.Search(EndpointBox.Touching(windows.Starts[i], windows.Ends[i]), found);
        (long[] keys, long sum) = (((Column<long>)view.Store.Key[0]).Values, 0);
        foreach (int row in found.Span)
        {
            sum += keys[row];
        }

        return sum;
    }

    /// <summary>
    /// In the control, each reader has a table of its own that fits in its core's cache. They share nothing but
    /// the machine, so theirs is the most that two can gain on it.
    /// </summary>
    private static void Readers(TableView shared, Intervals windows)
    {
        TableView[] own = [.. Enumerable.Range(0, 2).Select(_ => ViewOf(Intervals.Data("short", OwnRows)))];
        Intervals wide = Intervals.Windows(0.2, windows.Count);
        double Gain(Func<int, int, long> read) => Rate(2, read) / Rate(1, read);
        (double Shared, double Own)[] turns = [.. Enumerable.Range(0, ReaderTurns).Select(_ =>
            (Gain((_, i) => Read(shared, windows, i)), Gain((reader, i) => Read(own[reader], wide, i))))];
        Report.Row(
            "Two readers against one",
            ("On one table", Report.Times(turns.Select(turn => turn.Shared).Median())),
            ("Sharing nothing", Report.Times(turns.Select(turn => turn.Own).Median())));
    }

    /// <summary>Queries a second of all the readers, which start together and run for one turn.</summary>
    private static double Rate(int readers, Func<int, int, long> read)
    {
        using Barrier start = new(readers);
        double Run(int reader)
        {
            (int first, int done) = (Random.Shared.Next(Operations), 0);
            start.SignalAndWait();
            long began = Stopwatch.GetTimestamp();
            while (Stopwatch.GetElapsedTime(began) < ReaderTurn)
            {
                read(reader, (first + done++) % Operations);
            }

            return done / Stopwatch.GetElapsedTime(began).TotalSeconds;
        }

        Task<double>[] rates = [.. Enumerable.Range(0, readers).Select(reader => Task.Factory.StartNew(
            () => Run(reader), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        return rates.Sum(rate => rate.Result);
    }

    /// <summary>Why the delta is small HINTs with a scanned tail, and not an I2B+ tree.</summary>
    private static async Task DeltaAsync(Intervals source, Intervals windows)
    {
        const int Rows = 100_000;
        int[] arrival = [.. Enumerable.Range(0, source.Count).Shuffle().Take(Rows + 16)];
        (long[] starts, long[] ends) =
            ([.. arrival.Select(i => source.Starts[i])], [.. arrival.Select(i => source.Ends[i])]);
        IntervalCollection<int> tree = [];
        TieredIndex tiers = TieredIndex.Empty.Extend(starts, ends, 0);
        int[] added = [.. Enumerable.Range(0, Rows)];
        int[] fullTails = [.. Enumerable.Range(1, Rows / TieredIndex.TailLimit).Select(i => i * TieredIndex.TailLimit)];
        double treeAdd = Race.Seconds(() => Array.ForEach(added, i => tree.Add(starts[i], ends[i], i)));
        double tiersAdd =
            Race.Seconds(() => Array.ForEach(fullTails, rows => tiers = tiers.Extend(starts, ends, rows)));

        Dictionary<string, double> time = await Race.RunAsync(windows.Count,
            new Contender("tree", i => tree.Overlapping(windows.Starts[i], windows.Ends[i]).Count),
            new Contender("tiers", i =>
            {
                Counter sink = default;
                tiers.Search(
                    starts, ends, Rows, EndpointBox.Touching(windows.Starts[i], windows.Ends[i]), onlyDelta: false,
                    ref sink);
                return sink.Rows;
            }));
        Report.Row(
            "A delta of 100,000 rows, µs",
            ("Structure", "I2B+ tree"),
            ("Add", Report.Number(treeAdd * 1e6 / Rows)),
            ("0.1% window", Report.Number(time["tree"])));
        Report.Row(
            "A delta of 100,000 rows, µs",
            ("Structure", "tiers of HINT"),
            ("Add", Report.Number(tiersAdd * 1e6 / Rows)),
            ("0.1% window", Report.Number(time["tiers"])));
    }

    private struct Counter : ITierSink
    {
        public int Rows;

        public int FirstRow { get; set; }

        public bool Accept(ReadOnlySpan<int> rows) => (Rows += rows.Length) >= 0;
    }

    private sealed class Feed : IChangeFeed
    {
        public ChangeBatch? Next { get; set; }

        public ValueTask<ChangeBatch?> ReadAsync(DbConnection connection, bool async, CancellationToken cancellation) =>
            new(Next);
    }
}
