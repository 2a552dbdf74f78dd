using System.Globalization;
using Npgsql;
using NpgsqlTypes;

namespace TemporalSql.Postgres.ChangeTracking;

/// <summary>
/// A pg_snapshot: it sees transactions below <see cref="Next"/> that are not in <see cref="Open"/>, a sorted list.
/// </summary>
internal sealed record TransactionSnapshot(string Text, ulong Next, ulong[] Open)
{
    /// <summary>Sees nothing.</summary>
    public static TransactionSnapshot None { get; } = new("", 0, []);

    public static TransactionSnapshot Parse(string text)
    {
        string[] parts = text.Split(':');
        return new(text, ParseXid(parts[1]), ParseXids(parts[2]));
    }

    /// <summary>Whether this sees every transaction that the other does.</summary>
    public bool Covers(TransactionSnapshot other) => Next >= other.Next
        && Array.TrueForAll(Open, xid => xid >= other.Next || Array.BinarySearch(other.Open, xid) >= 0);

    /// <summary>As if the transactions in a comma-separated list had ended.</summary>
    public TransactionSnapshot Without(string xids) => this with { Open = [.. Open.Except(ParseXids(xids))] };

    /// <summary><see cref="Next"/> and <see cref="Open"/>.</summary>
    public NpgsqlParameter[] CreateParameters() =>
    [
        new NpgsqlParameter<ulong> { TypedValue = Next, NpgsqlDbType = NpgsqlDbType.Xid8 },
        new NpgsqlParameter<ulong[]> { TypedValue = Open, DataTypeName = "xid8[]" },
    ];

    private static ulong[] ParseXids(string list) =>
        Array.ConvertAll(list.Split(',', StringSplitOptions.RemoveEmptyEntries), ParseXid);

    private static ulong ParseXid(string digits) => ulong.Parse(digits, CultureInfo.InvariantCulture);
}
