using System.Diagnostics;

namespace Quickstart;

/// <summary>Times examples through each contender, on the same instants, and prints the ratios.</summary>
internal sealed class Comparison(object[] instants, CancellationToken cancellation)
{
    // TemporalSql tries its routes in a statement's first runs, and the driver prepares it after five.
    private const int FirstRuns = 20;
    private const int LeastRuns = 5;
    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(1);

    /// <summary>Returns whether all gave the same answers.</summary>
    public async Task<bool> RunAsync(Example example, IEnumerable<Contender> contenders)
    {
        Console.WriteLine($"\n{example.Title}:\n\n  {example.Text.ReplaceLineEndings("\n  ")}\n");
        HashSet<(int Instant, long Answer)> answers = [];
        double? baseline = null;
        foreach (IGrouping<string, Contender> variants in contenders.GroupBy(contender => contender.Name))
        {
            double best = double.MaxValue;
            foreach (Contender contender in variants)
            {
                best = Math.Min(best, await TimeAsync(example, contender, answers));
            }

            baseline ??= best;
            Console.WriteLine($"  {variants.Key,-18} {best,9:0.000} ms {baseline / best,8:N1}x");
        }

        return answers.DistinctBy(answer => answer.Instant).Count() == answers.Count;
    }

    /// <summary>The median milliseconds of a turn, after another turn to warm up.</summary>
    private async Task<double> TimeAsync(Example example, Contender contender, HashSet<(int, long)> answers)
    {
        List<double> times = [];
        foreach (int leastRuns in new[] { contender.Wrapper is null ? LeastRuns : FirstRuns, LeastRuns })
        {
            times.Clear();
            for (Stopwatch turn = Stopwatch.StartNew(); times.Count < leastRuns || turn.Elapsed < Turn;)
            {
                cancellation.ThrowIfCancellationRequested();
                int instant = times.Count % instants.Length;
                long began = Stopwatch.GetTimestamp();
                long answer = await example.AskAsync(contender, instants[instant]);
                times.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
                answers.Add((instant, answer));
            }
        }

        return times.Order().ElementAt(times.Count / 2);
    }
}
