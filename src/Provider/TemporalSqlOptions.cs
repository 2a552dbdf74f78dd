using Microsoft.Extensions.Logging;
using TemporalSql.Relational;

namespace TemporalSql;

/// <summary>Settings for a <see cref="TemporalDataSource"/>, read once when it is created.</summary>
public sealed class TemporalSqlOptions
{
    internal TemporalSqlOptions()
    {
    }

    /// <summary>
    /// The bytes that all caches together may hold. A table that does not fit is answered by the database.
    /// Once it is set, tracked indexes are also cached when they are much used, and evicted when they cool.
    /// Left null, only the caches named here exist, within a quarter of the memory available to the process.
    /// </summary>
    public long? MemoryBudget
    {
        get;
        set => field = value is null or > 0
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(MemoryBudget), value, "Pass a positive number of bytes, or null for the default.");
    }

    /// <summary>
    /// Whether TemporalSql prepares its statements. Left null, it does so unless a pooler such as PgBouncer
    /// stands between it and the server.
    /// </summary>
    public bool? PrepareStatements { get; set; }

    /// <summary>
    /// Whether SQL Server's <c>FOR SYSTEM_TIME</c> may go through an index on the history, where that proves quicker.
    /// Left false, it runs as written. PostgreSQL ignores this.
    /// </summary>
    public bool RewriteSystemTime { get; set; }

    /// <summary>Where to log; by default nowhere.</summary>
    public ILoggerFactory? LoggerFactory { get; set; }

    /// <summary>
    /// Runs each statement that could be accelerated both ways, reports any difference to the log, the meter and
    /// <see cref="OnDifference"/>, and returns the original's answer. For trying TemporalSql on real traffic; it is
    /// slow.
    /// </summary>
    public bool Shadow { get; set; }

    /// <summary>Called in <see cref="Shadow"/> mode with a statement's text and how the answers differed.</summary>
    public Action<string, string>? OnDifference { get; set; }

    internal Dictionary<string, CacheOptions> Caches { get; } = new(StringComparer.Ordinal);

    /// <summary>The clock of every timeout, age and measurement. Tests replace it.</summary>
    internal TimeProvider TimeProvider { get; set; } = TimeProvider.System;

    /// <summary>How often the use of indexes is weighed for admission and eviction.</summary>
    internal TimeSpan SweepPeriod { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Rewrites whatever can be, even where the planner expects no gain, so that tests can use small tables.
    /// </summary>
    internal bool AlwaysRewrite { get; set; }

    /// <summary>Holds an index's table in memory. Run <c>temporalsql.track_changes</c> on the index first.</summary>
    /// <param name="index">The index's name, or <c>schema.name</c>.</param>
    /// <param name="freshness">How old an answer may be; Strict if left out.</param>
    public TemporalSqlOptions Cache(string index, Freshness freshness = default) =>
        Cache(index, cache => cache.Freshness = freshness);

    /// <summary>Holds an index's table in memory, with further columns or only its recent rows.</summary>
    /// <param name="index">The index's name, or <c>schema.name</c>.</param>
    /// <param name="configure">Sets the cache's options.</param>
    public TemporalSqlOptions Cache(string index, Action<CacheOptions> configure)
    {
        ArgumentException.ThrowIfNullOrEmpty(index);
        ArgumentNullException.ThrowIfNull(configure);
        configure(Caches[index] = new CacheOptions());
        return this;
    }

    internal static TemporalSqlOptions From(Action<TemporalSqlOptions>? configure)
    {
        TemporalSqlOptions options = new();
        configure?.Invoke(options);
        return options;
    }

    /// <summary>
    /// Equal for options that ask for the same. One lambda makes new loggers and closures each time it runs, so the
    /// first are left out and the second count by their code.
    /// </summary>
    internal string Fingerprint() => string.Join(
        '\n',
        Caches.Select(cache => $"{Identifier.Quote(cache.Key)} {cache.Value.Fingerprint()}")
            .Order(StringComparer.Ordinal)
            .Append($"{MemoryBudget} {PrepareStatements} {RewriteSystemTime} {Shadow} {SweepPeriod} {AlwaysRewrite}")
            .Append($"{OnDifference?.Method.DeclaringType} {OnDifference?.Method.Name}"));
}
