namespace TemporalSql.Benchmarks.Papers.Aitti;

/// <summary>
/// RI-trees for intervals with a value. An equality reads (value, node, start) and (value, node, end), and a range
/// reads (node, value, start). The paper has three more B-trees for ranges, in Hilbert order; here a scan that skips
/// from node to node does their work, which also halves the cost of an update.
/// </summary>
internal sealed class RiTrees(Row[] rows) : IValuedIndex
{
    private readonly BTree _byStart = new(Array.ConvertAll(rows, ByStart));
    private readonly BTree _byEnd = new(Array.ConvertAll(rows, ByEnd));
    private readonly BTree _byNode = new(Array.ConvertAll(rows, ByNode));
    private int _levels = rows.Aggregate(0, (levels, row) => levels | Cuts.Level(NodeOf(row)));

    public void Add(in Row row)
    {
        _levels |= Cuts.Level(NodeOf(row));
        _byStart.Add(ByStart(row));
        _byEnd.Add(ByEnd(row));
        _byNode.Add(ByNode(row));
    }

    public void Remove(in Row row)
    {
        _byStart.Remove(ByStart(row));
        _byEnd.Remove(ByEnd(row));
        _byNode.Remove(ByNode(row));
    }

    public int Search(in Box box)
    {
        (int from, int to, int value, int max) = box;
        int xor = value == max
            ? Between(_byStart, Entry.Of(value, from, 0), Entry.Of(value, to + 1, 0))
            : InNodes(from, to, box);
        for (int levels = _levels; levels != 0; levels &= levels - 1)
        {
            (int left, int right) = (Cuts.Over(from, levels), Cuts.Over(to, levels));
            xor ^= left >= from ? 0
                : value == max ? Between(_byEnd, Entry.Of(value, left, from), Entry.Of(value, left + 1, 0))
                : InNodes(left, left, box);
            xor ^= right <= to ? 0
                : value == max ? Between(_byStart, Entry.Of(value, right, 0), Entry.Of(value, right, to + 1))
                : InNodes(right, right, box);
        }

        return xor;
    }

    private static int NodeOf(in Row row) => Cuts.Fork(row.Start, row.End);

    private static Entry ByStart(Row row) => Entry.Of(row.Value, NodeOf(row), row.Start, row.Id);

    private static Entry ByEnd(Row row) => Entry.Of(row.Value, NodeOf(row), row.End, row.Id);

    private static Entry ByNode(Row row) => Entry.Of(NodeOf(row), row.Value, row.Start, row.Id, row.End);

    private static int Between(BTree tree, Entry low, Entry past)
    {
        int xor = 0;
        for (ReadOnlySpan<Entry> run = tree.Seek(low, out int leaf); !run.IsEmpty; run = tree.Next(ref leaf))
        {
            int taken = run[^1].CompareTo(past) < 0 ? run.Length : Bisect.Below(run, past);
            foreach (ref readonly Entry entry in run[..taken])
            {
                xor ^= entry.Id;
            }

            if (taken < run.Length)
            {
                break;
            }
        }

        return xor;
    }

    /// <summary>Small nodes share a leaf and are read through. A large one is entered at the least value.</summary>
    private int InNodes(int first, int last, in Box box)
    {
        (int from, int to, int min, int max) = box;
        (int xor, long past) = (0, Entry.Of(last, max + 1, 0).Columns);
        ReadOnlySpan<Entry> run = _byNode.Seek(Entry.Of(first, min, 0), out int leaf);
        while (!run.IsEmpty)
        {
            foreach (ref readonly Entry entry in run)
            {
                if (entry.Columns >= past)
                {
                    return xor;
                }

                bool passes = (uint)(entry.Second - min) <= (uint)(max - min) & entry.Bound <= to & entry.Other >= from;
                xor ^= entry.Id & -(passes ? 1 : 0);
            }

            Entry reached = run[^1];
            run = reached.Second < min ? _byNode.Seek(Entry.Of(reached.First, min, 0), out leaf)
                : reached.Second > max ? _byNode.Seek(Entry.Of(reached.First + 1, min, 0), out leaf)
                : _byNode.Next(ref leaf);
        }

        return xor;
    }
}
