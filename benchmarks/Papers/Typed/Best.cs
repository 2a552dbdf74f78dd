namespace TemporalSql.Benchmarks.Papers.Typed;

/// <summary>Keeps the k best rows in order. Once it is full, most rows are turned away by one comparison.</summary>
internal readonly struct Best : ICollector
{
    private readonly long[] _ranks;

    public Best(int k) => Array.Fill(_ranks = new long[k], long.MaxValue);

    public void Offer(in TypedItem item)
    {
        long rank = item.Rank;
        int place = _ranks.Length - 1;
        if (rank < _ranks[place])
        {
            for (; place > 0 && rank < _ranks[place - 1]; place--)
            {
                _ranks[place] = _ranks[place - 1];
            }

            _ranks[place] = rank;
        }
    }

    public int[] Ids() => Array.ConvertAll(_ranks[..Bisect.Below<long>(_ranks, long.MaxValue)], rank => (int)rank);
}
