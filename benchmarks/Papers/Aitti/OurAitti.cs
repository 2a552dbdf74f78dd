using TemporalSql.Benchmarks.Memory;

namespace TemporalSql.Benchmarks.Papers.Aitti;

internal sealed class OurAitti(Row[] rows) : IValuedIndex
{
    private readonly AittiIndex<int> _index = new(
        Array.ConvertAll(rows, row => (long)row.Start),
        Array.ConvertAll(rows, row => (long)row.End),
        Array.ConvertAll(rows, row => row.Value));

    public void Add(in Row row) => _index.Add(row.Id, row.Start, row.End, row.Value);

    public void Remove(in Row row) => _index.Remove(row.Id, row.Start, row.End, row.Value);

    public int Count(Box box) => _index.CountOverlapping(box.From, box.To, box.Min, box.Max);

    public int Search(in Box box)
    {
        XorSink sink = default;
        _index.Overlapping(box.From, box.To, box.Min, box.Max, ref sink);
        return sink.Value;
    }
}
