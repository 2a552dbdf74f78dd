using System.Diagnostics;

namespace TemporalSql.Benchmarks.Harness;

/// <param name="Name">Teams that share a name are variants of one, which is given the figures of its quickest.</param>
/// <param name="Run">Has a client do operation number i, and returns a digest of the answer.</param>
/// <param name="Blocks">Whether <paramref name="Run"/> is synchronous, so that each client needs a thread.</param>
/// <param name="Before">Runs, untimed, before each turn.</param>
internal sealed record Team(string Name, Func<int, int, ValueTask<long>> Run, bool Blocks, Action? Before = null);

/// <summary>Like <see cref="Race"/>, for many clients at once, each of which works without pause.</summary>
internal static class Crowd
{
    private const int Rounds = 7;
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(250);

    /// <summary>Returns each name's median operations a second, and its 99th percentile in microseconds.</summary>
    /// <param name="clients">How many work at once.</param>
    /// <param name="operations">How many there are to choose from; a multiple of <paramref name="cycle"/>.</param>
    /// <param name="cycle">A client does whole runs of this many operations, each starting at a multiple of it.</param>
    /// <param name="teams">Take turns.</param>
    /// <exception cref="InvalidOperationException">Two teams gave different answers to one operation.</exception>
    public static async Task<Dictionary<string, (double Rate, double Tail)>> RunAsync(
        int clients, int operations, int cycle, params Team[] teams)
    {
        long[] answers = new long[operations];
        Array.Fill(answers, long.MinValue);
        (List<double> Rates, List<double> Times)[] found =
            [.. teams.Select(_ => (new List<double>(), new List<double>()))];

        // Round 0 warms up. As in a race, a name's later variants take other rounds' operations.
        for (int round = 0; round <= Rounds; round++)
        {
            for (int place = 0; place < teams.Length; place++)
            {
                Team team = teams[place];
                int stretch = (round + 3 * teams.Take(place).Count(other => other.Name == team.Name)) % (Rounds + 1);
                team.Before?.Invoke();
                long began = Stopwatch.GetTimestamp();
                List<double>[] times = await Task.WhenAll(Enumerable.Range(0, clients).Select(client =>
                {
                    int first = operations / cycle / (Rounds + 1) / clients * (stretch * clients + client) * cycle;
                    return Task.Factory.StartNew(
                        () => WorkAsync(team, client, first, began),
                        CancellationToken.None,
                        team.Blocks ? TaskCreationOptions.LongRunning : TaskCreationOptions.None,
                        TaskScheduler.Default).Unwrap();
                }));
                if (round > 0)
                {
                    found[place].Rates.Add(times.Sum(one => one.Count) / Stopwatch.GetElapsedTime(began).TotalSeconds);
                    found[place].Times.AddRange(times.SelectMany(one => one));
                }
            }
        }

        return teams.Zip(found, (team, its) => (team.Name, Rate: its.Rates.Median(), its.Times))
            .GroupBy(variant => variant.Name, (_, variants) => variants.MaxBy(variant => variant.Rate))
            .ToDictionary(
                best => best.Name, best => (best.Rate, best.Times.Order().ElementAt(best.Times.Count * 99 / 100)));

        async Task<List<double>> WorkAsync(Team team, int client, int first, long began)
        {
            List<double> times = [];
            while (times.Count % cycle != 0 || Stopwatch.GetElapsedTime(began) < Turn)
            {
                int operation = (first + times.Count) % operations;
                long asked = Stopwatch.GetTimestamp();
                long answer = await team.Run(client, operation);
                times.Add(Stopwatch.GetElapsedTime(asked).TotalMicroseconds);

                long earlier = Interlocked.CompareExchange(ref answers[operation], answer, long.MinValue);
                if (earlier != long.MinValue && earlier != answer)
                {
                    throw new InvalidOperationException(
                        $"{team.Name} answered operation {operation} with {answer}, another with {earlier}.");
                }
            }

            return times;
        }
    }
}
