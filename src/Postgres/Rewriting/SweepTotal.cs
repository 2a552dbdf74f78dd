using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>A count or a sum that a sweep keeps as a running total.</summary>
/// <param name="Column">Its column in the totals.</param>
/// <param name="Aggregate">The SQL that computes it from rows.</param>
/// <param name="SumKind">The kind of a sum's argument; null for a count.</param>
/// <param name="Argument">The aggregate's argument, if it has no FILTER.</param>
internal sealed record SweepTotal(string Column, string Aggregate, ValueKind? SumKind, Node? Argument)
{
    /// <summary>The type of <see cref="Aggregate"/>.</summary>
    public string TypeName => SumKind is ValueKind.Int64 or ValueKind.Decimal ? "numeric" : "bigint";

    /// <summary>
    /// The sum's class: its scale, or NULL, NaN or an infinity. Each class has its own running total, so subtracting a
    /// row leaves neither its scale nor its special value in the result.
    /// </summary>
    public string? Class => SumKind is null ? null : $"coalesce(pg_catalog.scale({Column})::text, {Column}::text)";

    /// <summary>
    /// The value with the sign <c>temporalsql_sign</c>. A count is a float, which is exact and quick to add.
    /// </summary>
    public string Signed => SumKind is null
        ? $"temporalsql_sign * {Column}::float8"
        : $"case when pg_catalog.scale({Column}) is null then {Column} else temporalsql_sign * {Column}::numeric end";
}
