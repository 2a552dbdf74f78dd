namespace TemporalSql.Core;

/// <summary>Doubles as longs in PostgreSQL's order, in which NaN is the greatest value.</summary>
internal static class FloatOrder
{
    /// <summary>Loses nothing but a NaN's payload. Negative zero comes out as -1.</summary>
    public static long Encode(double value) =>
        Flip(double.IsNaN(value) ? 0x7FF8000000000000 : BitConverter.DoubleToInt64Bits(value));

    public static double Decode(long encoded) => BitConverter.Int64BitsToDouble(Flip(encoded));

    /// <summary>Equal just when the database calls the values equal, so the two zeros are one.</summary>
    public static long Rank(double value) => Rank(Encode(value));

    public static long Rank(long encoded) => encoded == -1 ? 0 : encoded;

    private static long Flip(long bits) => bits < 0 ? bits ^ long.MaxValue : bits;
}
