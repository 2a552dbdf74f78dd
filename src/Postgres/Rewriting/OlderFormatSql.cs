using TemporalSql.Relational;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Built-in SQL in place of the installed routines on bounds, for typed calls on a database in an older format.
/// </summary>
internal static class OlderFormatSql
{
    /// <summary>As <see cref="Sql.Column"/>: a range's bounds are those of the equal half-open range.</summary>
    public static string GetColumn(ColumnDefinition column)
    {
        if (column.Part is not (ColumnPart.Lower or ColumnPart.Upper) || Ordinals.IsInteger(column.Kind))
        {
            return Sql.Column(column);
        }

        string range = $"t.{Identifier.Quote(column.Source)}";
        (string lower, string upper) = ($"pg_catalog.lower({range})", $"pg_catalog.upper({range})");
        return column.Part == ColumnPart.Lower
            ? $"(case when pg_catalog.lower_inc({range}) or {lower} = 'infinity' then {lower} "
                + $"else {GetSuccessor(lower, column.Kind)} end)"
            : $"(case when not pg_catalog.lower_inc({range}) and {lower} = 'infinity' then {lower} "
                + $"when pg_catalog.upper_inc({range}) then {GetSuccessor(upper, column.Kind)} else {upper} end)";
    }

    /// <summary>A bound as a number: its ordinal, or for a dense type its value. Infinities stay infinite.</summary>
    public static string ToNumber(string bound, ValueKind kind) => kind switch
    {
        ValueKind.Timestamp or ValueKind.TimestampTz => $"((extract(epoch from {bound}) - 946684800) * 1000000)",
        ValueKind.Date => $"(extract(epoch from {bound}) / 86400 - 10957)",
        ValueKind.Time => $"(extract(epoch from {bound}) * 1000000)",
        ValueKind.Double => bound,

        // The offset puts IPv6 further beyond IPv4 than any length that a query can name.
        ValueKind.Address => $"""
            (select pg_catalog.sum(pg_catalog.get_byte(wire, pg_catalog.length(wire) - n)
                                   * pg_catalog.trunc(256.0 ^ (n - 1))) + pg_catalog.family({bound}) * 1e400
             from pg_catalog.inet_send(pg_catalog.network({bound})) wire,
                  pg_catalog.generate_series(1, pg_catalog.length(wire) - 4) n)
            """,
        _ => $"{bound}::pg_catalog.numeric",
    };

    /// <summary>The date, time or timestamp of an ordinal. One outside the type's range gives its extreme.</summary>
    public static string FromOrdinal(string ordinal, ValueKind kind) => kind switch
    {
        ValueKind.Date => $"case when {ordinal} < -2451545 then '-infinity' when {ordinal} > 2145031948 "
            + $"then 'infinity' else date '2000-01-01' + {ordinal}::integer end",
        ValueKind.Time => $"case when {ordinal} < 0 then '00:00' when {ordinal} >= 86400000000 then '24:00' "
            + $"else time '00:00' + {ordinal} * interval '1 microsecond' end",
        ValueKind.TimestampTz => $"({FromOrdinal(ordinal, ValueKind.Timestamp)}) at time zone 'UTC'",
        _ => $"case when {ordinal} < -211813488000000000 then '-infinity' when {ordinal} >= 9223371331200000000 "
            + $"then 'infinity' else timestamp '2000-01-01' + ({ordinal} / 86400000000) * interval '1 day' "
            + $"+ ({ordinal} % 86400000000) * interval '1 microsecond' end",
    };

    /// <summary>The condition of <c>temporalsql._lasts</c>: end minus start lies in a closed range.</summary>
    public static string GetDurationTest(string start, string end, string min, string max, ValueKind kind)
    {
        string ToLength(string length) => Ordinals.CountsMicroseconds(kind) ? ToNumber(length, ValueKind.Time) : length;

        // The difference of two doubles can overflow, and that of their halves cannot.
        string overflowArm = kind == ValueKind.Double
            ? "when least(abs(d.s), abs(d.e)) > 1 and abs(d.e / 2 - d.s / 2) > 8.988465674311579e307 "
                + "then case when d.e > d.s then d.max is null else d.min is null end"
            : "";
        return $"""
            (select case when (d.s > '-infinity' and d.e < 'infinity') is not true then d.max is null
                         when d.s >= 'infinity' or d.e = '-infinity' then d.min is null {overflowArm}
                         else (d.e - d.s between d.min and d.max) is not false end
             from (select {ToNumber(start, kind)}, {ToNumber(end, kind)}, {ToLength(min)}, {ToLength(max)})
                 d (s, e, min, max))
            """;
    }

    /// <summary>The value just after <paramref name="bound"/>; NULL after infinity.</summary>
    private static string GetSuccessor(string bound, ValueKind kind)
    {
        (string last, string step) = kind == ValueKind.Date
            ? ("5874897-12-31", "1")
            : ("294276-12-31 23:59:59.999999+00", "interval '1 microsecond'");
        return $"case {bound} when '-infinity' then '4714-11-24 00:00+00 BC' when '{last}' then 'infinity' "
            + $"when 'infinity' then null else {bound} + {step} end";
    }
}
