using System.Numerics;

namespace TemporalSql.Benchmarks.DuckDb;

/// <summary>Sums the XOR of each pair's ids, which cannot be had without visiting every pair.</summary>
internal struct PairDigest : IPairSink
{
    public long Sum;

    public void Accept(int left, ReadOnlySpan<int> rights)
    {
        (int i, Vector<long> sums) = (0, default);
        for (; i + Vector<int>.Count <= rights.Length; i += Vector<int>.Count)
        {
            Vector<int> pairs = new Vector<int>(rights[i..]) ^ new Vector<int>(left);
            sums += Vector.WidenLower(pairs) + Vector.WidenUpper(pairs);
        }

        long sum = Vector.Sum(sums);
        for (; i < rights.Length; i++)
        {
            sum += left ^ rights[i];
        }

        Sum += sum;
    }

    public void Accept(ReadOnlySpan<int> lefts, int right) => Accept(right, lefts);
}
