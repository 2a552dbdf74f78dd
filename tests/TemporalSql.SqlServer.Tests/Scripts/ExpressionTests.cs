namespace TemporalSql.SqlServer.Tests.Scripts;

/// <summary>
/// What the indexed views store, against the same numbers worked out in C#. An overflow in any branch fails the build
/// of the view.
/// </summary>
public sealed class ExpressionTests
{
    public static TheoryData<string> Types => [.. Axis.All.Select(axis => axis.Type)];

    [Theory]
    [MemberData(nameof(Types))]
    public void ForkNode_IsWhereTheTwoLeavesPart(string type)
    {
        (int bits, Int128 shift) =
            type switch { "date" => (0, 0), "int" or "bigint" => (4, Int128.One << 59), _ => (26, Int128.Zero) };
        foreach ((Row row, Int128 first, Int128 last, Int128 node, _) in
            Entries(new Design(type, "ritree", Shape: Shape.Sorted)))
        {
            (Int128 a, Int128 b) = (first / (1 << bits) + shift, last / (1 << bits) + shift);
            int parting = a == b ? 0 : (int)Int128.Log2(a ^ b);
            Assert.Equal(row.End < row.Start ? -3 : b >> parting << parting, node);
        }
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void DurationClass_IsTheLeastThatHoldsTheRow(string type)
    {
        (int least, int most) = type switch { "date" => (2, 12), "int" => (2, 26), "bigint" => (2, 54), _ => (24, 52) };
        foreach ((Row row, Int128 first, Int128 last, Int128 node, Int128 place) in
            Entries(new Design(type, "tide", Shape: Shape.Sorted)))
        {
            int? fitting = Enumerable.Range(least, most - least + 1)
                .Where(n => n % 2 == 0 && last / 2 - first / 2 < Int128.One << n)
                .Cast<int?>()
                .FirstOrDefault();
            Assert.Contains(node, row.End < row.Start ? [-3] : fitting is int n ? [n] : new Int128[] { -1, -2 });
            Assert.Equal(node == -1 ? first : last, place);

            // The probe reads this far past the window, so no row of the class may be longer.
            Assert.True(node < 0 || last - first <= 2 * (Int128.One << (int)node));
        }
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Slots_CoverEachRowWhole(string type)
    {
        Design design = new(type, "tide");
        Row[] rows =
            [.. design.Rows(new Seeded(), 150).Where(row => row is { Weight: not null } && row.Start <= row.End)];
        Relation ranks = design.Build(rows).Tables["bookings_time_ranks"];

        foreach (Row row in rows)
        {
            object?[][] listed = [.. ranks.Rows.Where(entry => ((Number)entry[^1]!).Value == row.Id)];
            Int128 width = ((Number)listed[0][0]!).Value;
            Assert.Equal(
                (row.S / width, row.E / width),
                (listed.Min(entry => ((Number)entry[1]!).Value), listed.Max(entry => ((Number)entry[1]!).Value)));
        }
    }

    private static IEnumerable<(Row Row, Int128 First, Int128 Last, Int128 Node, Int128 Place)> Entries(Design design)
    {
        Axis axis = design.Axis;
        (long lowest, long highest) = axis.Type is "int" or "bigint"
            ? (long.MinValue, long.MaxValue)
            : axis.Type == "datetime" ? (0, DateTime.MaxValue.Ticks) : (axis.Least, axis.Most);

        // Durations at and beside every limit, from either end of the type and across zero.
        int mostBits = (int)Int128.Log2((Int128)axis.Most - axis.Least);
        IEnumerable<(long?, long?)> limits =
            from bits in Enumerable.Range(0, mostBits + 1)
            from nudge in new[] { -1, 0 }
            let length = (Int128.One << bits) + nudge
            let start = (bits % 3) switch
            {
                0 => axis.Least,
                1 => axis.Most - length,
                _ => axis.Present - length / 2 - 1,
            }
            select ((long?)axis.Nearest(start), (long?)axis.Nearest(start + length));
        Row[] rows = [.. limits.Select(span => new Row(0, span.Item1, span.Item2))
            .Concat(design.Rows(new Seeded(), 100))
            .Select((row, id) => row with { Id = id })];
        Relation view = design.Build(rows).Tables["bookings_time_rows"];

        Int128?[] Numbers(string column) => [.. view[column].Select(value => (value as Number)?.Value)];
        Assert.Equal(rows.Select(row => (Int128?)row.Start), Numbers("_s"));
        Assert.Equal(rows.Select(row => (Int128?)row.End), Numbers("_e"));
        Assert.DoesNotContain(view.Rows.SelectMany(entry => entry), value => value is Number { Width: Width.Numeric });
        return rows.Zip(Numbers("_node"), Numbers("_place")).Select(entry =>
            (
                entry.First,
                (Int128)(entry.First.Start ?? lowest),
                (Int128)(entry.First.End ?? highest),
                entry.Second!.Value,
                entry.Third!.Value));
    }
}
