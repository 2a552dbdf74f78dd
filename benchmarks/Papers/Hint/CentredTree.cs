using TemporalSql.Benchmarks.Memory;

namespace TemporalSql.Benchmarks.Papers.Hint;

/// <summary>
/// Edelsbrunner's interval tree. Each node's rows are listed by start and by end, in columns that all nodes share.
/// The nodes lie there in order, so a subtree's rows are one run too.
/// </summary>
internal sealed class CentredTree
{
    // So few rows are scanned sooner than more nodes could be visited.
    private const int LeafRows = 64;

    private readonly int[] _byStart, _starts, _theirEnds, _byEnd, _ends;
    private readonly Node? _root;

    public CentredTree(Intervals data)
    {
        _byStart = [.. Enumerable.Range(0, data.Count)];
        (_starts, _byEnd, _ends) = (new int[data.Count], new int[data.Count], new int[data.Count]);
        _root = Build(data, 0, data.Count);
        _theirEnds = Array.ConvertAll(_byStart, row => (int)data.Ends[row]);
    }

    /// <summary>The textbook's search: it visits every node in the window and takes the rows one at a time.</summary>
    public int Walk(int from, int to) => Walk(_root, from, to);

    /// <summary>The same tree searched as HINT is: lists are bisected, and ids go to the sink in runs.</summary>
    public int Runs(int from, int to)
    {
        XorSink sink = default;
        Runs(_root, from, to, 0, _byStart.Length, ref sink);
        return sink.Value;
    }

    private Node? Build(Intervals data, int first, int past)
    {
        if (first == past)
        {
            return null;
        }

        bool isLeaf = past - first <= LeafRows;
        (long centre, Range held) = isLeaf ? (0, 0..(past - first)) : Cuts.Split(_byStart.AsSpan(first..past), data);
        (int low, int high) = (first + held.Start.Value, first + held.End.Value);
        for (int i = low; i < high; i++)
        {
            int row = _byEnd[i] = _byStart[i];
            (_starts[i], _ends[i]) = ((int)data.Starts[row], (int)data.Ends[row]);
        }

        Array.Sort(_starts, _byStart, low, high - low);
        Array.Sort(_ends, _byEnd, low, high - low);
        (Node? left, Node? right) = (Build(data, first, low), Build(data, high, past));
        int least = Math.Min(_starts[low], left?.Least ?? int.MaxValue);
        return new(isLeaf, (int)centre, low, high, left, right, least, Math.Max(_ends[high - 1], right?.Greatest ?? 0));
    }

    private int Walk(Node? node, int from, int to)
    {
        int xor = 0;
        for (; node is { IsLeaf: false }; node = to > node.Centre ? node.Right : null)
        {
            Range held = node.First..node.Past;
            if (from > node.Centre)
            {
                ReadOnlySpan<int> ends = _ends.AsSpan(held), ids = _byEnd.AsSpan(held);
                for (int i = ends.Length - 1; i >= 0 && ends[i] >= from; i--)
                {
                    xor ^= ids[i];
                }

                continue;
            }

            ReadOnlySpan<int> starts = _starts.AsSpan(held), rows = _byStart.AsSpan(held);
            int taken = to >= node.Centre ? rows.Length : 0;
            foreach (int row in rows[..taken])
            {
                xor ^= row;
            }

            for (int i = taken; i < starts.Length && starts[i] <= to; i++)
            {
                xor ^= rows[i];
            }

            xor ^= from < node.Centre ? Walk(node.Left, from, to) : 0;
        }

        return node is null ? xor : xor ^ Leaf(node, from, to);
    }

    private void Runs(Node? node, int from, int to, int first, int past, ref XorSink sink)
    {
        for (; node is not null; (first, node) = (node.Past, to > node.Centre ? node.Right : null))
        {
            if (from <= node.Least && node.Greatest <= to)
            {
                sink.Accept(_byStart.AsSpan(first..past));
                return;
            }

            if (node.IsLeaf)
            {
                sink.Value ^= Leaf(node, from, to);
                return;
            }

            Range held = node.First..node.Past;
            sink.Accept(from > node.Centre ? _byEnd.AsSpan(held)[Bisect.Below<int>(_ends.AsSpan(held), from)..]
                : to < node.Centre ? _byStart.AsSpan(held)[..Bisect.Below<int>(_starts.AsSpan(held), to + 1)]
                : _byStart.AsSpan(held));
            Runs(from < node.Centre ? node.Left : null, from, to, first, node.First, ref sink);
        }
    }

    private int Leaf(Node leaf, int from, int to)
    {
        int xor = 0;
        for (int i = leaf.First; i < leaf.Past && _starts[i] <= to; i++)
        {
            xor ^= _byStart[i] & -(_theirEnds[i] >= from ? 1 : 0);
        }

        return xor;
    }

    /// <summary>Its own rows lie from First up to Past, and those of its subtree between Least and Greatest.</summary>
    private sealed record Node(
        bool IsLeaf, int Centre, int First, int Past, Node? Left, Node? Right, int Least, int Greatest);
}
