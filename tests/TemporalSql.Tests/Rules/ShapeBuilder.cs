using CsCheck;
using Npgsql;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Rules;

/// <summary>Writes random spellings of the parts of a statement over a <see cref="RuleSchema"/>.</summary>
internal sealed class ShapeBuilder(RuleSchema schema, Seeded random)
{
    public RuleSchema Schema => schema;

    /// <summary>Values for <c>@from</c>, <c>@to</c> and <c>@key</c>.</summary>
    public NpgsqlParameter[] CreateParameters()
    {
        int from = random.Next(Gen.Int[2, RuleSchema.PositionCount - 10]);
        return
        [
            new("from", schema.GetValue(from)),
            new("to", schema.GetValue(from + random.Pick(0, 3, 9, 20))),
            new("key", (object)random.Pick(1, 2, 3)),
        ];
    }

    public string Pick(params string[] choices) => random.Pick(choices);

    /// <summary>The row with the alias <paramref name="row"/> holds at <paramref name="point"/>.</summary>
    public string WriteContains(string row, string point) => schema.HasRangeColumn
        ? Pick($"{row}.p @> {point}", $"{point} <@ {row}.p", WriteOverlaps(row, point, point))
        : Pick(
            $"{point} between {row}.s and {Pick($"{row}.e", $"coalesce({row}.e, {point})")}",
            WriteOverlaps(row, point, point));

    public string WriteOverlaps(string row, string from, string to)
    {
        (string s, string e) =
            schema.HasRangeColumn ? ($"lower({row}.p)", $"upper({row}.p)") : ($"{row}.s", $"{row}.e");
        (string before, string after) = (Pick("<", "<="), Pick(">", ">="));
        string infinity = schema.Type == "int" ? "2147483647" : "'infinity'";
        string starts = Pick($"{s} {before} {to}", $"{to} {after} {s}");
        string ends = Pick($"{e} {after} {from}", $"{from} {before} {e}");
        return schema.HasRangeColumn ? $"{starts} and {ends}"
            : $"{Pick(starts, starts, $"({s} is null or {starts})")} and "
                + Pick(
                    ends,
                    $"({e} is null or {ends})",
                    $"({ends} or {e} is null)",
                    $"coalesce({e}, {infinity}) {after} {from}");
    }

    /// <summary>A window that comes from the row of <c>o</c>.</summary>
    public string WriteOuterWindow(string row) => Pick(
        WriteContains(row, "o.at"),
        WriteOverlaps(row, "o.at", "o.until"),
        WriteOverlaps(row, "o.at", $"o.at + {schema.WriteLength(3)}"));

    /// <summary>Nothing, or a further conjunct on the row.</summary>
    public string WriteFilter(string row) => Pick(
        "", "", $" and {row}.tag = 'a'", $" and {row}.amount > 0", $" and ({row}.tag is null or {row}.id % 2 = 0)",
        $" and {row}.k = @key", $" and {row}.k in (1, 2, 7)");

    /// <summary>Nothing, or equalities of the row's keys with those of <c>o</c>.</summary>
    public string WriteKeyJoin(string row) =>
        Pick("", $" and {row}.k = o.k", $" and o.k = {row}.k and o.tag = {row}.tag");

    /// <summary>A call of <c>generate_series</c>. For times and dates, its type may differ from the bounds'.</summary>
    public string WriteSeries()
    {
        string type = schema.HasRangeColumn ? schema.Type
            : schema.Type == "int" ? Pick("int", "bigint", "numeric")
            : Pick("timestamp", "timestamptz");
        string step = schema.Type == "date" ? Pick("'1 day'", "'36 hours'") : schema.WriteLength(random.Pick(1, 2));
        string last = Pick("@to", $"@to + {schema.WriteLength(12)}");
        return $"generate_series(@from::{type}, ({last})::{type}, {step})";
    }

    /// <summary>A length that can be added to a value of <see cref="WriteSeries"/>.</summary>
    public string WriteSeriesLength() => schema.Type == "date" ? "interval '2 days'" : schema.WriteLength(2);

    /// <summary>A count or an exact sum of the row's columns.</summary>
    public string WriteTotal(string row) => Pick(
        "count(*)", $"count({row}.id)", $"count({row}.amount) as n", $"sum({row}.amount)", $"sum({row}.price)::text",
        $"coalesce(sum({row}.amount), 0) as total", $"avg({row}.amount)::text", $"avg({row}.price)::text as mean",
        $"count(*) filter (where {row}.tag = 'a')", $"sum(case when {row}.tag = 'b' then 1 else 0 end)",
        $"sum(coalesce({row}.amount, 5)::bigint * 2)", "count(1)::int", $"count({row}.*)");
}
