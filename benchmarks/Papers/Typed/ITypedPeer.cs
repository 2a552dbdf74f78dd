namespace TemporalSql.Benchmarks.Papers.Typed;

/// <summary>An index that finds rows by time and type, and leaves ranking them to a collector.</summary>
internal interface ITypedPeer
{
    void Find<TCollector>(int from, int to, short type, TCollector collector)
        where TCollector : struct, ICollector;
}

/// <summary>A struct that holds only references, so that a call is inlined and a copy loses nothing.</summary>
internal interface ICollector
{
    void Offer(in TypedItem item);
}
