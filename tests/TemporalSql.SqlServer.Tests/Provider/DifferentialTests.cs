using CsCheck;
using Microsoft.Data.SqlClient;
using TemporalSql.Provider.Caching;

namespace TemporalSql.SqlServer.Tests.Provider;

/// <summary>Random conditions over awkward rows give one answer as written, rewritten and from memory.</summary>
public sealed class DifferentialTests
{
    private const int Statements = 40;

    // {0} is a condition on b, and {1} the same with the window taken from w. Memory can answer only the plain form.
    private static readonly string[] Forms =
    [
        "select b.id from bookings b where {0} order by b.id",
        "select b.id from bookings b where {0} order by b.id",
        "select b.id from (values (0), (1), (5)) r (n) left join bookings b on b.room = r.n and ({0}) order by b.id",
        "select r.n from (values (0), (1)) r (n) "
            + "where not exists (select 1 from bookings b where b.room = r.n and ({0}))",
        "select b.id from (values (@from, @to), (@to, @to)) w (lo, hi) join bookings b on {1} order by b.id",
    ];

    [Theory]
    [InlineData("datetime2", "tide")]
    [InlineData("datetimeoffset", "tide")]
    [InlineData("datetime", "tide")]
    [InlineData("date", "ritree")]
    [InlineData("int", "tide")]
    [InlineData("bigint", "tide")]
    public void EveryRoute_Agrees(string type, string layout)
    {
        (Design design, Seeded seeded) = (new(type, layout, Closed: type is "datetimeoffset"), new());
        Row[] rows = design.Rows(seeded, 8);
        (Evaluator evaluator, TableView view) = (design.Build(rows), Held.View(design, rows));
        long?[] ends = [.. rows.SelectMany(row => new[] { row.Start, row.End })];
        Gen<long?> end = Gen.OneOf(design.Axis.Bound, Gen.OneOf(ends));

        int rewritten = 0;
        foreach ((string form, string condition, long? from, long? to) in
            seeded.Many(Gen.Select(Gen.OneOf(Forms), Condition(type), end, end), Statements))
        {
            string correlated = condition.Replace("@from", "w.lo", StringComparison.Ordinal)
                .Replace("@to", "w.hi", StringComparison.Ordinal);
            string text = string.Format(null, form, condition, correlated);
            Statement statement = new(design, text, view.Store.Index);
            if (statement.Bound.Windows.Length == 0)
            {
                continue;
            }

            using SqlCommand command = new();
            command.Parameters.AddRange([design.Axis.Parameter("from", from), design.Axis.Parameter("to", to)]);
            string expected = Answer(evaluator.Select(text, command));
            void Expect(string actual) =>
                Assert.True(expected == actual, $"{text} for ({from}, {to}) gave [{actual}], not [{expected}]");

            Expect(Answer(evaluator.Select(statement.Rewritten, command)));
            if (statement.FromMemory(view, command) is { } held)
            {
                Expect(string.Join(' ', held));
            }

            rewritten++;
        }

        Assert.InRange(rewritten, Statements / 2, Statements);
    }

    /// <summary>Rows lie two hours apart for five days, at offsets from -14:00 to +14:00.</summary>
    [Theory]
    [InlineData("datetimeoffset", "cast(b.s as date) <= @day and convert(date, b.e) >= @day")]
    [InlineData("datetimeoffset", "cast(b.s as datetime2) <= @day and cast(b.e as datetime) >= @day")]
    [InlineData("datetime2", "cast(b.s as date) = @day")]
    [InlineData("datetime2", "b.s between @day and dateadd(day, 1, @day) or b.e between @day and @day")]
    [InlineData("datetime2", "(@day is null or b.s <= @day) and not (@day is not null and b.e < @day)")]
    public void Window_HoldsEveryRowThatPasses_AndFewOthers(string type, string condition)
    {
        Design design = new(type, "tide", Shape: Shape.Sorted);
        long At(int hours) => design.Axis.Present + hours * TimeSpan.TicksPerHour;
        Row Lasting(int id, int start, int hours) => new(id, At(start), At(start + hours));
        Evaluator evaluator = design.Build(
        [
            .. Enumerable.Range(0, 60).Select(i => Lasting(i, 2 * i - 48, 3)),
            .. Enumerable.Range(60, 40).Select(i => Lasting(i, i % 2 == 0 ? 24 * i : -24 * i, 3)),
        ]);
        string text = $"select b.id from bookings b where {condition}";
        (string, object?) day = ("@day", new DateTime(design.Axis.Present));

        Relation expected = evaluator.Select(text, day);
        evaluator.Queries.EntriesRead = 0;

        Assert.Equal(Answer(expected), Answer(evaluator.Select(new Statement(design, text).Rewritten, day)));

        // The evaluator reads the entries once for each row that passes.
        Assert.InRange(evaluator.Queries.EntriesRead / expected.Rows.Count, expected.Rows.Count, 36);
    }

    private static Gen<string> Condition(string type)
    {
        string[] casts = type is "int" or "bigint" ? ["bigint"] : ["date", "datetime2", "datetimeoffset"];
        Gen<string> value = Gen.OneOf("@from", "@to");
        Gen<string> Term(string bound) => Gen.Select(Gen.Int[0, 5], Gen.OneOf(casts), value, (kind, cast, other) =>
            kind switch
            {
                0 => $"cast({bound} as {cast})",
                1 => $"convert({cast}, {bound})",
                2 => $"coalesce({bound}, {other})",
                _ => bound,
            });

        Gen<string> any = Gen.OneOf(Term("b.s"), Term("b.e"));
        Gen<string> window = Gen.Select(Term("b.s"), Term("b.e"), Gen.Int[0, 4], (s, e, kind) => kind switch
        {
            0 => $"{s} < @to and {e} > @from",
            1 => $"not ({s} > @to or @from > {e})",
            2 => $"{s} between @from and @to or {e} between @from and @to or ({s} <= @from and {e} >= @to)",
            3 => $"(@to is null or {s} <= @to) and not (@from is not null and {e} < @from)",
            _ => $"(b.s is null or {s} <= @to) and (b.e is null or {e} >= @from)",
        });
        Gen<string> test = Gen.OneOf(
            Gen.Select(any, Gen.OneOf("<", "<=", "=", ">", ">=", "<>"), value, (a, how, b) => $"{a} {how} {b}"),
            any.Select(term => $"{term} not between @from and @to"),
            any.Select(term => $"{term} in (@from, @to)"),
            Gen.OneOf("b.e is null", "b.s is not null", "@to is null", "b.room = 1"));
        return Gen.Select(window, window, test, test, Gen.Int[0, 6], (one, other, a, b, kind) => kind switch
        {
            0 or 1 => one,
            2 => $"({one}) and {a}",
            3 => $"({one}) or ({other})",
            4 => $"({one}) or {a} and not {b}",
            5 => $"not (not ({one}) or {a})",
            _ => $"not ({a} or {b})",
        });
    }

    private static string Answer(Relation rows) => string.Join(' ', rows.Rows.Select(row => row[0] ?? "null"));
}
