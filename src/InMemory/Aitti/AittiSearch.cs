using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.Aitti;

/// <summary>
/// One query on AITTI. Its time goes into cache misses, so the stages of a leaf's visit run some leaves apart, and the
/// misses of several leaves overlap.
/// </summary>
internal ref struct AittiSearch<T, TSink>
    where T : struct, IComparable<T>
    where TSink : IRowSink
{
    // How many leaves lie between one stage and the next. The ring holds both gaps.
    private const int Lag = 4, Ring = 2 * Lag;

    private AittiQuery<T> _query;
    private IdGatherer<TSink> _found;
    private Visits _visits;

    // How many leaves have passed each stage.
    private uint _begun;
    private uint _chosen;
    private uint _read;

    /// <summary>Returns how many rows were found, unless the sink stopped the search.</summary>
    [SkipLocalsInit]
    public static int Run(Backbone<AittiRow<T>, T, Rish<T>>.Node? root, in AittiQuery<T> query, ref TSink sink)
    {
        // Filled in where it lies, since a constructor's result would be copied, ring and all.
        scoped AittiSearch<T, TSink> search = default;
        search._query = query;
        search._found = new(ref sink, stackalloc int[IdGatherer<TSink>.Room]);
        search.Walk(root);
        search.Advance(unchosen: 0, unread: 0);
        search._found.Flush();
        return search._found.Count;
    }

    /// <summary>
    /// The paper's Algorithm 3, with A-pruning: a subtree whose values all miss the range is not entered.
    /// </summary>
    private void Walk(Backbone<AittiRow<T>, T, Rish<T>>.Node? node)
    {
        while (node is { Size: > 0 }
            && !_found.Stopped
            && !Order.Less(_query.Max, node.MinKey)
            && !Order.Less(node.MaxKey, _query.Min))
        {
            if (node.Times.Touches(_query.Box))
            {
                Search(node.Store);
            }

            (bool left, bool right) = (_query.Box.EndMin < node.Centre, _query.Box.StartMax > node.Centre);
            if (left & right)
            {
                Walk(node.Left);
            }

            node = left | right ? node.Child(right ? 1 : 0) : null;
        }
    }

    private void Search(Rish<T> rish)
    {
        foreach (ref readonly Rish<T>.Entry entry in rish.From(_query.Min))
        {
            if (_found.Stopped || Order.Less(_query.Max, entry.First.Key))
            {
                return;
            }

            if (entry.Times.Touches(_query.Box))
            {
                _visits[(int)(_begun++ % Ring)].Begin(entry, _query);
                Advance(unchosen: Lag, unread: Ring - Lag - 1);
            }
        }
    }

    /// <summary>Works until at most so many leaves wait for each stage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(int unchosen, int unread)
    {
        while (_begun - _chosen > unchosen)
        {
            _visits[(int)(_chosen++ % Ring)].Choose(_query, IdGatherer<TSink>.ReadsIds);
        }

        while (_chosen - _read > unread)
        {
            _visits[(int)(_read++ % Ring)].Read(_query, ref _found);
        }
    }

    [InlineArray(Ring)]
    private struct Visits
    {
        private Visit<T> _first;
    }
}
