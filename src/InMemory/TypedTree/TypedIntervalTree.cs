using TemporalSql.Core;
using TemporalSql.InMemory;
using TemporalSql.InMemory.TypedTree;

namespace TemporalSql;

/// <summary>
/// The typed-interval tree: an index of closed intervals, each with a type and a weight, for top-k queries.
/// Rows rank by weight descending and then id ascending; a NaN outweighs all else, as in PostgreSQL.
/// Any number of threads may query at once, but none while another adds or removes.
/// </summary>
/// <typeparam name="TType">The rows' type: an integer, a string, an enum, or anything else with equality.</typeparam>
public sealed class TypedIntervalTree<TType>
    where TType : notnull
{
    private const int NoSuchType = -1;

    private readonly Dictionary<TType, int> _codes = [];
    private readonly RankedTree _tree;

    /// <summary>Creates an empty tree.</summary>
    public TypedIntervalTree() => _tree = new RankedTree([], default);

    /// <summary>Builds the tree from columns, which are copied. A row's id is its position.</summary>
    public TypedIntervalTree(
        ReadOnlySpan<long> starts, ReadOnlySpan<long> ends, ReadOnlySpan<TType> types, ReadOnlySpan<double> weights)
    {
        Require.SameLength(starts.Length, ends.Length);
        Require.SameLength(starts.Length, types.Length);
        Require.SameLength(starts.Length, weights.Length);
        TypedRow[] rows = new TypedRow[starts.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new(starts[i], ends[i], FloatOrder.Rank(weights[i]), i, Register(types[i]));
        }

        _tree = new RankedTree(rows, default);
    }

    internal TypedIntervalTree(int bound) => _tree = new RankedTree([], default, bound);

    /// <summary>The number of rows.</summary>
    public int Count => _tree.Nodes.Count;

    /// <summary>The memory that the tree holds. Asking walks all of it.</summary>
    public long Bytes => _tree.Nodes.Bytes;

    /// <summary>Adds a row. Ids are the caller's; give each row its own.</summary>
    public void Add(int id, long start, long end, TType type, double weight) =>
        _tree.Nodes.Add(new(start, end, FloatOrder.Rank(weight), id, Register(type)));

    /// <summary>Removes one row that equals this in all five parts, and returns whether there was one.</summary>
    public bool Remove(int id, long start, long end, TType type, double weight) =>
        _tree.Nodes.Remove(new(start, end, FloatOrder.Rank(weight), id, CodeOf(type)));

    /// <summary>
    /// The ids of the k heaviest rows of a type that overlap a window, in rank order. For an instant, pass it twice.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The window runs backwards, k is negative, or no length can meet the limits.
    /// </exception>
    public int[] Top(long from, long to, TType type, int k, LengthLimits limits = default) =>
        Top(Filter(from, to, k, limits), CodeOf(type), k);

    /// <summary>As <see cref="Top(long, long, TType, int, LengthLimits)"/>, among rows of all types.</summary>
    public int[] TopOfAll(long from, long to, int k, LengthLimits limits = default) =>
        Top(Filter(from, to, k, limits), null, k);

    /// <summary>
    /// The k heaviest rows of a type at every point of a window, as longest segments ordered by start and then rank.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The window runs backwards, k is negative, or no length can meet the limits.
    /// </exception>
    public IReadOnlyList<RankSegment> TopOverTime(
        long from, long to, TType type, int k, LengthLimits limits = default) =>
        Continuous(Filter(from, to, k, limits), CodeOf(type), k);

    /// <summary>As <see cref="TopOverTime"/>, among rows of all types.</summary>
    public IReadOnlyList<RankSegment> TopOfAllOverTime(long from, long to, int k, LengthLimits limits = default) =>
        Continuous(Filter(from, to, k, limits), null, k);

    /// <summary>
    /// The typed join: each pair of a row of one type here and a row of another type there that overlap. See
    /// <see cref="IntervalJoin"/>.
    /// </summary>
    public IReadOnlyList<TSink> Join<TSink>(
        TType type, TypedIntervalTree<TType> other, TType otherType, Func<TSink> createSink)
        where TSink : IPairSink
    {
        ArgumentNullException.ThrowIfNull(other);
        TypedJoin join = PlanJoin(type, other, otherType);
        return join.PrefersSlots() ? join.BySlots(createSink) : join.BySweep(createSink);
    }

    internal TypedJoin PlanJoin(TType type, TypedIntervalTree<TType> other, TType otherType) =>
        new(new(_tree, CodeOf(type)), new(other._tree, other.CodeOf(otherType)));

    private static Limited Filter(long from, long to, int k, LengthLimits limits)
    {
        Require.Window(from, to);
        ArgumentOutOfRangeException.ThrowIfNegative(k);
        limits.Check();
        return new Limited(new(from, to), new(limits, new(from, to)));
    }

    private int[] Top(Limited filter, int? type, int k)
    {
        BestRows best = new(k, default);
        _tree.Top(EndpointBox.Touching(filter.Window.Start, filter.Window.End), type, best, filter);
        return best.Drain();
    }

    private RankSegment[] Continuous(Limited filter, int? type, int k)
    {
        BestOverTime best = new(filter.Window, k, default);
        _tree.Continuous(type, best, filter);
        return best.Drain();
    }

    private int CodeOf(TType type) =>
        _codes.TryGetValue(type ?? throw new ArgumentNullException(nameof(type)), out int code) ? code : NoSuchType;

    private int Register(TType type) =>
        CodeOf(type) is not NoSuchType and int code ? code : _codes[type] = _codes.Count;

    private readonly record struct Limited(Interval Window, LengthTest Test) : ITypedFilter
    {
        public bool Passes(in TypedRow row) => Test.Admits(row.Start, row.End);
    }
}
