using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Formats;

/// <summary>The views that format 1 built, under its own functions and under those of an upgrade.</summary>
public sealed class FormatTests
{
    private static readonly Design[] Designs =
    [
        new("date", "tide"), new("int", "ritree", Shape: Shape.Sorted), new("datetime", "ritree", true, Shape.Keyless),
        new("datetime2", "tide", Shape: Shape.Versioned),
    ];

    public static TheoryData<int> Each => [.. Enumerable.Range(0, Designs.Length)];

    [Theory]
    [MemberData(nameof(Each))]
    public void Upgraded_MatchesTheOracle_AndPassesTheCheck(int number)
    {
        (Design design, Seeded seeded) = (Designs[number] with { Age = Age.Upgraded }, new());
        Row[] rows = design.Rows(seeded, 12);
        Evaluator evaluator = design.Build(rows);

        Contract.Check(design, rows, seeded, windows: 3, Contract.Asking(evaluator, design));
        Assert.Equal(0, design.WrongEntries(evaluator));
    }

    [Fact]
    public void Upgraded_Binds() => Model.Binds(Designs.SelectMany((design, i) => (design with { Age = Age.Upgraded })
        .Definitions.Select(sql => sql.Replace("bookings", $"t{i}", StringComparison.Ordinal))));

    /// <summary>Verify asks for each part by name, and counts a view's indexes.</summary>
    [Theory]
    [MemberData(nameof(Each))]
    public void Format1_HasEveryPartThatVerifyAsksFor(int number)
    {
        static IEnumerable<(string, string)> Parts(Design design) =>
            design.Script.Where(part => part.Kind != "deny").Select(part => (part.Kind, part.Name));

        Assert.Equal(Parts(Designs[number]), Parts(Designs[number] with { Age = Age.Format1 }));
    }

    /// <summary>CREATE OR ALTER cannot change a routine's kind, and the upgrade drops none.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Install_AltersEveryReleasedRoutine_WithinItsKind(int format)
    {
        static HashSet<string> Routines(IEnumerable<string> batches) =>
        [
            .. batches.SelectMany(TSql.Statements).Select(statement => statement switch
            {
                ViewStatementBody view => $"view {view.SchemaObjectName.BaseIdentifier.Value}",
                FunctionStatementBody body => $"{body.ReturnType.GetType().Name} {body.Name.BaseIdentifier.Value}",
                ProcedureStatementBody body => $"procedure {body.ProcedureReference.Name.BaseIdentifier.Value}",
                _ => "",
            }),
        ];

        Assert.Superset(Routines(Released.ReadBatches(format)), Routines(SqlServer.Scripts.Batches("install.sql")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Procedures_KeepReleasedParameterPositions(int format)
    {
        static Dictionary<string, IList<ProcedureParameter>> Public(IEnumerable<string> batches) => batches
            .SelectMany(TSql.Statements)
            .OfType<ProcedureStatementBody>()
            .Select(procedure => (Name: procedure.ProcedureReference.Name.BaseIdentifier.Value, procedure.Parameters))
            .Where(procedure => procedure.Name[0] != '_' || procedure.Name == "_describe")
            .ToDictionary();
        Dictionary<string, IList<ProcedureParameter>> today = Public(SqlServer.Scripts.Batches("install.sql"));

        foreach ((string name, IList<ProcedureParameter> released) in Public(Released.ReadBatches(format)))
        {
            Assert.Equal(
                released.Select(parameter => parameter.VariableName.Value),
                today[name].Take(released.Count).Select(parameter => parameter.VariableName.Value));
            Assert.All(today[name].Skip(released.Count), added => Assert.NotNull(added.Value));
        }
    }
}
