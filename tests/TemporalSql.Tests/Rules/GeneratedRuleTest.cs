using Dapper;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Rules;

/// <summary>Checks generated statements over the tables of a <see cref="RuleSchema"/>.</summary>
public abstract class GeneratedRuleTest(Server server) : RuleTest(server)
{
    /// <summary>Each numbered case takes one shape in this many, so that the cases together cover them all.</summary>
    private const int SampleInterval = 3;

    // TEMPORALSQL_ROUNDS=n runs every shape n times in each case.
    private static readonly int? RoundCount =
        int.TryParse(Environment.GetEnvironmentVariable("TEMPORALSQL_ROUNDS"), out int count) ? count : null;

    private protected async Task AssertShapesAsync(
        int? caseNumber, RuleSchema schema, string createIndex, Func<ShapeBuilder, IEnumerable<Shape>> createShapes)
    {
        Seeded random = new((uint)(caseNumber ?? 0) + 1);
        await Sql.ExecuteAsync(
            $"set timezone = '{RuleSchema.TimeZone}'; {schema.WriteSetup(random)}; {createIndex}; analyze t, o");
        TemporalConnection db = await OpenAsync(With(settings => settings.Timezone = RuleSchema.TimeZone));
        ShapeBuilder builder = new(schema, random);

        await AssertEquivalentAsync(db, Enumerable.Range(0, RoundCount ?? 1)
            .SelectMany(round => createShapes(builder)
                .Where((_, index) => RoundCount is not null || (index + caseNumber) % SampleInterval is null or 0)
                .Select(shape => shape with { Sql = $"{shape.Sql} /* {round} */" }))
            .Select(shape =>
                shape with { Parameters = builder.CreateParameters(), IsInTransaction = random.OneIn(3) }));
    }
}
