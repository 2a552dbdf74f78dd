namespace TemporalSql.Benchmarks.Papers;

/// <summary>
/// The timeline in equal parts: a grid, or one level of HINT. A row is an original in the part where it starts and a
/// replica in later ones. Only a window's first part gives its replicas, so no row is found twice.
/// </summary>
/// <param name="domain">No row ends later.</param>
/// <param name="shift">A part is 2 to this power long.</param>
internal sealed class Partitions(long domain, int shift)
{
    private readonly Bin?[] _originals = new Bin?[(domain >> shift) + 1], _replicas = new Bin?[(domain >> shift) + 1];

    public Bin BinOf(in Row row, int part) => (part == row.Start >> shift ? _originals : _replicas)[part] ??= new();

    /// <param name="box">What to find.</param>
    /// <param name="testsEnds">Whether a row of the first part may end before the window.</param>
    /// <param name="testsStarts">Whether a row of the last part may start after it.</param>
    public int Search(in Box box, bool testsEnds, bool testsStarts)
    {
        int first = box.From >> shift, last = box.To >> shift, from = testsEnds ? box.From : int.MinValue;
        Bin? earlier = first < _replicas.Length ? _replicas[first] : null;
        int xor = earlier?.Search(box with { From = from, To = int.MaxValue }) ?? 0;
        for (int part = first; part <= last && part < _originals.Length; part++, from = int.MinValue)
        {
            int to = testsStarts && part == last ? box.To : int.MaxValue;
            xor ^= _originals[part]?.Search(box with { From = from, To = to }) ?? 0;
        }

        return xor;
    }
}
