using Dapper;
using Npgsql;

namespace TemporalSql.Benchmarks.Database;

/// <summary>Over a grid of selectivities, holds the planner's pick against the quickest path.</summary>
internal static class PlannerSection
{
    private const string Index = "grid_time";
    private static readonly double[] Windows = [0, 0.001, 0.03];
    private static readonly double[] ValueShares = [0.0001, 0.003, 0.1, 1];

    public static async Task RunAsync(Bench bench)
    {
        await bench.Sql.ExecuteAsync($"""
            reset all;
            create table grid as select id, s, e, room, {Bench.RankedColumns} from source;
            alter table grid add primary key (id);
            select temporalsql.track_changes(temporalsql.create_index('grid', 's', 'e', partition_by => array['room'],
                value_column => 'v', type_column => 'kind', weight_column => 'w'));
            """);
        await bench.Sql.ExecuteAsync("vacuum analyze grid");
        await using TemporalDataSource db = NpgsqlDataSource.Create(bench.ConnectionString + ";Maximum Pool Size=2")
            .WithTemporalSql(options =>
                options.Cache(Index, Freshness.Bounded(TimeSpan.FromSeconds(10))).MemoryBudget = long.MaxValue);
        await db.WaitForCacheAsync(Index);
        await (bench.Type == "bigint"
            ? RunAsync(bench, db.Index<long>(Index))
            : RunAsync(bench, db.Index<DateTime>(Index)));
    }

    private static async Task RunAsync<T>(Bench bench, TemporalIndex<T> index)
        where T : struct, IComparable<T>
    {
        List<Shape<T>> shapes =
        [
            new("one room's keys", QueryOutput.Keys, query => query.In(7)),
            new("top 10 of a type", QueryOutput.Top, query => query.OfType(3)),
            new("top 10 of one room", QueryOutput.Top, query => query.In(7)),
        ];
        foreach (double share in ValueShares)
        {
            TemporalQuery<T> InValues(TemporalQuery<T> query) => query.WithValue(0, (int)(share * 1e6));
            shapes.Add(new($"keys in {share:P2} of values", QueryOutput.Keys, InValues));
            shapes.Add(new($"top 10 in {share:P2} of values", QueryOutput.Top, InValues));
        }

        List<(string Cell, double Regret)> cells = [];
        foreach (double share in Windows)
        {
            foreach (Shape<T> shape in shapes)
            {
                string name = $"{Intervals.Describe(share)}, {shape.Name}";
                cells.Add((name, await RegretAsync(bench, index, Intervals.Windows(share, 5000), shape, name)));
            }
        }

        (string cell, double regret) = cells.MaxBy(entry => entry.Regret);
        Report.Row(
            "The planner's pick against the best path",
            ("Data", bench.Set),
            ("Cells", $"{cells.Count}"),
            ("Within 1.5x", $"{cells.Count(entry => entry.Regret <= 1.5)}"),
            ("Worst", $"{Report.Times(regret)} ({cell})"));
    }

    /// <summary>How many times as long the planner's pick takes as the quickest path.</summary>
    private static async Task<double> RegretAsync<T>(
        Bench bench, TemporalIndex<T> index, Intervals windows, Shape<T> shape, string cell)
        where T : struct, IComparable<T>
    {
        // In the middle half of the year the rows met hardly vary, so one pick stands for the cell.
        TemporalQuery<T> Query(int i)
        {
            long from = Intervals.Year / 4 + windows.Starts[i] / 2, to = from + windows.Ends[i] - windows.Starts[i] + 1;
            return shape.Narrow(index.Overlapping((T)bench.Bound(from), (T)bench.Bound(to)));
        }

        Contender Forcing(PathEstimate path) => new(path.Name, async i =>
        {
            TemporalQuery<T> query = Query(i);
            query = query.With(query.Request with { ForcedPath = path.Name });
            bool isTop = shape.Output == QueryOutput.Top;
            return (isTop ? await query.TopAsync<long>(10) : await query.KeysAsync<long>()).Sum();
        });

        QueryPlan plan = await Query(0).ExplainAsync(shape.Output);
        PathEstimate[] paths = [plan.Chosen, .. plan.Rejected.Where(path => path.Microseconds is not null)];
        Dictionary<string, double> time =
            await Race.RunAsync(windows.Count, rounds: 3, TimeSpan.FromMilliseconds(15), [.. paths.Select(Forcing)]);

        IEnumerable<string> figures = paths.Select(
            path => $"{path.Name} {Report.Number(time[path.Name])} (est. {Report.Number(path.Microseconds!.Value)})");
        Report.Progress($"{cell}: {string.Join(", ", figures)}");
        return time[plan.Chosen.Name] / time.Values.Min();
    }

    private sealed record Shape<T>(string Name, QueryOutput Output, Func<TemporalQuery<T>, TemporalQuery<T>> Narrow)
        where T : struct, IComparable<T>;
}
