using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>
/// The rows of one type that meet one slot: the paper's full and partial lists in one, since eight rows are tested in
/// the time of one. They lie in rank order, and are followed by blocks of later rows in order of arrival. A removed
/// row keeps its place until the list is made again.
/// </summary>
internal struct SlotList
{
    // The list is made again after so many changes, plus one for every so many rows. Every query reads the later rows,
    // and making the list sorts it, so these trade the cost of queries against that of changes.
    private const int LeastChanges = 32, RowsPerChange = 16;

    // Enough blocks to hold about ten rows that cover any one instant.
    private const int HeadBytes = 1536;

    private RowBlock[] _blocks;
    private int _ranked;
    private int _used;
    private int _changes;

    /// <summary>Makes room for so many rows, which must then be appended in rank order.</summary>
    public SlotList(int rows) => (_blocks, _ranked) = (rows == 0 ? [] : new RowBlock[RowBlock.For(rows)], rows);

    public readonly long Bytes => Unsafe.SizeOf<SlotList>() + 24 + (long)Unsafe.SizeOf<RowBlock>() * _blocks.Length;

    public readonly ReadOnlySpan<RowBlock> All => _blocks.AsSpan(0, RowBlock.For(_used));

    public readonly ReadOnlySpan<RowBlock> Ranked => _blocks.AsSpan(0, RowBlock.For(_ranked));

    public readonly ReadOnlySpan<RowBlock> Later => All[RowBlock.For(_ranked)..];

    /// <summary>Asks ahead for the blocks that a query will likely read, so that their cache misses overlap.</summary>
    public readonly void FetchHead(int heads = 1) => Prefetch.Head(_blocks, heads * HeadBytes);

    public void Append(in TypedRow row) => _blocks[_used / RowBlock.Rows].Put(_used++ % RowBlock.Rows, row);

    public void Add(in TypedRow row, Ranking ranking)
    {
        _used = Math.Max(_used, RowBlock.For(_ranked) * RowBlock.Rows);
        if (_used == _blocks.Length * RowBlock.Rows)
        {
            Array.Resize(ref _blocks, _blocks.Length + 1 + _blocks.Length / RowsPerChange);
        }

        Append(row);
        Changed(ranking);
    }

    /// <summary>Removes one copy of a row, and returns whether there was one.</summary>
    public bool Remove(in TypedRow row, Ranking ranking)
    {
        // Copies rank together, so they begin in the last block that begins with a better row, or else in the first.
        int first = 0, ranked = RowBlock.For(_ranked);
        for (int length = ranked; length > 1; length -= length / 2)
        {
            first += ranking.Precedes(_blocks[first + length / 2].Ranked(0), row.Ranked) ? length / 2 : 0;
        }

        bool removed = false;
        for (int at = first; !removed && at < ranked && !ranking.Precedes(row.Ranked, _blocks[at].Ranked(0)); at++)
        {
            removed = _blocks[at].Remove(row);
        }

        for (int at = ranked; !removed && at < RowBlock.For(_used); at++)
        {
            removed = _blocks[at].Remove(row);
        }

        if (removed)
        {
            Changed(ranking);
        }

        return removed;
    }

    /// <summary>Copies the rows that lie in a box.</summary>
    public readonly void CopyTo(List<TypedRow> rows, in EndpointBox box, int type)
    {
        foreach (ref readonly RowBlock block in All)
        {
            for (uint lanes = block.Inside(box); lanes != 0; lanes &= lanes - 1)
            {
                rows.Add(block.Row(BitOperations.TrailingZeroCount(lanes), type));
            }
        }
    }

    /// <summary>The part of its slot that the rows span. It runs backwards if there are none.</summary>
    public readonly Interval Reach(Interval slot)
    {
        Extent extent = new(long.MaxValue, long.MinValue);
        foreach (ref readonly RowBlock block in All)
        {
            for (uint lanes = block.Inside(EndpointBox.All); lanes != 0; lanes &= lanes - 1)
            {
                TypedRow row = block.Row(BitOperations.TrailingZeroCount(lanes));
                extent = extent.With(row.Start, row.End);
            }
        }

        return new(Math.Max(slot.Start, extent.LeastStart), Math.Min(slot.End, extent.GreatestEnd));
    }

    private void Changed(Ranking ranking)
    {
        if (++_changes > LeastChanges + _ranked / RowsPerChange)
        {
            Remake(ranking);
        }
    }

    private void Remake(Ranking ranking)
    {
        List<TypedRow> rows = new(_used);
        CopyTo(rows, EndpointBox.All, type: 0);
        rows.Sort(ranking.CompareByType);
        this = new(rows.Count);
        foreach (TypedRow row in rows)
        {
            Append(row);
        }
    }
}
