using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Rules;

/// <summary>
/// Tables whose bounds take few distinct values, so that ties and touching bounds are common: <c>t</c> has the periods,
/// <c>o</c> the outer rows, <c>keys</c> their keys and <c>calendar</c> points. Times lie around a clock change.
/// </summary>
/// <param name="Type">The type of the bounds: int, date, timestamp or timestamptz.</param>
internal sealed record RuleSchema(string Type)
{
    public const string TimeZone = "America/New_York";

    /// <summary>Finite values have the positions from 0 to below this.</summary>
    public const int PositionCount = 40;

    private const string Partitions = """
         partition by range (id);
        create table t1 partition of t for values from (0) to (70);
        create table t2 partition of t default
        """;

    /// <summary>Whether t has one range column <c>p</c> in place of <c>s</c> and <c>e</c>.</summary>
    public bool HasRangeColumn { get; init; }

    public bool IsPartitioned { get; init; }

    /// <summary>False where a range is built from the bounds, which fails for a reversed row.</summary>
    public bool HasReversedRows { get; init; } = true;

    public string RangeType => Type switch
    {
        "int" => "int4range",
        "date" => "daterange",
        "timestamp" => "tsrange",
        _ => "tstzrange",
    };

    public object GetValue(int position) => Type switch
    {
        "int" => position - 10,
        "date" => new DateOnly(2024, 2, 20).AddDays(position),
        "timestamp" => new DateTime(2024, 3, 9, 16, 0, 0).AddMinutes(30 * position),
        _ => new DateTime(2024, 11, 2, 20, 0, 0, DateTimeKind.Utc).AddMinutes(30 * position),
    };

    public string WriteValue(int position) =>
        Type == "int" ? $"({GetValue(position)})" : $"'{GetValue(position):O}'::{Type}";

    /// <summary>The distance between positions <paramref name="count"/> apart.</summary>
    public string WriteLength(int count) => Type is "int" or "date" ? $"{count}" : $"interval '{30 * count} minutes'";

    public string WriteCreateIndex(string layout, bool isKeyed)
    {
        string columns = HasRangeColumn ? "'p'" : layout == "start-only" ? "'s'" : "'s', 'e'";
        return $"select temporalsql.create_index('t', {columns}"
            + (layout == "start-only" ? "" : $", layout => '{layout}'")
            + (isKeyed ? ", partition_by => array['k'])" : ")");
    }

    public string WriteSetup(Seeded random)
    {
        int NextPosition() => random.Next(CsCheck.Gen.Int[0, PositionCount - 1]);
        string NextKey() => random.Pick("null", "1", "2", "2", "3", "4", "5", "7");
        string NextTag() => random.Pick("null", "'a'", "'a'", "'b'", "'c'");
        string WriteBound(int position, bool isStart) =>
            random.OneIn(9) ? $"null::{Type}"
            : random.OneIn(20) && Type != "int" ? $"'{(isStart ? "-" : "")}infinity'::{Type}"
            : WriteValue(position);
        string NextPeriod(bool allowsReversed)
        {
            int start = NextPosition(), length = random.Pick(0, 1, 1, 2, 3, 5, 9, 30, allowsReversed ? -4 : 4);
            return $"{WriteBound(start, isStart: true)}, {WriteBound(start + length, isStart: false)}";
        }

        string NextRange() => random.OneIn(20) ? "null"
            : $"{RangeType}({NextPeriod(allowsReversed: false)}, '{random.Pick("[)", "[)", "[]", "(]", "()")}')";
        static string WriteRows(int count, Func<int, string> writeRow) =>
            string.Join(", ", Enumerable.Range(1, count).Select(id => $"({writeRow(id)})"));

        string periods = WriteRows(160, id => $"{id}, {NextKey()}, {NextTag()}, "
            + $"{(HasRangeColumn ? NextRange() : NextPeriod(HasReversedRows))}, "
            + $"{random.Pick("null", "0", "-3", "7", "2147483647")}, "
            + $"{random.Pick("null", "1", "1.50", "-2.125", "1e20", id % 50 == 0 ? "'NaN'" : "3.0")}, "
            + random.Pick("0.1", "1e18", "-1e18"));
        string outerRows = WriteRows(25, id => $"{id}, {NextKey()}, {NextTag()}, {NextPeriod(HasReversedRows)}");
        return $"""
            create table t (
                id int primary key, k int, tag text, {(HasRangeColumn ? $"p {RangeType}" : $"s {Type}, e {Type}")},
                amount int, price numeric, ratio float8){(IsPartitioned ? Partitions : "")};
            insert into t values {periods};
            create table o (id int primary key, k int, tag text, at {Type}, until {Type});
            insert into o values {outerRows};
            create table keys as select k, 'key ' || k % 3 as name from generate_series(0, 5) k;
            alter table keys add primary key (k);
            create table calendar (week int, day {Type});
            insert into calendar values {WriteRows(30, id => $"{id % 4}, {WriteBound(NextPosition(), id % 2 == 0)}")}
            """;
    }
}
