using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TemporalSql.Benchmarks.Memory;

/// <summary>XORs every id of an answer, with vectors as the C++ compiler does for the peer.</summary>
internal struct XorSink : IRowSink
{
    public int Value;

    public unsafe bool Accept(ReadOnlySpan<int> rows)
    {
        int i = 0, value = Value;
        if (rows.Length >= 8)
        {
            ref int first = ref MemoryMarshal.GetReference(rows);
            Vector512<int> wide = default;

            // Loads that straddle cache lines run at half the speed, so a long run is first brought to a line's start.
            int head = rows.Length < 2048 ? 0 : (int)((0 - (nuint)Unsafe.AsPointer(ref first)) % 64 / 4);
            for (; i < head; i++)
            {
                value ^= rows[i];
            }

            // Four loads to a step, or the loop would wait on its own XORs and not on the ids.
            for (; Vector512.IsHardwareAccelerated && i + 64 <= rows.Length; i += 64)
            {
                ref int at = ref Unsafe.Add(ref first, i);
                wide ^= Vector512.LoadUnsafe(ref at) ^ Vector512.LoadUnsafe(ref at, 16)
                    ^ Vector512.LoadUnsafe(ref at, 32) ^ Vector512.LoadUnsafe(ref at, 48);
            }

            for (; Vector512.IsHardwareAccelerated && i + 16 <= rows.Length; i += 16)
            {
                wide ^= Vector512.LoadUnsafe(ref first, (nuint)i);
            }

            Vector256<int> half = wide.GetLower() ^ wide.GetUpper();
            for (; i + 8 <= rows.Length; i += 8)
            {
                half ^= Vector256.LoadUnsafe(ref first, (nuint)i);
            }

            Vector128<int> quarter = half.GetLower() ^ half.GetUpper();
            value ^= quarter[0] ^ quarter[1] ^ quarter[2] ^ quarter[3];
        }

        for (; i < rows.Length; i++)
        {
            value ^= rows[i];
        }

        Value = value;
        return true;
    }
}
