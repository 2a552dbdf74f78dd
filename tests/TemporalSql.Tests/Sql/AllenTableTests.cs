using Dapper;
using TemporalSql.Core;

namespace TemporalSql.Tests.Sql;

/// <summary>The table of Allen's relations in SQL against the one in C#.</summary>
public sealed class AllenTableTests(Server server) : DatabaseTest(server)
{
    private static readonly AllenRelation[] Relations = Enum.GetValues<AllenRelation>();

    [Fact]
    public async Task Predicates_AreThoseOfCSharp()
    {
        static string Spell(EndpointTest test) =>
            $"{(test.OfStart ? "start" : "end")} {test.Operator} {(test.WithFrom ? "from" : "to")}";

        static string Predicate(AllenRelation relation) => string.Join(" and ", Allen.Tests(relation).Select(Spell));

        Assert.Equal(
            Relations.Select(relation => (Allen.Name(relation), Predicate(relation))),
            await Sql.QueryAsync<(string, string)>("select name, predicate from temporalsql._allen_relations()"));
    }

    [Fact]
    public async Task Limits_AreTheTightestThatHoldEveryMatch()
    {
        const long From = 10, To = 20;
        Row[] rows = [.. from s in Enumerable.Range(0, 31)
                         from e in Enumerable.Range(s, 31 - s)
                         select new Row(s * 31 + e, s, e)];

        // A strict comparison stops one short of the window's bound, and no limit reaches the edge of the grid.
        static string? Limit(long? value) =>
            value switch { >= 9 and <= 11 => "from", >= 19 and <= 21 => "to", _ => null };

        foreach (AllenRelation relation in Relations)
        {
            Row[] matches = [.. rows.IntersectBy(Oracle.Related(rows, relation, From, To), row => row.Id)];
            Assert.Equal(
                (Limit(matches.Min(row => row.Start)), Limit(matches.Max(row => row.Start)),
                    Limit(matches.Min(row => row.End)), Limit(matches.Max(row => row.End))),
                await Sql.QuerySingleAsync<(string?, string?, string?, string?)>(
                    """
                    select first_start, last_start, first_end, last_end
                    from temporalsql._allen_relations() where name = @name
                    """,
                    new { name = Allen.Name(relation) }));
        }
    }
}
