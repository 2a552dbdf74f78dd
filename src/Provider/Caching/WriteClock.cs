using System.Data.Common;
using System.Runtime.CompilerServices;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// Advances after anything that may have committed a write through the data source. A Bounded cache
/// that was last checked at an earlier reading checks again, so an application sees its own writes.
/// </summary>
internal sealed class WriteClock
{
    private static readonly ConditionalWeakTable<DbDataSource, WriteClock> ByPool = [];

    private long _reading;
    private int _unwatched;

    public long Reading => Volatile.Read(ref _reading);

    /// <summary>Engines on one pool share a clock, so that each one's caches see the writes of all.</summary>
    public static WriteClock GetOrCreate(DbDataSource pool) => ByPool.GetValue(pool, _ => new WriteClock());

    public bool IsQuietSince(long reading) => Volatile.Read(ref _unwatched) == 0 && Reading == reading;

    public void Advance() => Interlocked.Increment(ref _reading);

    /// <summary>Until the matching end, a connection may commit at a moment that TemporalSql cannot see.</summary>
    public void BeginUnwatched() => Interlocked.Increment(ref _unwatched);

    public void EndUnwatched()
    {
        Advance();
        Interlocked.Decrement(ref _unwatched);
    }
}
