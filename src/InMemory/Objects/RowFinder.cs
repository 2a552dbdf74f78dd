using System.Runtime.InteropServices;

namespace TemporalSql.InMemory.Objects;

/// <summary>Finds an item's rows by its equality alone, so its bounds may have changed. The oldest is first.</summary>
internal sealed class RowFinder<T>
    where T : notnull
{
    private readonly Dictionary<T, (int First, int Last)> _rows = [];

    // For each row, the next that holds an equal item.
    private readonly List<int> _next = [];

    /// <summary>Takes in the rows added since the last call. None of them can have been removed.</summary>
    public void CatchUp(T[] items, int rows)
    {
        for (int row = _next.Count; row < rows; row++)
        {
            ref (int First, int Last) chain =
                ref CollectionsMarshal.GetValueRefOrAddDefault(_rows, items[row], out bool exists);
            _next.Add(row);
            if (exists)
            {
                _next[chain.Last] = row;
            }

            chain = (exists ? chain.First : row, row);
        }
    }

    public bool Contains(T item) => _rows.ContainsKey(item);

    public int? Remove(T item)
    {
        if (!_rows.Remove(item, out (int First, int Last) chain))
        {
            return null;
        }

        if (chain.First != chain.Last)
        {
            _rows[item] = (_next[chain.First], chain.Last);
        }

        return chain.First;
    }
}
