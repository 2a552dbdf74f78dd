using System.Collections;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using TemporalSql.InMemory;
using TemporalSql.InMemory.Objects;

namespace TemporalSql;

/// <summary>
/// The items of a <see cref="TemporalCollection{T, TBound}"/> that matched when it was asked, in no set order. Later
/// changes to the collection do not affect it, and any threads may read it. Each reading searches again, and keeps
/// nothing; to keep a short answer without the rest of the collection, call ToList. The default value is empty.
/// </summary>
[DebuggerDisplay("Count = {Count}")]
[SuppressMessage("Naming", "CA1710", Justification = "An answer, not a collection that one makes.")]
public readonly struct TemporalMatches<T, TBound> : ICollection<T>, IReadOnlyCollection<T>
    where TBound : struct, IComparable<TBound>
{
    private readonly Snapshot<T, TBound>? _snapshot;
    private readonly Window<TBound> _window;

    internal TemporalMatches(Snapshot<T, TBound> snapshot, in Window<TBound> window) =>
        (_snapshot, _window) = (snapshot, window);

    /// <summary>How many items match. Counting is much quicker than enumerating.</summary>
    public int Count => Held.CountIn(_window);

    // It is an ICollection so that LINQ counts and copies it the quick way.
    bool ICollection<T>.IsReadOnly => true;

    private Snapshot<T, TBound> Held => _snapshot ?? Snapshot<T, TBound>.Empty;

    /// <inheritdoc cref="IEnumerable{T}.GetEnumerator" />
    public Enumerator GetEnumerator() => new(Held.Items, Held.Search(_window));

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    void ICollection<T>.CopyTo(T[] array, int arrayIndex)
    {
        (RowBuffer found, T[] items) = (Held.Search(_window), Held.Items);
        Require.Room(array, arrayIndex, found.Count);
        foreach (int row in found.Rows.AsSpan(0, found.Count))
        {
            array[arrayIndex++] = items[row];
        }

        found.Return(found.Lease);
    }

    bool ICollection<T>.Contains(T item) => this.Any(match => EqualityComparer<T>.Default.Equals(match, item));

    void ICollection<T>.Add(T item) => throw ReadOnly();

    bool ICollection<T>.Remove(T item) => throw ReadOnly();

    void ICollection<T>.Clear() => throw ReadOnly();

    private static NotSupportedException ReadOnly() =>
        new("An answer cannot be changed. Change the collection, or a copy from ToList.");

    /// <summary>Walks the matches.</summary>
    public struct Enumerator : IEnumerator<T>
    {
        private readonly T[] _items;
        private readonly RowBuffer _buffer;
        private readonly int[] _rows;
        private readonly int _lease;
        private int _count, _next;

        internal Enumerator(T[] items, RowBuffer found) =>
            (_items, _buffer, _rows, _count, _lease) = (items, found, found.Rows, found.Count, found.Lease);

        /// <inheritdoc />
        public T Current { readonly get; private set; } = default!;

        readonly object? IEnumerator.Current => Current;

        /// <inheritdoc />
        public bool MoveNext()
        {
            if (_next >= _count)
            {
                return false;
            }

            Current = _items[_rows[_next++]];
            return true;
        }

        /// <inheritdoc />
        public void Dispose()
        {
            _count = 0;
            _buffer?.Return(_lease);
        }

        void IEnumerator.Reset() => _next = 0;
    }
}
