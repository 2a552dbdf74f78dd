using TemporalSql.Relational.Analysis;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>SQL for a B-tree that omits the rows whose keys are too wide for it.</summary>
internal static class WideRowsSql
{
    /// <summary>
    /// A query for the omitted rows that meet <paramref name="conditions"/>. They are read once for all outer rows. The
    /// planner charges that to each outer row, so it is made to expect one: they all tie with the first.
    /// </summary>
    public static string Write(ScanNode scan, string isWide, IEnumerable<string> conditions)
    {
        string table = scan.Block.Source[scan.Reference.NameSpan];
        string rows = $"select temporalsql_row from {table} temporalsql_row "
            + $"where exists (select from {table} where {isWide}) and {isWide} "
            + "order by null::integer fetch first 1 rows with ties";
        return $"select * from pg_catalog.unnest(array({rows})) {scan.Handle} "
            + $"where {string.Join(" and ", conditions.DefaultIfEmpty("true"))}";
    }
}
