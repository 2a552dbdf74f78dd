using TemporalSql.Core;
using TemporalSql.InMemory;
using TemporalSql.InMemory.Aitti;
using TemporalSql.InMemory.Trees;

namespace TemporalSql;

/// <summary>
/// AITTI: an index of closed intervals for queries on time and a range of one value together.
/// Any number of threads may query at once, but none while another adds or removes.
/// </summary>
/// <typeparam name="TValue">
/// The value's type. Its CompareTo gives the order, in which a NaN is the least of floats.
/// </typeparam>
public sealed class AittiIndex<TValue>
    where TValue : struct, IComparable<TValue>
{
    // A bucket of this size is a few RISH leaves, searched sooner than more nodes could be visited. In the benchmarks'
    // "paper-aitti" section, smaller ones slow windows, and larger ones slow instants with a wide range of values.
    private const int Bound = 4096, Depth = 64;

    private readonly Backbone<AittiRow<TValue>, TValue, Rish<TValue>> _tree;

    /// <summary>Creates an empty index.</summary>
    public AittiIndex()
        : this([], Bound)
    {
    }

    /// <summary>Builds the index from columns, which are copied. A row's id is its position.</summary>
    public AittiIndex(ReadOnlySpan<long> starts, ReadOnlySpan<long> ends, ReadOnlySpan<TValue> values)
        : this(Rows(starts, ends, values), Bound)
    {
    }

    internal AittiIndex(AittiRow<TValue>[] rows, int bound = Bound) =>
        _tree = new(rows, bound, Depth, AittiRow<TValue>.Compare, held => new Rish<TValue>(held));

    /// <summary>The number of rows.</summary>
    public int Count => _tree.Count;

    /// <summary>The memory that the index holds. Asking walks the whole tree.</summary>
    public long Bytes => _tree.Bytes;

    /// <summary>Adds a row. Ids are the caller's, and need not be distinct.</summary>
    public void Add(int id, long start, long end, TValue value) => _tree.Add(new(value, start, end, id));

    /// <summary>Removes one row that equals this in all four parts, and returns whether there was one.</summary>
    public bool Remove(int id, long start, long end, TValue value) => _tree.Remove(new(value, start, end, id));

    /// <summary>
    /// Reports each row with start ≤ to, end ≥ from and min ≤ value ≤ max. For an equality, pass one value twice.
    /// </summary>
    /// <exception cref="ArgumentException">The window or the range runs backwards.</exception>
    public void Overlapping<TSink>(long from, long to, TValue min, TValue max, ref TSink sink)
        where TSink : IRowSink => Search(Checked(from, to, min, max), min, max, ref sink);

    /// <summary>Counts the rows that <see cref="Overlapping"/> would report.</summary>
    /// <exception cref="ArgumentException">The window or the range runs backwards.</exception>
    public int CountOverlapping(long from, long to, TValue min, TValue max)
    {
        NoSink none = default;
        return Search(Checked(from, to, min, max), min, max, ref none);
    }

    /// <summary>Returns how many rows were found, if the sink did not stop the search.</summary>
    internal int Search<TSink>(in EndpointBox box, TValue min, TValue max, ref TSink sink)
        where TSink : IRowSink =>
        box.IsEmpty ? 0 : AittiSearch<TValue, TSink>.Run(_tree.Root, new(box, min, max), ref sink);

    private static EndpointBox Checked(long from, long to, TValue min, TValue max)
    {
        Require.Window(from, to);
        return min.CompareTo(max) <= 0
            ? EndpointBox.Touching(from, to)
            : throw new ArgumentException(
                $"The value range runs backwards, from {min} to {max}. Pass the lesser value first.", nameof(min));
    }

    private static AittiRow<TValue>[] Rows(
        ReadOnlySpan<long> starts, ReadOnlySpan<long> ends, ReadOnlySpan<TValue> values)
    {
        Require.SameLength(starts.Length, ends.Length);
        Require.SameLength(starts.Length, values.Length);
        AittiRow<TValue>[] rows = new AittiRow<TValue>[starts.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new(values[i], starts[i], ends[i], i);
        }

        return rows;
    }
}
