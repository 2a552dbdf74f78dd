using Microsoft.SqlServer.TransactSql.ScriptDom;
using TemporalSql.Core;

namespace TemporalSql.SqlServer.Tests.Scripts;

/// <summary>The scripts' table of Allen's relations against C#'s. FunctionTests checks it against the oracle.</summary>
public sealed class RelationTests
{
    [Fact]
    public void Relations_AreThoseOfCSharp()
    {
        Evaluator evaluator = new();
        evaluator.Run(
            SqlServer.Scripts.Batches("install.sql").SelectMany(TSql.Statements).OfType<ViewStatementBody>(),
            new Scope([]));
        Relation table = evaluator.Select("""
            select concat(r.name, ' ', r.start_from, r.start_to, r.end_from, r.end_to)
            from temporalsql._relations r
            order by r.position
            """);

        Assert.Equal(Enum.GetValues<AllenRelation>().Select(Line), table.Rows.Select(row => (string)row[0]!));
    }

    private static string Line(AllenRelation relation)
    {
        IEnumerable<string> comparisons =
            from row in Enum.GetValues<RowBound>()
            from window in Enum.GetValues<WindowBound>()
            let tests = Allen.Tests(relation).Where(test => test.Row == row && test.Window == window)
            select tests.Select(test => test.Operator).SingleOrDefault("_");
        return $"{Allen.Name(relation)} {string.Concat(comparisons)}";
    }
}
