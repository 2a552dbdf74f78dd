using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using TemporalSql.Core;

namespace TemporalSql.Relational.Types;

/// <summary>Arbitrary-precision numbers, stored as their text so that no digit is lost.</summary>
internal sealed class NumericHandler : OpaqueHandler
{
    // System.Decimal represents every number of this many digits exactly.
    private const int MaxDecimalDigits = 28;

    // The wire format has digits of base 10,000.
    private const int DigitsPerGroup = 4;
    private const ushort NegativeSign = 0x4000;

    public override string AcceptedValues => "a decimal";

    public override bool IsOrdered => true;

    public override IReadOnlyList<ValueConverter> Converters { get; } = new ConverterList<string>()
        .With(ParseDecimal, ConverterScopes.All)
        .With(text => text, ConverterScopes.Key)
        .With(ConvertChecked<byte>)
        .With(ConvertChecked<short>)
        .With(ConvertChecked<int>)
        .With(ConvertChecked<long>)
        .With(ConvertChecked<float>)
        .With(ConvertChecked<double>)
        .With(text => decimal.IsInteger(ParseDecimal(text))
            ? ConvertChecked<BigInteger>(text)
            : throw new InvalidCastException($"The numeric {text} has a fraction, so it is no BigInteger."));

    /// <summary>Compares two numerics digit by digit. NaN is the greatest value.</summary>
    public static int CompareText(string left, string right)
    {
        static int Classify(string text) => text switch
        {
            "NaN" => 3,
            "Infinity" => 2,
            "-Infinity" => -2,
            _ when !text.AsSpan().ContainsAnyInRange('1', '9') => 0,
            ['-', ..] => -1,
            _ => 1,
        };

        (int sign, int rightSign) = (Classify(left), Classify(right));
        if (sign != rightSign || sign is not (1 or -1))
        {
            return sign.CompareTo(rightSign);
        }

        (int leftPoint, int rightPoint) = (FindPoint(left), FindPoint(right));
        int order = leftPoint != rightPoint
            ? leftPoint - rightPoint
            : left.AsSpan(0, leftPoint).SequenceCompareTo(right.AsSpan(0, rightPoint));
        return sign * Math.Sign(order != 0
            ? order
            : left.AsSpan(leftPoint).TrimStart('.').TrimEnd('0')
                .SequenceCompareTo(right.AsSpan(rightPoint).TrimStart('.').TrimEnd('0')));
    }

    public override long GetRank(Column column, int row) => GetRank(GetText(column, row));

    public override long GetRank(object storedValue) =>
        FloatOrder.Rank(double.Parse((string)storedValue, CultureInfo.InvariantCulture));

    public override int Compare(Column column, int leftRow, int rightRow) =>
        CompareText(GetText(column, leftRow), GetText(column, rightRow));

    /// <summary>A limit is a decimal or its text.</summary>
    public override Func<int, bool> CreateRangeTest(Column column, object? min, object? max, bool negate)
    {
        string[] values = ((Column<string>)column).Values;
        string? lower = min is null ? null : Convert.ToString(min, CultureInfo.InvariantCulture);
        string? upper = max is null ? null : Convert.ToString(max, CultureInfo.InvariantCulture);
        return row => !column.IsNull(row)
            && negate != ((lower is null || CompareText(values[row], lower) >= 0)
                && (upper is null || CompareText(values[row], upper) <= 0));
    }

    public override bool CanRepresent(Column column, int[] rows)
    {
        foreach (int row in rows)
        {
            // NaN and the infinities end in a letter.
            if (GetText(column, row) is not ({ Length: <= MaxDecimalDigits } and [.., >= '0' and <= '9'])
                && !column.IsNull(row))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Encodes a finite value as the group count, weight, sign and scale, followed by the groups.</summary>
    public override byte[] EncodeBinary(Column column, int row)
    {
        static int CountGroups(int digitCount) => (digitCount + DigitsPerGroup - 1) / DigitsPerGroup;

        string text = GetText(column, row), magnitude = text.TrimStart('-');
        string whole = magnitude[..FindPoint(magnitude)], fraction = magnitude[whole.Length..].TrimStart('.');
        string digits = whole.PadLeft(CountGroups(whole.Length) * DigitsPerGroup, '0')
            + fraction.PadRight(CountGroups(fraction.Length) * DigitsPerGroup, '0');
        short[] allGroups =
            [.. digits.Chunk(DigitsPerGroup).Select(group => short.Parse(group, CultureInfo.InvariantCulture))];
        ReadOnlySpan<short> significant = allGroups.AsSpan().TrimStart((short)0);
        int weight = significant.IsEmpty ? 0 : CountGroups(whole.Length) - 1 - (allGroups.Length - significant.Length);
        significant = significant.TrimEnd((short)0);

        short sign = (short)(text[0] == '-' ? NegativeSign : 0);
        short[] fields = [(short)significant.Length, (short)weight, sign, (short)fraction.Length, .. significant];
        byte[] bytes = new byte[fields.Length * sizeof(short)];
        for (int i = 0; i < fields.Length; i++)
        {
            BinaryPrimitives.WriteInt16BigEndian(bytes.AsSpan(i * sizeof(short)), fields[i]);
        }

        return bytes;
    }

    private static int FindPoint(string text) =>
        text.IndexOf('.', StringComparison.Ordinal) is >= 0 and int point ? point : text.Length;

    private static decimal ParseDecimal(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    private static T ConvertChecked<T>(string text)
        where T : INumberBase<T> => T.CreateChecked(ParseDecimal(text));
}
