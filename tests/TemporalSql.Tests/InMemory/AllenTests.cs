using System.Text.Json;
using TemporalSql.Core;

namespace TemporalSql.Tests.InMemory;

/// <summary>The table of relations against the oracle, on every order in which four bounds can stand.</summary>
public sealed class AllenTests
{
    private static readonly long?[] Bounds = [null, 1, 2, 3, 4];

    private static readonly (long? From, long? To)[] Pairs = [.. from a in Bounds from b in Bounds select (a, b)];

    private static readonly Row[] Rows = [.. Pairs.Select((pair, id) => new Row(id, pair.From, pair.To))];

    public static TheoryData<AllenRelation> Relations => [.. Enum.GetValues<AllenRelation>()];

    [Theory]
    [MemberData(nameof(Relations))]
    public void Box_HoldsWhatTheOracleFinds(AllenRelation relation) => Assert.All(Pairs, window =>
    {
        EndpointBox box = Allen.Box(relation, window.From ?? long.MinValue, window.To ?? long.MaxValue);
        int[] found = Oracle.Ids(Rows, row => box.Contains(row.Start ?? long.MinValue, row.End ?? long.MaxValue));
        Assert.Equal(Oracle.Related(Rows, relation, window.From, window.To), found);
    });

    [Theory]
    [MemberData(nameof(Relations))]
    public void Tests_AsSqlSpellsThem_PassWhatTheOracleFinds(AllenRelation relation) => Assert.All(Pairs, window =>
    {
        int[] found = Oracle.Ids(Rows, row => Allen.Tests(relation).All(test =>
            Passes(test, test.OfStart ? row.Start : row.End, test.WithFrom ? window.From : window.To)));
        Assert.Equal(Oracle.Related(Rows, relation, window.From, window.To), found);
    });

    [Theory]
    [MemberData(nameof(Relations))]
    public void Name_IsTheContracts(AllenRelation relation) => Assert.Equal(
        relation == AllenRelation.Equal ? "equals" : JsonNamingPolicy.SnakeCaseLower.ConvertName($"{relation}"),
        Allen.Name(relation));

    private static bool Passes(EndpointTest test, long? row, long? window) => row is null || window is null
        ? test.HoldsWhenOpen(row is null, window is null)
        : test.Operator switch { "<" => row < window, "=" => row == window, _ => row > window };
}
