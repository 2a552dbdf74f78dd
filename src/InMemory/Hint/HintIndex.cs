using TemporalSql.Core;
using TemporalSql.InMemory;
using TemporalSql.InMemory.Hint;
using TemporalSql.InMemory.Joins;

namespace TemporalSql;

/// <summary>
/// HINT^m (Christodoulou, Bouros and Mamoulis): an immutable index of closed intervals for queries on time alone.
/// A row's number is its position in the columns it was built from. Any number of threads may query at once.
/// </summary>
/// <remarks>
/// Answers are those of the plain predicate for any values, including rows that end before they start.
/// Use <see cref="long.MinValue"/> and <see cref="long.MaxValue"/> for open ends.
/// </remarks>
public sealed class HintIndex
{
    // In the benchmarks' "pairs" section the sweep catches up with the probes at about 0.25 on long rows and 0.7 on
    // short ones. Between the two, the wrong choice costs at most about twice the time.
    private const double MostProbesPerRow = 0.5;

    private readonly HintTables _tables;
    private readonly Lazy<LengthRanks> _lengths;

    /// <summary>Builds the index. The columns are copied.</summary>
    /// <param name="starts">Each row's first point.</param>
    /// <param name="ends">Each row's last point.</param>
    /// <param name="bits">The paper's m, from 0 to 24. Left out, a cost model chooses it.</param>
    public HintIndex(ReadOnlySpan<long> starts, ReadOnlySpan<long> ends, int? bits = null)
    {
        Require.SameLength(starts.Length, ends.Length);
        if (bits is < 0 or > CostModel.MaxBits)
        {
            throw new ArgumentOutOfRangeException(
                nameof(bits), bits, $"Use 0 to {CostModel.MaxBits} bits, or leave the choice to the index.");
        }

        Count = starts.Length;
        _tables = new HintTables(starts, ends, bits);
        _lengths = new(() => new LengthRanks(_tables));
    }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>The paper's m: the bottom level has 2^m partitions.</summary>
    internal int Bits => _tables.Hierarchy.Bits;

    /// <summary>The memory that the index holds.</summary>
    public long Bytes => _tables.Bytes + (_lengths.IsValueCreated ? _lengths.Value.Bytes : 0);

    /// <summary>Reports each row with start ≤ <paramref name="to"/> and end ≥ <paramref name="from"/>, once.</summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public void Overlapping<TSink>(long from, long to, ref TSink sink)
        where TSink : IRowSink
    {
        Require.Window(from, to);
        Search(EndpointBox.Touching(from, to), ref sink);
    }

    /// <summary>Reports each row with start ≤ <paramref name="instant"/> ≤ end, once.</summary>
    public void At<TSink>(long instant, ref TSink sink)
        where TSink : IRowSink => Search(EndpointBox.Touching(instant, instant), ref sink);

    /// <summary>
    /// Counts the rows that <see cref="Overlapping{TSink}(long, long, ref TSink)"/> would report, without visiting
    /// them.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public int CountOverlapping(long from, long to)
    {
        Require.Window(from, to);
        return CountIn(EndpointBox.Touching(from, to));
    }

    /// <summary>
    /// Reports the overlapping rows whose lengths are within limits. The first use enlarges the index by about half.
    /// </summary>
    /// <exception cref="ArgumentException">The window runs backwards, or no length can meet the limits.</exception>
    public void Overlapping<TSink>(long from, long to, LengthLimits limits, ref TSink sink)
        where TSink : IRowSink
    {
        limits.Check();
        Require.Window(from, to);
        LengthReporter<TSink> reporter = new(sink, _lengths.Value.Within(limits), new(limits, new(from, to)));
        BoxSearch.Run(_tables, LengthRanks.Sharing(from, to, limits.MinOverlap), ref reporter);
        sink = reporter.Close();
    }

    /// <summary>Whether any row overlaps the window, without visiting them.</summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public bool AnyOverlapping(long from, long to)
    {
        Require.Window(from, to);
        return AnyIn(EndpointBox.Touching(from, to));
    }

    /// <summary>Reports each row that stands in one of Allen's relations to the window, once.</summary>
    /// <exception cref="ArgumentException">The window runs backwards, or the relation is unknown.</exception>
    public void Related<TSink>(AllenRelation relation, long from, long to, ref TSink sink)
        where TSink : IRowSink
    {
        Require.Window(from, to);
        Search(Allen.Box(relation, from, to), ref sink);
    }

    /// <summary>Counts the rows that <see cref="Related"/> would report.</summary>
    /// <exception cref="ArgumentException">The window runs backwards, or the relation is unknown.</exception>
    public int CountRelated(AllenRelation relation, long from, long to)
    {
        Require.Window(from, to);
        return CountIn(Allen.Box(relation, from, to));
    }

    /// <summary>Counts the rows overlapping each window, on all cores.</summary>
    /// <exception cref="ArgumentException">A window runs backwards.</exception>
    public int[] CountEach(IReadOnlyList<Interval> windows)
    {
        Interval[] all = Checked(windows);
        int[] counts = new int[all.Length];
        Workers.Run(all.Length, i => counts[i] = CountOverlapping(all[i].Start, all[i].End));
        return counts;
    }

    /// <summary>
    /// Answers each window into a sink of its own, on all cores, and returns the sinks in the windows' order.
    /// </summary>
    /// <param name="windows">The windows.</param>
    /// <param name="createSink">Given a window's position. It may be called on several threads at once.</param>
    /// <exception cref="ArgumentException">A window runs backwards.</exception>
    public TSink[] OverlappingEach<TSink>(IReadOnlyList<Interval> windows, Func<int, TSink> createSink)
        where TSink : IRowSink
    {
        ArgumentNullException.ThrowIfNull(createSink);
        Interval[] all = Checked(windows);
        TSink[] sinks = new TSink[all.Length];
        Workers.Run(all.Length, i =>
        {
            sinks[i] = createSink(i);
            Overlapping(all[i].Start, all[i].End, ref sinks[i]);
        });
        return sinks;
    }

    /// <summary>
    /// Joins other rows, as the left input, with this index's as the right, on all cores: by probing the index if they
    /// are few, and otherwise by the sweep of <see cref="IntervalJoin"/>, whose arguments and result these are.
    /// </summary>
    public IReadOnlyList<TSink> Join<TSink>(
        ReadOnlySpan<long> leftStarts, ReadOnlySpan<long> leftEnds, Func<TSink> createSink)
        where TSink : IPairSink
    {
        Require.SameLength(leftStarts.Length, leftEnds.Length);
        return leftStarts.Length <= MostProbesPerRow * Count
            ? JoinByProbes(leftStarts, leftEnds, createSink)
            : JoinBySweep(leftStarts, leftEnds, createSink);
    }

    /// <summary>The paper's index nested loops. In order of start, a probe reads much of what the last did.</summary>
    internal IReadOnlyList<TSink> JoinByProbes<TSink>(
        ReadOnlySpan<long> leftStarts, ReadOnlySpan<long> leftEnds, Func<TSink> createSink)
        where TSink : IPairSink
    {
        IntervalColumns left = new JoinInput(leftStarts, leftEnds, []).Columns;
        return Workers.Run(left.Rows, createSink, (from, to, ref sink) =>
        {
            ProbeSink<TSink> probe = new() { Pairs = sink };
            for (int i = from; i < to; i++)
            {
                probe.Left = left.Ids[i];
                Search(EndpointBox.Touching(left.Starts[i], left.Ends[i]), ref probe);
            }

            sink = probe.Pairs;
        });
    }

    internal IReadOnlyList<TSink> JoinBySweep<TSink>(
        ReadOnlySpan<long> leftStarts, ReadOnlySpan<long> leftEnds, Func<TSink> createSink)
        where TSink : IPairSink
    {
        (long[] rightStarts, long[] rightEnds) = _tables.Rows();
        return IntervalJoin.Overlapping(leftStarts, leftEnds, rightStarts, rightEnds, createSink);
    }

    internal bool AnyIn(in EndpointBox box) => BoxSearch.Count(_tables, box, enough: 1) > 0;

    internal void Search<TSink>(in EndpointBox box, ref TSink sink)
        where TSink : IRowSink
    {
        TableReporter<TSink> reporter = new(sink);
        BoxSearch.Run(_tables, box, ref reporter);
        sink = reporter.Close();
    }

    internal int CountIn(in EndpointBox box) => BoxSearch.Count(_tables, box, enough: int.MaxValue);

    private static Interval[] Checked(IReadOnlyList<Interval> windows)
    {
        ArgumentNullException.ThrowIfNull(windows);
        Interval[] copy = [.. windows];
        Array.ForEach(copy, window => Require.Window(window.Start, window.End));
        return copy;
    }
}
