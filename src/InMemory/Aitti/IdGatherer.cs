using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Aitti;

/// <summary>Stands in for the sink of a search that only counts, and so reads no ids.</summary>
internal readonly struct NoSink : IRowSink
{
    public bool Accept(ReadOnlySpan<int> rows) => true;
}

/// <summary>Hands runs of whole blocks straight to a sink, and gathers other ids so that it is called seldom.</summary>
internal ref struct IdGatherer<TSink>
    where TSink : IRowSink
{
    /// <summary>The ids gathered, and the block that may follow them.</summary>
    public const int Room = Enough + BlockFilter.Rows;

    private const int Enough = 1024;

    private readonly ref TSink _sink;
    private readonly Span<int> _room;
    private int _length;

    public IdGatherer(ref TSink sink, Span<int> room)
    {
        _sink = ref sink;
        _room = room;
    }

    public static bool ReadsIds => typeof(TSink) != typeof(NoSink);

    public bool Stopped { get; private set; }

    /// <summary>How many rows have been handed over.</summary>
    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeAll(ref int ids, int blocks) =>
        Deliver(MemoryMarshal.CreateReadOnlySpan(ref ids, blocks * BlockFilter.Rows));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(ref int ids, uint rows)
    {
        if (ReadsIds)
        {
            BlockFilter.Select(BlockFilter.Widest, ref ids, rows, ref _room[_length]);
        }

        Advance(BitOperations.PopCount(rows));
    }

    public void Take(int id)
    {
        _room[_length] = id;
        Advance(1);
    }

    public void Flush()
    {
        if (_length > 0)
        {
            Deliver(_room[.._length]);
            _length = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(int taken)
    {
        _length += taken;
        if (_length >= Enough)
        {
            Flush();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Deliver(ReadOnlySpan<int> ids) =>
        (Count, Stopped) = (Count + ids.Length, Stopped || !_sink.Accept(ids));
}
