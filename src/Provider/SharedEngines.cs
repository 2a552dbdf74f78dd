using System.Collections.Concurrent;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;

namespace TemporalSql.Provider;

/// <summary>
/// Engines for code that has connections but no TemporalDataSource: one for each of the driver's pools and each set of
/// options. They last as long as the process.
/// </summary>
internal static partial class SharedEngines
{
    // Options that differ every time, as when they come from the clock, would load the same table without end.
    // EF Core takes as many of its own service providers for a sign of that mistake.
    private const int MostPerPool = 20;

    private static readonly ConditionalWeakTable<DbDataSource, ConcurrentDictionary<string, Lazy<Engine>>> ByPool = [];
    private static readonly ConditionalWeakTable<DbDataSource, Engine> FirstByPool = [];

    /// <summary>For a connection that was wrapped with no options. Null if it has no pool yet.</summary>
    public static Engine? For(DbConnection connection, IDriver driver) =>
        driver.GetDataSource(connection) is { } pool
            ? First(pool) ?? For(pool, driver, new TemporalSqlOptions())
            : null;

    /// <summary>The pool's first engine, if it has any. It serves whoever gives no options.</summary>
    public static Engine? First(DbDataSource pool) => FirstByPool.TryGetValue(pool, out Engine? first) ? first : null;

    /// <summary>Equal options give the same engine, which logs where the first of them said.</summary>
    public static Engine For(DbDataSource pool, IDriver driver, TemporalSqlOptions options)
    {
        ConcurrentDictionary<string, Lazy<Engine>> engines = ByPool.GetValue(pool, _ => new(StringComparer.Ordinal));
        string key = options.Fingerprint();
        if (engines.TryGetValue(key, out Lazy<Engine>? known))
        {
            return known.Value;
        }

        bool isOneTooMany = engines.Count >= MostPerPool && (options.Caches.Count > 0 || options.MemoryBudget > 0);
        if (isOneTooMany)
        {
            options.Caches.Clear();
            options.MemoryBudget = null;
            key = $"{options.Fingerprint()} without its caches";
        }

        return engines.GetOrAdd(key, new Lazy<Engine>(() =>
        {
            Engine engine = driver.CreateEngine(pool, options);
            FirstByPool.TryAdd(pool, engine);
            if (isOneTooMany)
            {
                TooMany(engine.Logger, MostPerPool, engine.DatabaseAddress);
            }

            return engine;
        })).Value;
    }

    [LoggerMessage(
        40,
        LogLevel.Warning,
        "Over {Count} different sets of options were given for {Place}, so further ones get no caches. "
            + "Give UseTemporalSql the same options each time, or a TemporalDataSource")]
    private static partial void TooMany(ILogger logger, int count, string place);
}
