using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Scripts;

/// <summary>The logic of the generated views and functions, by evaluating their syntax trees.</summary>
public sealed class FunctionTests
{
    [Theory]
    [MemberData(nameof(Design.Cases), MemberType = typeof(Design))]
    public void Functions_MatchTheOracle(string type, string layout, bool closed, Shape shape)
    {
        (Design design, Seeded seeded) = (new(type, layout, closed, shape), new());
        Row[] rows = design.Rows(seeded, 36);
        Evaluator evaluator = design.Build(rows);

        Contract.Check(design, rows, seeded, windows: 10, Contract.Asking(evaluator, design));
    }

    [Fact]
    public void Related_UnknownRelation_FailsWithItsName()
    {
        Evaluator evaluator = new Design("int", "tide").Build([]);

        FormatException error = Assert.Throws<FormatException>(
            () => evaluator.Select("select * from dbo.bookings_time_related('inside', 1, 2) t"));
        Assert.Contains("Relation inside is unknown", error.Message, StringComparison.Ordinal);
        Assert.Contains("Use before, after, meets,", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Script_NamesWithBracesQuotesAndBrackets_StayNames()
    {
        Design design = new("int", "tide") { Table = "a]'{table}; drop table x --", Start = "{end} ]" };

        Relation found = design.Build([new Row(1, 2, 5), new Row(2, 6, 8)])
            .Select($"select t.id from dbo.{Sql.Quote(design.Name + "_at")}(3) t");

        Assert.Equal([Values.From(1)], found["id"]);
        Assert.All(design.Script, part => Assert.Single(TSql.Statements(part.Sql)));
    }

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public void At_ReadsFewEntries_AtAnyAge(string layout)
    {
        Design design = new("datetime2", layout);
        long At(int step) => design.Axis.Present + step * design.Axis.Step;
        Evaluator evaluator = design.Build([.. Enumerable.Range(0, 400)
            .Select(i => new Row(i, At(i), i > 397 ? design.Axis.Most : At(i + 1 + i % 5)))]);

        foreach (int step in (int[])[4, 200, 396])
        {
            evaluator.Queries.EntriesRead = 0;
            int found = evaluator.Select(
                "select * from dbo.bookings_time_at(@at) t", ("@at", design.Axis.Value(At(step)))).Rows.Count;

            Assert.Equal(3, found);
            Assert.InRange(evaluator.Queries.EntriesRead, found, 4 * found);
        }
    }

    [Theory]
    [InlineData(Shape.Full)]
    [InlineData(Shape.Keyless)]
    public void Check_NoticesEntriesThatNoProbeReaches(Shape shape)
    {
        Design design = new("int", "tide", Shape: shape);
        Evaluator evaluator = design.Build(design.Rows(new Seeded(), 10));

        Assert.Equal(0, design.WrongEntries(evaluator));
        evaluator.Tables["bookings_time_rows"].Rows[0][0] = Values.From(99);
        Assert.NotEqual(0, design.WrongEntries(evaluator));
    }

    [Theory]
    [MemberData(nameof(ExpressionTests.Types), MemberType = typeof(ExpressionTests))]
    public void Keyless_FindsEveryRowAgain_FromItsOrdinals(string type)
    {
        Design design = new(type, "tide", Shape: Shape.Keyless);
        Row[] rows = design.Rows(new Seeded(), 60);

        Assert.Equal(
            rows.Select(row => (long)row.Id),
            Contract.Asking(design.Build(rows), design)(
                "select t.id from dbo.bookings_time_overlapping(@from, @to) t order by t.id", null, null));
    }

    [Theory]
    [InlineData(Shape.Full, "[dbo].[bookings]", "")]
    [InlineData(Shape.Full, "[dbo].[bookings]", ".price")]
    [InlineData(Shape.Keyless, "[dbo].[bookings]", "")]
    [InlineData(Shape.Versioned, "[dbo].[bookings]", ".s")]
    [InlineData(Shape.Versioned, "[dbo].[bookings_history]", "")]
    [InlineData(Shape.Versioned, "[dbo].[bookings_history]", ".price")]
    public void EveryFunction_OfADeniedTableOrColumn_FailsWithItsName(Shape shape, string table, string column)
    {
        Design design = new("datetime2", "tide", Shape: shape);
        Evaluator evaluator = design.Build([new(1, 1, 5) { Weight = 1 }, new(2, 1, design.Axis.Most) { Weight = 1 }]);
        evaluator.Queries.Expressions.Denied.Add(table + column);

        Assert.All(design.Script.Where(part => part.Kind == "function"), function =>
        {
            IEnumerable<string> arguments = ((FunctionStatementBody)TSql.Statements(function.Sql)[0]).Parameters
                .Select(parameter => parameter.VariableName.Value)
                .Select(name => name switch { "@relation" => "'during'", "@k" => "3", _ => "null" });
            string call = $"select * from {function.Name}({string.Join(", ", arguments)}) t";

            Assert.Contains(
                $"SELECT is needed on every column of {table}.",
                Assert.Throws<FormatException>(() => evaluator.Select(call)).Message,
                StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData(Shape.Full, "id", "id", new[] { 4, 3, 2 })]
    [InlineData(Shape.Full, "kind room id", "room", new[] { 2, 3, 1 })]
    [InlineData(Shape.Sorted, "id room", "room", new[] { 2, 1, 3 })]
    public void Top_ByAWeightInTheKey_BreaksTiesByTheRestOfIt(Shape shape, string key, string weight, int[] expected)
    {
        Design design = new("int", "tide", Shape: shape) { Key = key, Weight = weight, Value = weight };
        Row[] rows = [new(1, 1, 5, 7) { Kind = 1 }, new(2, 1, 5, 8), new(3, 1, 5, 7) { Kind = 0 }, new(4, 1, 5, 0)];

        Relation top = design.Build(rows)
            .Select("select t.id from dbo.bookings_time_top_at(2, null, 3) t order by t.temporalsql_rank");

        Assert.Equal(expected.Select(id => Values.From(id)), top["id"]);
    }
}
