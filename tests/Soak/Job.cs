using System.Text.Json;
using Npgsql;

namespace TemporalSql.Soak;

/// <summary>The work of one <see cref="Application"/>, which prints a <see cref="Sample"/> now and then.</summary>
internal sealed record Job(Workload Workload, string ConnectionString, long Statements, long Queries, int Stream)
{
    private const int Samples = 40;

    // Questions between two readings of the writers' progress, and how far the writers may lead, in queries.
    private const int Round = 8, Lead = 600;

    public async Task RunAsync()
    {
        using Tally tally = new();
        await (Queries > 0 ? CacheAsync(tally) : WriteAsync(tally));
    }

    private static void Print(Sample sample) => Console.WriteLine(JsonSerializer.Serialize(sample));

    private async Task WriteAsync(Tally tally)
    {
        await using NpgsqlDataSource source = NpgsqlDataSource.Create(ConnectionString);
        await using TemporalDataSource? db =
            Workload.HasStatements ? source.WithTemporalSql(options => options.AlwaysRewrite = true) : null;
        Pace pace = new(source);
        long[] written = new long[Workload.Writers];
        long samples = 0;
        async ValueTask<bool> GoesOnAsync(int writer, History history)
        {
            written[writer] = history.Statements;
            if (writer == 0 && written.Sum() * Samples / Statements > samples)
            {
                samples++;
                Print(tally.Take(written.Sum(), 0, 0));
            }

            await pace.WaitAsync(Math.Min(Statements, history.Statements * Workload.Writers));
            return history.Statements * Workload.Writers < Statements;
        }

        await Together.RunAsync(Enumerable.Range(0, Workload.Writers).Select(writer => tally.RetryAsync(() =>
            Writer.RunAsync(Workload, writer, ConnectionString, history => GoesOnAsync(writer, history), db))));
        Print(tally.Take(written.Sum(), 0, 0));
    }

    private async Task CacheAsync(Tally tally)
    {
        // Odd streams take every route in turn, and even ones the quickest, as an application does.
        await using NpgsqlDataSource source = NpgsqlDataSource.Create($"{ConnectionString};Command Timeout=0");
        await using TemporalDataSource db =
            source.WithTemporalSql(options => options.Cache(Workload.Index).AlwaysRewrite = Stream % 2 == 1);

        // A collection in the middle of the load has crashed the runtime before; see Backbone.Divide.
        Task loaded = db.WaitForCacheAsync(Workload.Index);
        for (; !loaded.IsCompleted; await Task.Delay(1))
        {
            GC.Collect(2, GCCollectionMode.Forced, blocking: false);
        }

        await loaded;
        Checker checker = new(Workload, db, Stream);
        long samples = 0;
        await tally.RetryAsync(async () =>
        {
            // A round counts only if this connection outlives it, so its answers all came from one server.
            await using NpgsqlConnection progress = await source.OpenConnectionAsync();
            await checker.CatchUpAsync(progress);
            for (long renewal = 0; checker.Checked < Queries;)
            {
                if (checker.Checked >= renewal)
                {
                    renewal = checker.Checked + Lead / 4;
                    await Pace.AllowAsync(progress, Stream, Statements * (checker.Checked + Lead) / Queries);
                }

                while (checker.Written < (double)Statements * checker.Checked / Queries)
                {
                    await Task.Delay(10);
                    await checker.CatchUpAsync(progress);
                }

                await checker.CheckAsync(progress, Round);
                if (checker.Checked * Samples / Queries > samples)
                {
                    samples++;
                    Print(tally.Take(checker.Checked, checker.Cacheable, db.GetCacheStatus(Workload.Index).Loads));
                }
            }
        });
    }
}
