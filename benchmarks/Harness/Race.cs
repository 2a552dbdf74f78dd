using System.Diagnostics;

namespace TemporalSql.Benchmarks.Harness;

/// <param name="Name">Contenders that share a name are variants of one, which is given its best time.</param>
/// <param name="Run">Answers query number i and returns a digest of the answer.</param>
/// <param name="Before">Runs, untimed, before each turn.</param>
internal sealed record Contender(string Name, Func<int, ValueTask<long>> Run, Action? Before = null)
{
    public Contender(string name, Func<int, long> run, Action? before = null)
        : this(name, query => new ValueTask<long>(run(query)), before)
    {
    }
}

/// <summary>Times contenders in short alternating turns, so that a noisy moment falls on all of them.</summary>
internal static class Race
{
    // PostgreSQL plans a prepared statement's first five runs one by one, so warming takes more than that,
    // unless a contender is so slow that it would take this many turns.
    private const int WarmingRuns = 7, MostWarmingTurns = 5;

    private static double _untimedSeconds;

    /// <summary>Returns each name's median microseconds a query.</summary>
    /// <exception cref="InvalidOperationException">Two contenders gave different answers to one query.</exception>
    public static Task<Dictionary<string, double>> RunAsync(int queries, params Contender[] contenders) =>
        RunAsync(queries, rounds: 9, TimeSpan.FromMilliseconds(80), contenders);

    public static async Task<Dictionary<string, double>> RunAsync(
        int queries, int rounds, TimeSpan turn, params Contender[] contenders)
    {
        long?[] answers = new long?[queries];
        List<double>[] times = [.. contenders.Select(_ => new List<double>())];

        // Round 0 warms up. A round gives every name the same queries, as far as each gets. A name's later variants
        // take other rounds' queries, or they would find in the processor's caches what the one before had just read.
        int VariantsBefore(int place) => contenders.Take(place).Count(other => other.Name == contenders[place].Name);
        int[] shifts = [.. contenders.Select((_, place) => 3 * VariantsBefore(place))];
        for (int round = 0; round <= rounds; round++)
        {
            foreach ((Contender contender, List<double> turns, int shift) in contenders.Zip(times, shifts))
            {
                contender.Before?.Invoke();
                _untimedSeconds = 0;
                long began = Stopwatch.GetTimestamp();
                int done = 0;
                TimeSpan Allowed() => round == 0 && done < WarmingRuns ? MostWarmingTurns * turn : turn;

                // The batches grow, so that reading the clock does not count against a quick contender.
                for (int batch = 1; Stopwatch.GetElapsedTime(began) < Allowed(); batch = 1 + done / 8)
                {
                    for (int last = done + batch; done < last; done++)
                    {
                        int query = ((round + shift) % (rounds + 1) * (queries / (rounds + 1)) + done) % queries;
                        long answer = await contender.Run(query);
                        if ((answers[query] ??= answer) != answer)
                        {
                            throw new InvalidOperationException(
                                $"{contender.Name} answered query {query} with {answer}, "
                                    + $"another with {answers[query]}.");
                        }
                    }
                }

                turns.Add((Stopwatch.GetElapsedTime(began).TotalSeconds - _untimedSeconds) * 1e6 / done);
            }
        }

        return contenders.Zip(times)
            .GroupBy(entry => entry.First.Name)
            .ToDictionary(name => name.Key, name => name.Min(entry => entry.Second[1..].Median()));
    }

    /// <summary>Does work inside a turn that is not the contender's, and so does not count.</summary>
    public static void Untimed(Action work) => _untimedSeconds += Seconds(work);

    public static double Seconds(Action work)
    {
        long began = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
