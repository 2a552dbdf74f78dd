namespace TemporalSql.InMemory.Objects;

/// <summary>
/// A decimal's magnitude and leading digits as a long. An even key stands for one value, and an odd key for all the
/// values between its neighbours. A cast to double would not do: it can tell 1.10 from 1.1, and swap near values.
/// </summary>
internal static class DecimalKeys
{
    // The most digits that fit in a long beside the 57 magnitudes and the odd bit.
    private const int KeptDigits = 16;
    private const int MostScale = 28, MostDigits = 29;

    private static readonly UInt128[] Tens = PowersOfTen();

    public static long Of(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        UInt128 mantissa = new((uint)bits[2], (ulong)(uint)bits[1] << 32 | (uint)bits[0]);
        int digits = 0;
        while (mantissa >= Tens[digits])
        {
            digits++;
        }

        (UInt128 leading, UInt128 rest) = digits <= KeptDigits
            ? (mantissa * Tens[KeptDigits - digits], UInt128.Zero)
            : UInt128.DivRem(mantissa, Tens[digits - KeptDigits]);
        long rank = (digits - value.Scale + MostScale) * (long)Tens[KeptDigits] + (long)leading;
        return Math.Sign(value) * (2 * rank + (rest == 0 ? 0 : 1));
    }

    private static UInt128[] PowersOfTen()
    {
        UInt128[] powers = new UInt128[MostDigits + 1];
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] = i == 0 ? UInt128.One : powers[i - 1] * 10;
        }

        return powers;
    }
}
