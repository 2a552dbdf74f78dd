using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>Writes a query that reads a window from a temporal index by a fixed plan.</summary>
internal static class ProbeSql
{
    public static bool CanProbe(TimeWindow window) => window is { Source.IsDirect: true, FiltersScan: true };

    /// <summary>One equality for each partition column that has any, a constant one if possible.</summary>
    public static KeyEquality[] FindPartitionKeys(LogicalPlan plan, PeriodSource source)
    {
        List<KeyEquality> equalities = KeyEquality.FindAll(plan, source.Relation);
        return [.. source.Period.Partition.SelectMany(column => equalities
            .Where(equality => equality.Column == column.Name)
            .OrderBy(equality => equality.Dependencies.Count)
            .Take(1))];
    }

    public static string Write(TimeWindow window, KeyEquality[] keys, bool isRepeated) =>
        Write(window, LimitSql.WriteLimits(window), keys, isRepeated);

    /// <summary>A query for all columns of a superset of the window's rows, each of them once.</summary>
    /// <param name="window">A window on a table.</param>
    /// <param name="limits">SQL for its limits.</param>
    /// <param name="keys">Values of partition columns, which select the keyed B-tree.</param>
    /// <param name="isRepeated">Whether it runs for each row of a join, which repays finding the empty classes.</param>
    public static string Write(TimeWindow window, (string From, string To) limits, KeyEquality[] keys, bool isRepeated)
    {
        (RelationNode scan, PostgresTable table) = (window.Source.Relation, (PostgresTable)window.Source.Index);
        ProbeTemplates templates = table.Probe;
        string name = scan.Block.Source[scan.Reference.NameSpan];

        // The statement's expressions are evaluated in w, where no name of ours can capture one of theirs.
        IEnumerable<string> keyValues = keys.Select((key, i) => $", {WriteTyped(scan, key)} as key{i}");
        IEnumerable<string> keyTests = keys.Select((key, i) => $"t.{Identifier.Quote(key.Column)} = w.key{i}");
        string source = keys.Length == 0 ? name : $"(select * from {name} t where {string.Join(" and ", keyTests)})";
        string rows = window.MissesReversed ? templates.RowsWithReversed : templates.Rows;
        string probe = ProbeTemplates.Fill(
            rows, source, isRepeated ? ProbeTemplates.Fill(templates.ClassFilter, name) : "true");

        // OFFSET 0 has an expression evaluated once, and keeps the statement's conditions from changing the plan.
        bool isPlain = window.GetCopiedNodes().All(node => node.Children.Length == 0);
        return $"select c.* from (select {limits.From} as lo, {limits.To} as hi{string.Concat(keyValues)}"
            + $"{(isPlain ? "" : " offset 0")}) w, lateral ({probe}) c "
            + $"where {Guards.RequireWindow(window, "c", table.BTreeName)} offset 0";
    }

    /// <summary>A literal or an untyped parameter gets the type that its comparison would give it.</summary>
    private static string WriteTyped(RelationNode scan, KeyEquality key) => key.Dependencies.Count > 0
        ? key.Value
        : $"case when true then {key.Value} else (select {Identifier.Quote(key.Column)} "
            + $"from {scan.Block.Source[scan.Reference.NameSpan]}) end";
}
