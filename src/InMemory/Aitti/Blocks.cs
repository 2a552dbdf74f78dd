using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Aitti;

/// <summary>A leaf's ids and time codes in one order, in up to 64 blocks, with bounds on each block's times.</summary>
internal struct Blocks
{
    private const int Rows = BlockFilter.Rows;

    // A block's codes are its starts and then its ends.
    private readonly ushort[] _codes;
    private readonly int[] _ids;

    // The upper bytes of each block's least and greatest codes, vacancies included.
    private PerBlock<byte> _leastStarts;
    private PerBlock<byte> _leastEnds;
    private PerBlock<byte> _greatestStarts;
    private PerBlock<byte> _greatestEnds;

    /// <summary>Makes so many blocks of vacancies.</summary>
    public Blocks(int blocks)
    {
        (_codes, _ids) = (new ushort[2 * Rows * blocks], new int[Rows * blocks]);
        Array.Fill(_codes, CodeBox.Vacant);
        ((Span<byte>)_leastStarts).Fill(byte.MaxValue);
        _leastEnds = _greatestStarts = _greatestEnds = _leastStarts;
    }

    /// <summary>The blocks in which a limit may admit a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong AnyAdmitted(CodeBox limit) => Below(ref _leastStarts[0], (byte)((limit.Start + byte.MaxValue) >> 8))
        & Below(ref _leastEnds[0], (byte)((limit.End + byte.MaxValue) >> 8));

    /// <summary>Blocks that have no vacancy, and in which a limit admits every row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong AllAdmitted(CodeBox limit) =>
        Below(ref _greatestStarts[0], (byte)(limit.Start >> 8)) & Below(ref _greatestEnds[0], (byte)(limit.End >> 8));

    /// <summary>The blocks that may hold a row with these codes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Holding(CodeBox code) => AnyAdmitted(code.Past)
        & ~AllAdmitted(code with { Start = CodeBox.Vacant })
        & ~AllAdmitted(code with { End = CodeBox.Vacant });

    /// <summary>The rows of a block that a limit admits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint Admitted(int block, CodeBox limit)
    {
        ref ushort starts = ref BlockFilter.At(_codes, 2 * Rows * block);
        return (uint)(Below(ref starts, limit.Start) & Below(ref Unsafe.Add(ref starts, Rows), limit.End));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref int Ids(int block) => ref BlockFilter.At(_ids, Rows * block);

    public readonly int IdAt(int place) => _ids[place];

    public readonly bool IsVacant(int place) => _codes[CodeAt(place)] == CodeBox.Vacant;

    /// <summary>Asks ahead for the codes of some blocks, and the ids of some.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Fetch(ulong codes, ulong ids)
    {
        Prefetch.Blocks(_codes, codes, 2 * Rows);
        Prefetch.Blocks(_ids, ids, Rows);
    }

    /// <summary>Fills a vacancy. Once a block's last place is filled, it must be <see cref="Seal"/>ed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(int place, int id, CodeBox code)
    {
        int block = place / Rows;
        (_ids[place], _codes[CodeAt(place)], _codes[CodeAt(place) + Rows]) = (id, code.Start, code.End);
        _leastStarts[block] = Math.Min(_leastStarts[block], (byte)(code.Start >> 8));
        _leastEnds[block] = Math.Min(_leastEnds[block], (byte)(code.End >> 8));
    }

    /// <summary>Finds a block's greatest codes, which until then are taken to be a vacancy's.</summary>
    public void Seal(int block)
    {
        (int start, int end) = (0, 0);
        for (int at = 2 * Rows * block, past = at + Rows; at < past; at++)
        {
            (start, end) = (Math.Max(start, _codes[at]), Math.Max(end, _codes[at + Rows]));
        }

        (_greatestStarts[block], _greatestEnds[block]) = ((byte)(start >> 8), (byte)(end >> 8));
    }

    public void Vacate(int place)
    {
        _codes[CodeAt(place)] = CodeBox.Vacant;
        _greatestStarts[place / Rows] = byte.MaxValue;
    }

    private static int CodeAt(int place) => place + (place & -Rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Below<T>(ref T codes, T limit)
        where T : unmanaged, IComparable<T> => BlockFilter.Below(BlockFilter.Widest, ref codes, limit);
}

[InlineArray(BlockSet.Most)]
internal struct PerBlock<T>
{
    private T _first;
}
