using static TemporalSql.Core.RowBound;
using static TemporalSql.Core.WindowBound;

namespace TemporalSql.Core;

/// <summary>The thirteen relations as one table, from which the boxes in memory and the SQL are made.</summary>
internal static class Allen
{
    // Each line reads "the row RELATION the window". The text is the relation's name in SQL.
    private static readonly Dictionary<AllenRelation, (string Name, EndpointTest[] Tests)> Table = new()
    {
        [AllenRelation.Before] = ("before", [End.Before(From)]),
        [AllenRelation.After] = ("after", [Start.After(To)]),
        [AllenRelation.Meets] = ("meets", [End.At(From)]),
        [AllenRelation.MetBy] = ("met_by", [Start.At(To)]),
        [AllenRelation.Overlaps] = ("overlaps", [Start.Before(From), End.After(From), End.Before(To)]),
        [AllenRelation.OverlappedBy] = ("overlapped_by", [Start.After(From), Start.Before(To), End.After(To)]),
        [AllenRelation.Starts] = ("starts", [Start.At(From), End.Before(To)]),
        [AllenRelation.StartedBy] = ("started_by", [Start.At(From), End.After(To)]),
        [AllenRelation.During] = ("during", [Start.After(From), End.Before(To)]),
        [AllenRelation.Contains] = ("contains", [Start.Before(From), End.After(To)]),
        [AllenRelation.Finishes] = ("finishes", [End.At(To), Start.After(From)]),
        [AllenRelation.FinishedBy] = ("finished_by", [End.At(To), Start.Before(From)]),
        [AllenRelation.Equal] = ("equals", [Start.At(From), End.At(To)]),
    };

    // The same, by the relation's number, since every search in memory looks one up.
    private static readonly (string Name, EndpointTest[] Tests)[] ByNumber =
        Array.ConvertAll(Enum.GetValues<AllenRelation>(), relation => Table[relation]);

    /// <summary>The name by which the generated <c>_related</c> functions know a relation.</summary>
    public static string Name(AllenRelation relation) => Find(relation).Name;

    /// <summary>The comparisons that a row must all pass.</summary>
    public static EndpointTest[] Tests(AllenRelation relation) => Find(relation).Tests;

    public static EndpointBox Box(AllenRelation relation, long from, long to)
    {
        // Four locals, since copying a box for each test would take longer than a quick search does.
        (long startMin, long startMax, long endMin, long endMax) =
            (long.MinValue, long.MaxValue, long.MinValue, long.MaxValue);
        foreach (ref readonly EndpointTest test in Tests(relation).AsSpan())
        {
            (long min, long max) = test.Passing(from, to);
            if (test.OfStart)
            {
                (startMin, startMax) = (Math.Max(startMin, min), Math.Min(startMax, max));
            }
            else
            {
                (endMin, endMax) = (Math.Max(endMin, min), Math.Min(endMax, max));
            }
        }

        return new(startMin, startMax, endMin, endMax);
    }

    private static (string Name, EndpointTest[] Tests) Find(AllenRelation relation) =>
        (uint)relation < (uint)ByNumber.Length
            ? ByNumber[(int)relation]
            : throw new ArgumentOutOfRangeException(
                nameof(relation), relation, $"Pass one of {string.Join(", ", Enum.GetNames<AllenRelation>())}.");

    private static EndpointTest Before(this RowBound row, WindowBound window) => new(row, -1, window);

    private static EndpointTest At(this RowBound row, WindowBound window) => new(row, 0, window);

    private static EndpointTest After(this RowBound row, WindowBound window) => new(row, 1, window);
}
