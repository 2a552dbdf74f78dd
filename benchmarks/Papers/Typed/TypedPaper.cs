namespace TemporalSql.Benchmarks.Papers.Typed;

/// <summary>Section 6.4 of the typed-interval paper. The default size gives its sets of 1M and 5M rows.</summary>
internal static class TypedPaper
{
    private const int Types = 100;

    public static async Task RunAsync(Plan plan)
    {
        foreach (int rows in new[] { plan.Rows / 2, plan.Rows / 2 * 5 })
        {
            TypedData data = new(rows, Types);
            TypedRace race = new(
                data,
                ("Ext-I-tree", new ExtendedTree(data)),
                ("RI-tree", new TypedRiTree(data)),
                ("2D R-tree", new PlaneTree(data)));
            Row("point", await race.TopAsync(0));
            Row("window", await race.TopAsync(TypedData.Window));
            Row("continuous", await race.ContinuousAsync(TypedData.Window));

            void Row(string query, Dictionary<string, double> time) => Report.Row(
                "The typed-interval paper: top 10, µs", [("Rows", $"{rows:N0}"), ("Query", query), .. time.Cells()]);
        }
    }
}
