namespace TemporalSql.Benchmarks.Papers.Aitti;

/// <summary>aHINT: the values in bands of about equal size, with a HINT for each.</summary>
internal sealed class BandedHint : IValuedIndex
{
    private readonly int[] _floors, _least, _greatest;
    private readonly FilteredHint[] _bands;

    /// <summary>A value never spans two bands, so there may be fewer than were asked for.</summary>
    public BandedHint(Row[] rows, long domain, int bands)
    {
        int[] values = Array.ConvertAll(rows, row => row.Value);
        Array.Sort(values);
        _floors = [.. Draws.Many(bands, band => values[(long)band * values.Length / bands]).Distinct()];
        ILookup<int, Row> held = rows.ToLookup(row => BandOf(row.Value));
        _bands = Draws.Many(_floors.Length, band => new FilteredHint([.. held[band]], domain));
        _least = [.. _floors];
        _greatest = Draws.Many(_floors.Length, band => held[band].Max(row => row.Value));
    }

    public void Add(in Row row)
    {
        int band = BandOf(row.Value);
        (_least[band], _greatest[band]) = (Math.Min(_least[band], row.Value), Math.Max(_greatest[band], row.Value));
        _bands[band].Add(row);
    }

    public void Remove(in Row row) => _bands[BandOf(row.Value)].Remove(row);

    public int Search(in Box box)
    {
        int xor = 0;
        for (int band = BandOf(box.Min), last = BandOf(box.Max); band <= last; band++)
        {
            bool isCovered = box.Min <= _least[band] && _greatest[band] <= box.Max;
            xor ^= _bands[band].Search(isCovered ? new Box(box.From, box.To) : box);
        }

        return xor;
    }

    private int BandOf(int value) => Math.Max(0, Bisect.Below<int>(_floors, value + 1) - 1);
}
