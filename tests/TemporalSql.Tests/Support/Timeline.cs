using CsCheck;
using Npgsql;
using NpgsqlTypes;

namespace TemporalSql.Tests.Support;

/// <summary>A bound type, with generators of its values as the integers that PostgreSQL stores.</summary>
/// <param name="Type">The SQL name.</param>
/// <param name="DbType">The driver's name.</param>
/// <param name="Centre">Where ordinary values lie.</param>
/// <param name="Unit">Their spacing.</param>
/// <param name="Extremes">Infinities, sentinels and the ends of the type's range.</param>
public sealed record Timeline(string Type, NpgsqlDbType DbType, long Centre, long Unit, long[] Extremes)
{
    private static readonly long[] TimestampExtremes =
        [
            long.MinValue, -211813488000000000, -63082281600000000, -1, 0, 252455529600000000, 4000000000000000000,
            9223371331199999999, long.MaxValue,
        ];

    public static IReadOnlyList<Timeline> All { get; } =
    [
        new("timestamptz", NpgsqlDbType.TimestampTz, 763_000_000_000_000, 60_000_000, TimestampExtremes),
        new("timestamp", NpgsqlDbType.Timestamp, 0, 1_000_000, TimestampExtremes),
        new(
            "date", NpgsqlDbType.Date, 0, 1,
            [int.MinValue, -2451545, -730119, 2921938, 1_000_000_000, 2145031948, int.MaxValue]),
        new(
            "integer", NpgsqlDbType.Integer, 0, 1,
            [int.MinValue, int.MinValue + 1, -1, 0, int.MaxValue - 1, int.MaxValue]),
        new(
            "bigint",
            NpgsqlDbType.Bigint,
            0,
            1 << 20,
            [
                long.MinValue, long.MinValue + 1, -(1L << 62), -1, 0, (1L << 53) + 1, 1L << 62, long.MaxValue - 1,
                long.MaxValue,
            ]),
    ];

    /// <summary>Mostly on a grid, so that ties and exact hits are common, and sometimes one off it.</summary>
    public Gen<long> Ordinary =>
        Gen.Select(Gen.Int[-2000, 2000], Gen.OneOf(0, 0, 0, -1, 1), (step, nudge) => Centre + step * Unit + nudge);

    public Gen<long?> Bound =>
        Gen.Frequency((16, Ordinary.Nullable(0)), (2, Gen.OneOf(Extremes).Nullable(0)), (1, Gen.Const((long?)null)));

    /// <summary>Short, long, empty, reversed, open and extreme.</summary>
    public Gen<(long? Start, long? End)> Interval => Gen.Frequency(
        (3, Gen.Select(Ordinary, Gen.Int[-1, 11], Gen.Int[-1, 1], Lasting)),
        (1, Gen.Select(Bound, Bound)));

    private bool IsNarrow => DbType is NpgsqlDbType.Date or NpgsqlDbType.Integer;

    public static Timeline Of(string type) => All.Single(timeline => timeline.Type == type);

    public List<Row> Rows(Seeded random, int firstId, int count) =>
        [.. random.Many(Interval, count)
            .Select((bounds, i) => new Row(firstId + i, bounds.Start, bounds.End, random.Next(Gen.Int[0, 3])))];

    public NpgsqlParameter Parameter(long? value) =>
        new() { NpgsqlDbType = DbType, Value = value is null ? DBNull.Value : IsNarrow ? (object)(int)value : value };

    /// <summary>Copies rows into a table with the columns id, s, e and room.</summary>
    public async Task CopyAsync(NpgsqlConnection connection, string table, IEnumerable<Row> rows)
    {
        await using NpgsqlBinaryImporter copy =
            await connection.BeginBinaryImportAsync($"copy {table} (id, s, e, room) from stdin (format binary)");
        foreach (Row row in rows)
        {
            copy.StartRow();
            copy.Write(row.Id);
            copy.Write(Parameter(row.Start).Value, DbType);
            copy.Write(Parameter(row.End).Value, DbType);
            copy.Write(row.Room);
        }

        await copy.CompleteAsync();
    }

    public override string ToString() => Type;

    private (long?, long?) Lasting(long start, int scale, int nudge) =>
        (start, start + (scale < 0 ? 0 : Unit << scale) + nudge);
}
