using System.Buffers;
using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>A query's working list, on an array from the shared pool. Failing to release it does no harm.</summary>
internal struct Pooled<T>(int room)
    where T : unmanaged
{
    private T[] _items = ArrayPool<T>.Shared.Rent(room);

    /// <summary>May be lowered.</summary>
    public int Count { readonly get; set; }

    public readonly Span<T> Items => _items.AsSpan(0, Count);

    public readonly ref T this[int index] => ref _items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item) => Extend(1)[0] = item;

    /// <summary>Adds so many items that mean nothing yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Extend(int length)
    {
        if (_items.Length - Count < length)
        {
            Grow(length);
        }

        Count += length;
        return _items.AsSpan(Count - length, length);
    }

    public void Release()
    {
        ArrayPool<T>.Shared.Return(_items);
        (_items, Count) = ([], 0);
    }

    private void Grow(int length)
    {
        T[] larger = ArrayPool<T>.Shared.Rent((int)Math.Min(Array.MaxLength, 2L * Count + length));
        Items.CopyTo(larger);
        ArrayPool<T>.Shared.Return(_items);
        _items = larger;
    }
}
