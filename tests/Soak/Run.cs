using System.Diagnostics;
using Dapper;
using Npgsql;

namespace TemporalSql.Soak;

/// <summary>One soak, from starting its servers to its verdict.</summary>
/// <param name="Workload">The table, which has the further statements.</param>
/// <param name="Operations">Write statements and checked answers together.</param>
/// <param name="WritePercent">The share of them that are write statements.</param>
/// <param name="Faults">How many to cause.</param>
internal sealed record Run(Workload Workload, long Operations, int WritePercent, int Faults)
{
    private const int MostIdleSeconds = 600;

    public async Task ToEndAsync()
    {
        await using Servers servers = await Servers.StartAsync();
        await SetUpAsync(servers);

        long statements = Operations * WritePercent / 100, queries = (Operations - statements + 1) / 2;
        await using Application first = Application.Caching(Workload, servers.Either, statements, queries, 0);
        await using Application second = Application.Caching(Workload, servers.Relayed, statements, queries, 1);
        await using Application writers = Application.Writing(Workload, servers.Relayed, statements);
        Application[] all = [first, second, writers];
        Saboteur saboteur = new(servers, Workload.Seed);
        Task work = Together.RunAsync([.. all.Select(each => each.Finished), saboteur.RunAsync(Faults, statements)]);
        List<LogSample> log = await WatchAsync(servers, all, work);

        Console.WriteLine(
            $"{log[^1].Steps:N0} transactions in {log[^1].At.TotalSeconds:N0} s; the log held at most "
                + $"{log.Max(sample => sample.Entries):N0} entries in {log.Max(sample => sample.Bytes) / 1e6:N1} MB");
        Console.WriteLine($"Faults: {saboteur.Summary}\nThe writers: {writers.Latest}");
        Sample[][] caches = await Task.WhenAll(first.Finished, second.Finished);
        foreach (Sample[] samples in caches)
        {
            Console.WriteLine(
                $"A cache: {samples[^1]}; heap by quarter, MB: "
                    + string.Join(", ", samples.Chunk(samples.Length / 4).Select(part =>
                        $"{part.Min(sample => sample.HeapBytes) / 1e6:N1} to "
                            + $"{part.Max(sample => sample.HeapBytes) / 1e6:N1}")));
        }

        await using NpgsqlConnection connection = await servers.ConnectAsync();
        await Workload.RequireNothingLostAsync(connection);
        await using TemporalDataSource db = NpgsqlDataSource.Create(servers.Either).WithTemporalSql();
        await new Audit().AllAsync(connection, db);
        Console.WriteLine("No answer was wrong, and the table and its index are sound.");

        Array.ForEach(all, each => Limits.RequireFailuresExplained(each.Latest!));
        Limits.RequireRewriting(second.Latest!, writers.Latest!);
        Limits.RequireBoundedLog(log);
        Array.ForEach(caches, samples => Limits.RequireAnswersFromMemory(samples[^1]));
        Array.ForEach(caches, Limits.RequireLevelMemory);
        Console.WriteLine("Passed.");
    }

    private static async Task<List<LogSample>> WatchAsync(Servers servers, Application[] applications, Task work)
    {
        List<LogSample> samples = [];
        Stopwatch clock = Stopwatch.StartNew();
        await using NpgsqlDataSource source = NpgsqlDataSource.Create(servers.Relayed);
        for ((bool done, int seconds, int idle) = (false, 1, 0); !done; seconds++)
        {
            await work.WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            done = work.IsCompleted;
            if (await SampleAsync(source, clock) is { } sample)
            {
                idle = sample.Steps == samples.LastOrDefault()?.Steps ? idle : 0;
                samples.Add(sample);
            }

            if (seconds % 30 == 0 && samples is [.., LogSample last])
            {
                Console.WriteLine(
                    $"{last.At.TotalSeconds,6:N0} s: {last.Steps:N0} transactions, {last.Entries:N0} log entries"
                        + string.Concat(applications.Select(each => $"\n          {each.Latest}")));
            }

            BrokenPromiseException.Unless(++idle < MostIdleSeconds, "The writers have come to a standstill.");
        }

        await work;
        return samples;
    }

    /// <summary>Null if a fault was in the way.</summary>
    private static async Task<LogSample?> SampleAsync(NpgsqlDataSource source, Stopwatch clock)
    {
        try
        {
            await using NpgsqlConnection connection = await source.OpenConnectionAsync();
            (long steps, long entries, long bytes) = await connection.QuerySingleAsync<(long, long, long)>(
                $"""
                select (select sum(step)::bigint from progress), count(*),
                    pg_total_relation_size('{Workload.Index}_changes') from {Workload.Index}_changes
                """);
            return new(clock.Elapsed, steps, entries, bytes);
        }
        catch (NpgsqlException)
        {
            return null;
        }
    }

    private async Task SetUpAsync(Servers servers)
    {
        await Workload.CreateAsync(servers.Primary.ConnectionString);
        await using NpgsqlConnection connection = await servers.ConnectAsync();
        await connection.ExecuteAsync(
            "select temporalsql.track_changes(@Index, @Retention)", new { Workload.Index, Limits.Retention });
        foreach (int stream in new[] { 0, 1, Saboteur.Stream })
        {
            await Pace.EnrolAsync(connection, stream);
        }

        Console.WriteLine($"{this} on PostgreSQL {connection.PostgreSqlVersion}");
    }
}
