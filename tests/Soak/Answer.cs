namespace TemporalSql.Soak;

/// <summary>How the writers' shares make up an answer.</summary>
public enum Shape
{
    /// <summary>In any order. A value modulo the number of writers is its writer.</summary>
    Set,

    /// <summary>Likewise, but each writer's values are in order.</summary>
    Ranked,

    /// <summary>One value: the size of all the shares.</summary>
    Count,
}

/// <summary>What one writer's rows in a window add to an answer.</summary>
public delegate IEnumerable<long> Share(int writer, Booking[] rows);

/// <summary>An answer, and how to work it out from the rows that overlap a window. No other row bears on it.</summary>
public sealed record Answer(string Asked, long From, long To, long[] Values, Share Share, Shape Shape = Shape.Set)
{
    /// <param name="states">For each writer, each set of rows that the window may have held.</param>
    public bool IsRightFor(List<Booking[]>[] states)
    {
        if (Shape == Shape.Count)
        {
            HashSet<long> sums = [0];
            foreach ((int writer, List<Booking[]> own) in states.Index())
            {
                sums = [.. sums.SelectMany(sum => own.Select(rows => sum + Share(writer, rows).Count()))];
            }

            return Values is [long count] && sums.Contains(count);
        }

        IEnumerable<long> Arranged(IEnumerable<long> values) => Shape == Shape.Set ? values.Order() : values;
        return states.Index().All(own => own.Item.Exists(rows =>
            Arranged(Values.Where(value => value % Workload.Writers == own.Index))
                .SequenceEqual(Arranged(Share(own.Index, rows)))));
    }
}
