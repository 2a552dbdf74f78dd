using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>
/// The k best rows so far, in place of the paper's heap. Rows mostly arrive in runs that are already in rank order, so
/// the best are kept in order too, and each run is merged into them.
/// </summary>
internal sealed class BestRows(int k, Ranking ranking)
{
    // The best, and then the rows that have come since the last merge.
    private Pooled<RankedId> _rows = new(64);
    private int _best;
    private bool _runIsRanked = true;

    /// <summary>No row lighter than this can enter.</summary>
    public long Threshold { get; private set; } = k == 0 ? long.MaxValue : long.MinValue;

    public int K => k;

    /// <summary>False only if k better rows have been added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(RankedId row) => _best < k || (k > 0 && ranking.Precedes(row, _rows[k - 1]));

    /// <summary>Takes a row that <see cref="Admits"/> allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(RankedId row)
    {
        _runIsRanked = _runIsRanked && (_rows.Count == _best || !ranking.Precedes(row, _rows[_rows.Count - 1]));
        _rows.Add(row);
        if (_rows.Count - _best == k)
        {
            Merge();
        }
    }

    /// <summary>Ends a run, which raises the threshold and spares a sort.</summary>
    public void Merge()
    {
        int count = _rows.Count;
        if (!_runIsRanked)
        {
            _rows.Items[_best..].Sort(ranking);
        }

        if (_best > 0 && count > _best)
        {
            // From the back, out of a copy of the run, so that the rows ahead of it all stay where they are.
            Span<RankedId> run = _rows.Extend(count - _best), rows = _rows.Items;
            rows[_best..count].CopyTo(run);
            for (int old = _best - 1, next = run.Length - 1; next >= 0;)
            {
                rows[old + next + 1] = old >= 0 && ranking.Precedes(run[next], rows[old]) ? rows[old--] : run[next--];
            }
        }

        (_best, _runIsRanked) = (_rows.Count = Math.Min(k, count), true);
        Threshold = k > 0 && _best == k ? _rows[k - 1].Key : Threshold;
    }

    /// <summary>The ids in rank order. Nothing can be asked afterwards.</summary>
    public int[] Drain()
    {
        Merge();
        int[] ids = new int[_best];
        for (int i = 0; i < ids.Length; i++)
        {
            ids[i] = _rows[i].Id;
        }

        _rows.Release();
        return ids;
    }
}
