using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Hint;

/// <summary>What a search does with the rows it reaches, so that one walk serves listing and counting.</summary>
internal interface ITableVisitor
{
    bool Stopped { get; }

    /// <summary>Asks for the memory that <see cref="Runs"/> will read first.</summary>
    void Fetch(RowTable table, int run);

    /// <summary>These rows are in the answer. The stretch must not run backwards.</summary>
    void All(RowTable table, Stretch rows);

    /// <summary>The rows of the runs from one up to another are in the answer.</summary>
    void Runs(RowTable table, int run, int pastRun);

    /// <summary>Those of these rows whose ranks lie in the second stretch are in the answer.</summary>
    void Where(RowTable table, Stretch rows, Stretch ranks);

    /// <summary>Those of these reversed rows that lie inside the box are in the answer.</summary>
    void Reversed(IntervalColumns columns, Stretch rows, in EndpointBox box);
}

internal struct TableCounter(int enough) : ITableVisitor
{
    public int Count;

    public readonly bool Stopped => Count >= enough;

    public readonly void Fetch(RowTable table, int run)
    {
    }

    public void All(RowTable table, Stretch rows) => Count += rows.Length;

    public void Runs(RowTable table, int run, int pastRun) => Count += table.Offsets[pastRun] - table.Offsets[run];

    public void Where(RowTable table, Stretch rows, Stretch ranks) =>
        Count += Stopped ? 0 : RankFilter.Count(rows, new(table.Ranks, ranks));

    public void Reversed(IntervalColumns columns, Stretch rows, in EndpointBox box) =>
        Count += BoxFilter.Count(ref columns.Starts[rows.From], ref columns.Ends[rows.From], rows.Length, box);
}

internal struct TableReporter<TSink>(TSink sink) : ITableVisitor
    where TSink : IRowSink
{
    private RunReporter<TSink> _reporter = new(sink);

    public readonly bool Stopped => _reporter.Stopped;

    public TSink Close() => _reporter.Close();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Fetch(RowTable table, int run)
    {
        if (table.IsPacked(run))
        {
            table.Packed.Fetch(run);
        }
        else
        {
            Prefetch.Beginning(table.Ids, table.Offsets[run], table.Offsets[run + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void All(RowTable table, Stretch rows) => _reporter.All(table.Ids, rows.From, rows.To);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Runs(RowTable table, int run, int pastRun)
    {
        for (; run < pastRun && !Stopped; run++)
        {
            if (table.IsPacked(run))
            {
                _reporter.All(table.Packed, table.Packed[run]);
            }
            else
            {
                All(table, table.Run(run));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Where(RowTable table, Stretch rows, Stretch ranks) =>
        _reporter.Where(table.Ids, rows, new RankTest(table.Ranks, ranks));

    public void Reversed(IntervalColumns columns, Stretch rows, in EndpointBox box) =>
        _reporter.Some(columns, rows.From, rows.To, box);
}

/// <summary>Reports only the rows whose lengths are within limits.</summary>
/// <param name="sink">Takes them.</param>
/// <param name="lengths">The ranks of the lengths that the limits allow.</param>
/// <param name="test">The same limits, for reversed rows, whose lengths have no rank.</param>
internal struct LengthReporter<TSink>(TSink sink, Stretch lengths, LengthTest test) : ITableVisitor
    where TSink : IRowSink
{
    private RunReporter<TSink> _reporter = new(sink);

    public readonly bool Stopped => _reporter.Stopped;

    public TSink Close() => _reporter.Close();

    public readonly void Fetch(RowTable table, int run)
    {
        Prefetch.Line(table.Lengths, table.Offsets[run]);
        Prefetch.Line(table.Ids, table.Offsets[run]);
    }

    public void All(RowTable table, Stretch rows) =>
        _reporter.Where(table.Ids, rows, new RankTest(table.Lengths, lengths));

    public void Runs(RowTable table, int run, int pastRun) =>
        All(table, new(table.Offsets[run], table.Offsets[pastRun]));

    public void Where(RowTable table, Stretch rows, Stretch ranks) => _reporter.Where(
        table.Ids, rows, new BothTests(new(table.Ranks, ranks), new(table.Lengths, lengths)));

    public void Reversed(IntervalColumns columns, Stretch rows, in EndpointBox box)
    {
        for (int row = rows.From; row < rows.To; row++)
        {
            (long start, long end) = (columns.Starts[row], columns.Ends[row]);
            if (box.Contains(start, end) && test.Admits(start, end))
            {
                _reporter.All(columns.Ids, row, row + 1);
            }
        }
    }
}
