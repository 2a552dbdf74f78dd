using System.Numerics;
using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>A set of numbers from 0 to a limit, as bits. The limit is always in it, so every search ends.</summary>
internal readonly struct NumberSet
{
    private const int Bits = 64;

    private readonly ulong[] _words;

    // A bit for each word that is not empty.
    private readonly ulong[] _occupied;

    public NumberSet(int limit)
    {
        (_words, _occupied) = (new ulong[limit / Bits + 1], new ulong[limit / Bits / Bits + 1]);
        Toggle(limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Toggle(int number)
    {
        int word = (int)((uint)number / Bits);
        ulong before = _words[word], after = _words[word] = before ^ 1UL << number;
        _occupied[(uint)word / Bits] ^= (ulong)Unsafe.BitCast<bool, byte>(before == 0 | after == 0) << word;
    }

    /// <summary>The least member that is at least this number, which must not pass the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int From(int number) => _words[(uint)number / Bits] >> number is not 0 and ulong bits
        ? number + BitOperations.TrailingZeroCount(bits)
        : FromWord(number / Bits + 1);

    private int FromWord(int word)
    {
        if (_occupied[word / Bits] >> word == 0)
        {
            int next = word / Bits + 1;
            word = Bits * (next + _occupied.AsSpan(next).IndexOfAnyExcept(0UL));
        }

        word += BitOperations.TrailingZeroCount(_occupied[word / Bits] >> word);
        return Bits * word + BitOperations.TrailingZeroCount(_words[word]);
    }
}
