namespace TemporalSql.Benchmarks.Papers.Typed;

internal readonly record struct TypedItem(int Start, int End, int Id, short Weight, short Type)
{
    /// <summary>Less for a row that ranks higher: the heavier, and then the lower id. Its low half is the id.</summary>
    public long Rank => ((long)-Weight << 32) + Id;
}

/// <summary>The synthetic data and default queries of the typed-interval paper's Tables 1 and 2.</summary>
internal sealed class TypedData
{
    public const int Domain = 100_000, Longest = 1000, Window = 1000, K = 10;

    private const int Heaviest = 500, Queries = 20_000;

    public TypedData(int rows, int types)
    {
        Random random = new(17);
        Types = types;
        Items = Draws.Many(rows, id =>
        {
            int start = random.Next(Domain) + 1, length = random.Next(Longest) + 1, weight = random.Next(Heaviest) + 1;
            return new TypedItem(start, start + length, id, (short)weight, (short)random.Next(types));
        });
        Bounds = new(Draws.Many<long>(rows, id => Items[id].Start), Draws.Many<long>(rows, id => Items[id].End));
        Questions = Draws.Many(Queries, _ => (random.Next(1, Domain - Window), (short)random.Next(types)));
    }

    public int Types { get; }

    public TypedItem[] Items { get; }

    public Intervals Bounds { get; }

    public (int From, short Type)[] Questions { get; }

    public static long Digest(int[] ranked)
    {
        long digest = 0;
        foreach (int id in ranked)
        {
            digest = 31 * digest + id + 1;
        }

        return digest;
    }

    public static long Digest(IReadOnlyList<RankSegment> segments) =>
        segments.Aggregate(0L, (digest, segment) => 31 * digest + segment.GetHashCode());

    public TypedIntervalTree<short> BuildOurs() => new(
        Bounds.Starts,
        Bounds.Ends,
        Array.ConvertAll(Items, item => item.Type),
        Array.ConvertAll(Items, item => (double)item.Weight));
}
