using System.Collections.Concurrent;

namespace TemporalSql.Relational;

/// <summary>
/// An approximate LRU cache of two generations: when the young one is full, the old one is dropped. Thread-safe and
/// lock-free. In a race a value may be created twice, or a generation may end early.
/// </summary>
/// <param name="capacity">The total weight of one generation.</param>
internal sealed class LruCache<TKey, TValue>(int capacity)
    where TKey : notnull
    where TValue : class
{
    private volatile ConcurrentDictionary<TKey, TValue> _young = new();
    private volatile ConcurrentDictionary<TKey, TValue> _old = new();
    private int _weight;

    public int Count => _young.Count + _old.Count;

    public IEnumerable<TValue> Values => _young.Values.Union(_old.Values);

    /// <summary>Returns a key's value, creating it if necessary, and marks it as recently used.</summary>
    public TValue GetOrAdd<TState>(TKey key, int weight, TState state, Func<TKey, TState, TValue> create)
    {
        if (_young.TryGetValue(key, out TValue? value))
        {
            return value;
        }

        value = _old.GetValueOrDefault(key) ?? create(key, state);
        if (Interlocked.Add(ref _weight, weight) > capacity)
        {
            (_weight, _old, _young) = (weight, _young, new());
        }

        return _young.GetOrAdd(key, value);
    }

    /// <summary>The same for a value of weight 1.</summary>
    public TValue GetOrAdd(TKey key, Func<TKey, TValue> create) =>
        GetOrAdd(key, 1, create, static (key, create) => create(key));
}
