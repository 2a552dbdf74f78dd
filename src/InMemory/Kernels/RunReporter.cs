using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using TemporalSql.Core;

namespace TemporalSql.InMemory.Kernels;

/// <summary>
/// Hands long runs straight to a sink, and gathers short ones so that the sink is called seldom. Runs must lie within
/// arrays padded by <see cref="BoxFilter.Padding"/>, since their bounds are not checked.
/// </summary>
internal struct RunReporter<TSink>(TSink sink)
    where TSink : IRowSink
{
    private const int Capacity = ReportBuffer.Capacity;

    private readonly int[] _buffer = ReportBuffer.Take();
    private int _length;

    public bool Stopped { readonly get; private set; }

    /// <summary>Delivers what is left and returns the sink with its new state.</summary>
    public TSink Close()
    {
        Flush();
        ReportBuffer.Return(_buffer);
        return sink;
    }

    /// <summary>Every row in [from, to) is in the answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void All(int[] ids, int from, int to)
    {
        if (to - from > BoxFilter.Padding)
        {
            Deliver(ids.AsSpan(from, to - from));
            return;
        }

        // Copying a fixed 16 and keeping some beats a loop whose length the processor cannot guess.
        ref int source = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(ids), from);
        Vector256.LoadUnsafe(ref source).StoreUnsafe(ref Free);
        Vector256.LoadUnsafe(ref source, 8).StoreUnsafe(ref Free, 8);
        Advance(to - from);
    }

    /// <summary>Every row of the packed run is in the answer.</summary>
    public unsafe void All(PackedRuns runs, in PackedRuns.Layout run)
    {
        // Past the gathered ids. Starting on a cache line is only for speed, so it does no harm if the buffer moves.
        int aligned = (int)((0 - (nuint)Unsafe.AsPointer(ref _buffer[Capacity])) % 64 / 4);
        Span<int> room = _buffer.AsSpan(Capacity + aligned, Capacity);
        for (int word = run.Consecutive; word < run.Plain && !Stopped;)
        {
            int length = 0;
            for (; length < Capacity && word < run.Plain; length += PackedRuns.TileIds)
            {
                word = runs.Unpack(run, word, ref room[length]);
            }

            Deliver(room[..length]);
        }

        All(runs.Words, run.Plain, run.Past);
    }

    /// <summary>Those of the rows that pass the test are in the answer.</summary>
    public void Where<TTest>(int[] ids, Stretch rows, TTest test)
        where TTest : struct, IRankTest
    {
        RankFilter.Fetch(ids, rows, test);
        for (; !rows.IsEmpty && !Stopped; rows = new(rows.From + Math.Min(rows.Length, Capacity), rows.To))
        {
            Advance(RankFilter.Select(ids, rows, Capacity, test, ref Free));
        }
    }

    /// <summary>The rows in [from, to) that lie inside the box are in the answer.</summary>
    public void Some(IntervalColumns columns, int from, int to, in EndpointBox box)
    {
        for (; from < to && !Stopped; from += Capacity)
        {
            int length = Math.Min(to - from, Capacity);
            Advance(BoxFilter.Select(
                ref columns.Starts[from], ref columns.Ends[from], ref columns.Ids[from], length, box, ref Free));
        }
    }

    // Between calls _length < Capacity, so Capacity + Padding elements are free here.
    private readonly ref int Free => ref _buffer[_length];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(int added)
    {
        _length += added;
        if (_length >= Capacity)
        {
            Flush();
        }
    }

    private void Flush()
    {
        if (_length > 0)
        {
            Deliver(_buffer.AsSpan(0, _length));
            _length = 0;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Deliver(ReadOnlySpan<int> rows) => Stopped = Stopped || !sink.Accept(rows);
}
