using System.Data;
using CsCheck;
using Microsoft.Data.SqlClient;

namespace TemporalSql.SqlServer.Tests.Support;

/// <summary>A bound type. Tests speak in its ordinals, and this turns them into the type's values.</summary>
public sealed record Axis(string Type, long Least, long Most, long Present, long Step)
{
    public static readonly Axis[] All =
    [
        new("datetime2", 0, DateTime.MaxValue.Ticks, new DateTime(2026, 3, 1).Ticks, TimeSpan.TicksPerMinute),
        new("datetimeoffset", 0, DateTime.MaxValue.Ticks, new DateTime(2026, 3, 1).Ticks, TimeSpan.TicksPerMinute),
        new(
            "datetime",
            new DateTime(1753, 1, 1).Ticks,
            new DateTime(9999, 12, 31, 23, 59, 59, 997).Ticks,
            new DateTime(2026, 3, 1).Ticks,
            TimeSpan.TicksPerMinute),
        new("date", 0, DateOnly.MaxValue.DayNumber, new DateOnly(2026, 3, 1).DayNumber, 1),
        new("int", int.MinValue, int.MaxValue, 0, 1),
        new("bigint", long.MinValue, long.MaxValue, 0, 1),
    ];

    /// <summary>
    /// The ends of the type, and values at and beside every power of two from the present and from zero.
    /// </summary>
    public Gen<long> Point => Gen.Select(
        Gen.Frequency((8, Gen.Const(Present)), (1, Gen.OneOf(Least, Most, 0))),
        Gen.Frequency(
            (2, Gen.Int[-20, 20].Select(steps => (Int128)steps * Step)),
            (2, PowerOfTwo),
            (1, Gen.Const(Int128.Zero))),
        Gen.Int[-1, 1],
        (origin, distance, nudge) => Nearest(origin + distance + nudge * (Type == "datetime" ? 33_333 : 1)));

    public Gen<long?> Bound => Gen.Frequency((12, Point.Select(point => (long?)point)), (1, Gen.Const((long?)null)));

    private Gen<Int128> PowerOfTwo => Gen.Int[0, (int)Int128.Log2((Int128)Most - Least)]
        .Select(Gen.OneOf(-1, 1), (bits, sign) => (Int128.One << bits) * sign);

    /// <summary>Mostly forward, but also empty, open and reversed.</summary>
    public Gen<(long? From, long? To)> Span => Gen.Select(
        Bound, Bound, Gen.Int[0, 9], (a, b, shape) => shape == 0 ? (a, a) : shape > 1 && a > b ? (b, a) : (a, b));

    public static Axis Of(string type) => All.Single(axis => axis.Type == type);

    /// <summary>A datetime holds only the milliseconds 0, 3 and 7 of each ten.</summary>
    public long Nearest(Int128 ordinal)
    {
        long held = (long)Int128.Clamp(ordinal, Least, Most);
        return Type == "datetime"
            ? held - held % 100_000 + (held % 100_000) switch { < 20_000 => 0, < 50_000 => 30_000, _ => 70_000 }
            : held;
    }

    /// <summary>A datetimeoffset gets an offset that varies with the value, where its clock has room for one.</summary>
    public object? Clr(long? ordinal) => ordinal is not long at ? null : Type switch
    {
        "int" => (int)at,
        "bigint" => at,
        "date" => DateOnly.FromDayNumber((int)at),
        "datetimeoffset" => new DateTimeOffset(at, TimeSpan.Zero)
            .ToOffset(
                TimeSpan.FromHours(at < TimeSpan.TicksPerDay || at > Most - TimeSpan.TicksPerDay ? 0 : at % 29 - 14)),
        _ => (object)new DateTime(at),
    };

    public SqlParameter Parameter(string name, long? ordinal) =>
        new(name, Enum.Parse<SqlDbType>(Type, ignoreCase: true)) { Value = Clr(ordinal) ?? DBNull.Value };

    public object? Value(long? ordinal) => Values.Convert(Values.From(Clr(ordinal)), Type);

    public Row[] Rows(Seeded seeded, int count)
    {
        long?[] ends = [null, Least, Most];
        IEnumerable<(long? From, long? To)> spans =
            seeded.Many(Span, count).Concat(ends.SelectMany(start => ends.Select(end => (start, end))));
        return [.. spans.Concat(spans.Take(3))
            .SelectMany((span, i) => Enumerable.Repeat(span, i == 0 ? 3 : 1))
            .Select((span, id) => new Row(id, span.From, span.To, id % 3)
            {
                Kind = id % 2,
                Value = id % 7 == 0 ? null : id % 10,
                Weight = id % 11 == 0 ? null : id * 7 % 9,
            })];
    }
}
