namespace TemporalSql.Core;

/// <summary>Picks the cheapest access path that can answer. The first path listed wins a tie.</summary>
internal static class Planner
{
    public static IAccessPath Choose(ReadOnlySpan<IAccessPath> paths, in TemporalQuery query, in Cardinality rows)
    {
        IAccessPath? best = null;
        double least = double.PositiveInfinity;
        foreach (IAccessPath path in paths)
        {
            double cost = path.Estimate(query, rows).Microseconds;
            if (cost < least)
            {
                (best, least) = (path, cost);
            }
        }

        return best ?? throw new InvalidOperationException(paths[0].Estimate(query, rows).Reason);
    }

    public static QueryPlan Explain(IAccessPath[] paths, TemporalQuery query, Cardinality rows)
    {
        IAccessPath chosen = Choose(paths, query, rows);
        return new QueryPlan(Describe(chosen), [.. paths.Where(path => path != chosen).Select(Describe)]);

        PathEstimate Describe(IAccessPath path)
        {
            Cost cost = path.Estimate(query, rows);
            return new PathEstimate(path.Name, path.Source, cost.CanAnswer ? cost.Microseconds : null, cost.Reason);
        }
    }
}
