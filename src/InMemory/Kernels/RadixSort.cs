using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TemporalSql.InMemory.Kernels;

/// <summary>
/// Sorts keys, and an item with each, in one pass for each digit of their range. It is stable, and keeps its scratch.
/// </summary>
internal sealed class RadixSort<TKey>
    where TKey : unmanaged, IBinaryInteger<TKey>, IMinMaxValue<TKey>
{
    // The counters of a digit, and the lines being written, then stay in the processor's nearer caches.
    private const int MostDigitBits = 11;

    // Fewer keys than this are compared with each other sooner than the counters could be summed.
    private const int LeastKeys = 256;

    private TKey[] _keys = [];
    private int[] _items = [];

    /// <param name="keys">The keys.</param>
    /// <param name="items">One for each key, or none.</param>
    public void Sort(Span<TKey> keys, Span<int> items)
    {
        if (keys.Length < LeastKeys)
        {
            SortFew(keys, items);
            return;
        }

        (TKey least, TKey greatest, bool sorted) = (keys[0], keys[0], true);
        foreach (TKey key in keys)
        {
            sorted &= key >= greatest;
            (least, greatest) = (TKey.Min(least, key), TKey.Max(greatest, key));
        }

        if (sorted)
        {
            return;
        }

        _keys = _keys.Length < keys.Length ? GC.AllocateUninitializedArray<TKey>(keys.Length) : _keys;
        _items = _items.Length < items.Length ? GC.AllocateUninitializedArray<int>(items.Length) : _items;
        int bits = BitOperations.Log2((ulong)(long.CreateTruncating(greatest) - long.CreateTruncating(least))) + 1;
        int passes = (bits + MostDigitBits - 1) / MostDigitBits, digitBits = (bits + passes - 1) / passes;
        Span<TKey> spareKeys = _keys.AsSpan(0, keys.Length);
        Span<int> spareItems = _items.AsSpan(0, items.Length);
        for (int pass = 0; pass < passes; pass++)
        {
            Digit digit = new(least, pass * digitBits, (1 << digitBits) - 1);
            if (pass % 2 == 0)
            {
                Distribute(digit, keys, items, spareKeys, spareItems);
            }
            else
            {
                Distribute(digit, spareKeys, spareItems, keys, items);
            }
        }

        if (passes % 2 == 1)
        {
            spareKeys.CopyTo(keys);
            spareItems.CopyTo(items);
        }
    }

    /// <summary>A key's place is the number of lesser ones, which vectors count with no branch on the data.</summary>
    private static void SortFew(Span<TKey> keys, Span<int> items)
    {
        Span<TKey> unsorted = stackalloc TKey[keys.Length + Vector512<TKey>.Count];
        Span<int> theirItems = stackalloc int[items.Length];
        Span<byte> equals = stackalloc byte[keys.Length];
        keys.CopyTo(unsorted);
        unsorted[keys.Length..].Fill(TKey.MaxValue);
        items.CopyTo(theirItems);
        for (int i = 0; i < keys.Length; i++)
        {
            (TKey key, int place) = (unsorted[i], 0);
            for (int at = 0; at < keys.Length; at += Vector512<TKey>.Count)
            {
                ref TKey others = ref Unsafe.Add(ref unsorted[0], at);
                place += BitOperations.PopCount(BlockFilter.Below(BlockFilter.Widest, ref others, key));
            }

            place += equals[place]++;
            keys[place] = key;
            if (!items.IsEmpty)
            {
                items[place] = theirItems[i];
            }
        }
    }

    private static void Distribute(
        Digit digit, ReadOnlySpan<TKey> keys, ReadOnlySpan<int> items, Span<TKey> toKeys, Span<int> toItems)
    {
        Span<int> places = stackalloc int[digit.Mask + 1];
        foreach (TKey key in keys)
        {
            places[digit.Of(key)]++;
        }

        for (int value = 0, total = 0; value < places.Length; value++)
        {
            (places[value], total) = (total, total + places[value]);
        }

        for (int i = 0; i < keys.Length; i++)
        {
            int place = places[digit.Of(keys[i])]++;
            toKeys[place] = keys[i];
            if (!items.IsEmpty)
            {
                toItems[place] = items[i];
            }
        }
    }

    private readonly record struct Digit(TKey Least, int Shift, int Mask)
    {
        public int Of(TKey key) => int.CreateTruncating((key - Least) >>> Shift) & Mask;
    }
}
