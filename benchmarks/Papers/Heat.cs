namespace TemporalSql.Benchmarks.Papers;

/// <summary>A race with fewer and shorter turns, for sections that run a great many.</summary>
internal static class Heat
{
    public const string Ours = "Ours";

    public static Task<Dictionary<string, double>> RunAsync(int queries, params Contender[] contenders)
    {
        GC.Collect();
        return Race.RunAsync(queries, rounds: 5, TimeSpan.FromMilliseconds(30), contenders);
    }

    /// <summary>How many times as long as ours the quickest of the others took.</summary>
    public static double Lead(this Dictionary<string, double> time) =>
        time.Where(entry => entry.Key != Ours).Min(entry => entry.Value) / time[Ours];

    /// <summary>A cell for each contender's time, and one for the lead.</summary>
    public static (string Name, string Value)[] Cells(this Dictionary<string, double> time) =>
    [
        .. time.Select(entry => (entry.Key, Report.Number(entry.Value))),
        ("Against the best", Report.Times(time.Lead())),
    ];
}
