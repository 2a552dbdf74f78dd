namespace TemporalSql.InMemory.I2BPlus;

/// <summary>
/// The B+ tree of pieces: descent, splitting, borrowing and merging. It knows nothing of what the pieces belong to.
/// </summary>
internal sealed class I2BTree(int order, ReadOnlySpan<I2BEntry> sorted)
{
    public I2BNode Root { get; private set; } = Pack(order, sorted, areLeaves: true);

    /// <summary>The leaf where a key belongs, and how many of its entries are at most that key.</summary>
    public (I2BNode Leaf, int Position) Find(long start, long tag)
    {
        I2BNode node = Root;
        while (!node.IsLeaf)
        {
            node = (I2BNode)node.Entries[Math.Max(0, node.CountAtMost(start, tag) - 1)].Item!;
        }

        return (node, node.CountAtMost(start, tag));
    }

    /// <param name="piece">The entry.</param>
    /// <param name="timeSplit">Sees the leaf if it overflows or the piece ends last, and may shorten pieces.</param>
    public void Insert(I2BEntry piece, Action<I2BNode> timeSplit)
    {
        (I2BNode node, int at) = Find(piece.Start, piece.Tag);
        node.Insert(at, piece);
        if (node.Count > order || piece.End == node.Summary().End)
        {
            timeSplit(node);
        }

        for (; node.Count > order; node = node.Parent)
        {
            I2BNode right = new(order, node.IsLeaf) { Previous = node, Next = node.Next };
            node.Next?.Previous = right;
            node.Next = right;
            node.MoveTo(right, node.Count / 2, node.Count - node.Count / 2, 0);
            if (node.Parent is null)
            {
                Root = new I2BNode(order, isLeaf: false);
                Root.Insert(0, node.Summary());
            }

            int place = node.Parent!.IndexOf(node);
            node.Parent.Entries[place] = node.Summary();
            node.Parent.Insert(place + 1, right.Summary());
        }

        Refresh(node);
    }

    /// <summary>
    /// A node left under half full borrows from a sibling, or else merges into one. The links reach both without a
    /// climb.
    /// </summary>
    public void RemoveAt(I2BNode node, int at)
    {
        int least = (order + 1) / 2;
        for (node.RemoveAt(at); node.Parent is { } parent && node.Count < least; node = parent)
        {
            I2BNode sibling = node.Previous?.Count > least
                ? node.Previous
                : node.Next?.Count > least ? node.Next : node.Previous ?? node.Next!;
            bool before = sibling == node.Previous;
            if (sibling.Count > least)
            {
                sibling.MoveTo(node, before ? sibling.Count - 1 : 0, 1, before ? 0 : node.Count);
                Refresh(sibling);
                break;
            }

            node.MoveTo(sibling, 0, node.Count, before ? sibling.Count : 0);
            node.Previous?.Next = node.Next;
            node.Next?.Previous = node.Previous;
            parent.RemoveAt(parent.IndexOf(node));
            Refresh(sibling);
        }

        Refresh(node);
        if (Root is { IsLeaf: false, Count: 1 })
        {
            Root = (I2BNode)Root.Entries[0].Item!;
            Root.Parent = null;
        }
    }

    /// <summary>Builds a level of nodes about three quarters full, and those above it. Returns the root.</summary>
    private static I2BNode Pack(int order, ReadOnlySpan<I2BEntry> entries, bool areLeaves)
    {
        int nodes = Math.Max(1 + (entries.Length - 1) / order, entries.Length / (order - order / 4));
        I2BEntry[] level = new I2BEntry[nodes];
        I2BNode? node = null;
        for (int i = 0; i < nodes; i++)
        {
            node = new(order, areLeaves) { Previous = node };
            node.Previous?.Next = node;
            int share = entries.Length / (nodes - i);
            node.Insert(0, entries[..share]);
            entries = entries[share..];
            level[i] = node.Summary();
        }

        return nodes == 1 ? node! : Pack(order, level, areLeaves: false);
    }

    /// <summary>Brings the ancestors' entries up to date, as far as they change.</summary>
    private static void Refresh(I2BNode node)
    {
        for (; node.Parent is { } parent; node = parent)
        {
            ref I2BEntry listed = ref parent.Entries[parent.IndexOf(node)];
            I2BEntry summary = node.Summary();
            if ((listed.Start, listed.Tag, listed.End) == (summary.Start, summary.Tag, summary.End))
            {
                return;
            }

            listed = summary;
        }
    }
}
