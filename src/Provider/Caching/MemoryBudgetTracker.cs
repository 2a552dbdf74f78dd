using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Caching;

/// <summary>Shares the memory budget among a data source's caches. Thread-safe.</summary>
internal sealed class MemoryBudgetTracker(long budget)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<object, long> _reservedBytes = [];

    /// <summary>Replaces the reservation of <paramref name="cache"/>.</summary>
    /// <exception cref="CacheUnavailableException">The reservations would exceed the budget.</exception>
    public void Reserve(object cache, long bytes)
    {
        lock (_lock)
        {
            long availableBytes = budget - (_reservedBytes.Values.Sum() - _reservedBytes.GetValueOrDefault(cache));
            if (bytes > availableBytes)
            {
                throw new CacheUnavailableException(
                    $"it needs at least {bytes} bytes, and {availableBytes} of the memory budget are free. "
                    + "Raise TemporalSqlOptions.MemoryBudget.")
                {
                    OverBudget = true,
                };
            }

            _reservedBytes[cache] = bytes;
        }
    }

    public void Release(object cache)
    {
        lock (_lock)
        {
            _reservedBytes.Remove(cache);
        }
    }
}
