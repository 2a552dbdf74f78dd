namespace TemporalSql.Benchmarks.Memory;

/// <summary>
/// How near a long answer comes to the speed at which one thread can read at all. The limits are the same sink reading
/// an array too large for any cache, and reading again and again an array as long as one answer.
/// </summary>
internal static class BandwidthSection
{
    // At the default size the large array is a gigabyte.
    private const int IdsInTheArrayForARow = 128, Turns = 7;

    public static void Run(Plan plan)
    {
        int[] array = [.. Enumerable.Range(0, Math.Min(plan.Rows, Plan.DefaultRows) * IdsInTheArrayForARow)];
        foreach (int rows in new[] { plan.Rows, 4 * plan.Rows })
        {
            Intervals data = Intervals.Data("long", rows);
            HintIndex hint = new(data.Starts, data.Ends);
            (double Ours, double Memory, double Cache, double Answer)[] turns = [.. Enumerable.Range(0, Turns)
                .Select(turn => Measure(hint, Intervals.Windows(0.001, 1000, seed: turn), array))];
            (double ours, double memory) = (turns.Select(t => t.Ours).Median(), turns.Select(t => t.Memory).Median());
            Report.Row(
                "Long answers on one thread, GB of ids a second",
                ("Rows", $"{rows:N0}"),
                ("Ids in an answer", Report.Number(turns.Average(turn => turn.Answer))),
                ("Ours", Report.Number(ours)),
                ("Reading memory", Report.Number(memory)),
                ("Reading one answer again", Report.Number(turns.Select(turn => turn.Cache).Median())),
                ("Ours against memory", Report.Times(ours / memory)));
        }
    }

    private static (double Ours, double Memory, double Cache, double Answer) Measure(
        HintIndex hint, Intervals windows, int[] array)
    {
        long ids = windows.Starts.Zip(windows.Ends, hint.CountOverlapping).Sum(count => (long)count);
        int answer = (int)(ids / windows.Count);
        XorSink sink = default;
        double Rate(long idsRead, int runs, Action<int> run) => sizeof(int) * idsRead / 1e9 / Race.Seconds(() =>
        {
            for (int i = 0; i < runs; i++)
            {
                run(i);
            }
        });
        return (
            Rate(ids, windows.Count, i => hint.Overlapping(windows.Starts[i], windows.Ends[i], ref sink)),
            Rate(array.Length, 1, _ => sink.Accept(array)),
            Rate((long)answer * windows.Count, windows.Count, _ => sink.Accept(array.AsSpan(0, answer))),
            answer);
    }
}
