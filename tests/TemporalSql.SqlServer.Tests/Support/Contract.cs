using CsCheck;

namespace TemporalSql.SqlServer.Tests.Support;

/// <summary>
/// The generated functions against the oracle. The evaluator and a real server are asked the same questions.
/// </summary>
public static class Contract
{
    /// <summary>Runs a SELECT of one whole number a row, with the variables @from and @to given as ordinals.</summary>
    public delegate long[] Ask(string sql, long? from, long? to);

    public static Ask Asking(Evaluator evaluator, Design design) => (sql, from, to) =>
        [.. evaluator.Select(sql, ("@from", design.Axis.Value(from)), ("@to", design.Axis.Value(to))).Rows
            .Select(row => (long)((Number)row[0]!).Value)];

    public static void Check(Design design, Row[] rows, Seeded seeded, int windows, Ask ask)
    {
        rows = design.Visible(rows);
        string name = $"dbo.{design.Name}";
        Gen<long?> endpoint = Gen.OneOf(rows.SelectMany(row => new[] { row.Start, row.End }).ToArray());
        Gen<(long?, long?)> window = Gen.OneOf(
            design.Axis.Span,
            Gen.Select(endpoint, endpoint),
            Gen.OneOf(rows.Select(row => (row.Start, row.End)).ToArray()));
        int turn = 0;
        foreach ((long? from, long? to) in seeded.Many(window, windows).Append((null, null)))
        {
            void Expect(IEnumerable<int> expected, string source, string order = "id")
            {
                long[] actual =
                    ask($"select t.{(order == "n" ? "n" : "id")} from {name}_{source} t order by t.{order}", from, to);
                Assert.True(
                    expected.Select(id => (long)id).SequenceEqual(actual),
                    $"{source} for ({from}, {to}) gave [{string.Join(' ', actual)}], "
                        + $"not [{string.Join(' ', expected)}]");
            }

            Row[] overlapping = [.. rows.IntersectBy(Oracle.Overlapping(rows, from, to, design.Closed), row => row.Id)];
            Row[] holding =
                [.. rows.IntersectBy(from is long at ? Oracle.At(rows, at, design.Closed) : [], row => row.Id)];
            Expect(overlapping.Select(row => row.Id), "overlapping(@from, @to)");
            Expect([overlapping.Length], "count(@from, @to)", "n");
            Expect(holding.Select(row => row.Id), "at(@from)");
            foreach (AllenRelation relation in Enum.GetValues<AllenRelation>())
            {
                Expect(Oracle.Related(rows, relation, from, to), $"related('{Core.Allen.Name(relation)}', @from, @to)");
            }

            (int? min, int? max) = (++turn % 3 == 0 ? null : 2, turn % 2 == 0 ? null : 6);
            Expect(
                Oracle.Ids(overlapping, row => row.Value is not null && !(row.Value < min || row.Value > max)),
                $"valued(@from, @to, {Text(min)}, {Text(max)})");
            (long? shortest, long? longest) = (min * design.Axis.Step, max * 4 * design.Axis.Step);
            Expect(
                Oracle.Ids(
                    overlapping,
                    row => row.Start is null || row.End is null
                        ? longest is null
                        : !(row.E - row.S < shortest || row.E - row.S > longest)),
                $"lasting(@from, @to, {Text(shortest)}, {Text(longest)})");
            if (design.Shape != Shape.Keyless)
            {
                (int? kind, int k) = (turn % 3 == 2 ? null : turn % 3, turn % 4 == 0 ? 1000 : 3);
                Expect(
                    Oracle.Top(overlapping.Where(row => row.Kind == (kind ?? row.Kind)), k),
                    $"top(@from, @to, {Text(kind)}, {k})",
                    "temporalsql_rank");
                Expect(
                    Oracle.Top(holding.Where(row => row.Kind == (kind ?? row.Kind)), k),
                    $"top_at(@from, {Text(kind)}, {k})",
                    "temporalsql_rank");
            }
        }
    }

    private static string Text(long? number) => number is null ? "null" : FormattableString.Invariant($"{number}");
}
