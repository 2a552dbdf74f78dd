using System.Diagnostics;
using System.Diagnostics.Metrics;
using TemporalSql.Provider.Caching;

namespace TemporalSql.Provider.Execution;

/// <summary>One data source's instruments. The meter and the activity source are both named TemporalSql.</summary>
internal sealed class Telemetry : IDisposable
{
    public static readonly ActivitySource Activities = new("TemporalSql");

    private static readonly KeyValuePair<string, object?>[] Paths =
        [new("path", "as_written"), new("path", "index"), new("path", "memory")];

    private readonly Meter _meter;
    private readonly Counter<long> _queries;
    private readonly Counter<long> _differences;
    private readonly Histogram<double> _durations;
    private readonly UpDownCounter<double> _timeSaved;
    private long _queryCount;
    private long _cacheHitCount;

    public Telemetry(string databaseAddress, CacheSet caches)
    {
        _meter = new Meter("TemporalSql", null, [new("db.namespace", databaseAddress)]);
        _queries = _meter.CreateCounter<long>(
            "temporalsql.queries", "{query}", "Temporal queries, by the path that answered.");
        _differences = _meter.CreateCounter<long>(
            "temporalsql.shadow.differences", "{query}", "Statements whose two answers differed in shadow mode.");
        _durations = _meter.CreateHistogram<double>(
            "temporalsql.statement.duration", "s", "The time that statements waited for the server, by route.");
        _timeSaved = _meter.CreateUpDownCounter<double>(
            "temporalsql.statement.time_timeSaved",
            "s", "The time that statements would have taken as written, less theirs.");
        _meter.CreateObservableGauge(
            "temporalsql.cache.hit_rate", () => (double)_cacheHitCount / Math.Max(1, _queryCount),
            "1", "The share of temporal queries answered from memory.");
        _meter.CreateObservableGauge(
            "temporalsql.cache.age", () => MeasureCaches(status => status.Age.TotalSeconds),
            "s", "The time since a cache was last checked.");
        _meter.CreateObservableGauge(
            "temporalsql.cache.bytes", () => MeasureCaches(status => status.Bytes),
            "By", "The memory that a cache holds.");

        IEnumerable<Measurement<double>> MeasureCaches(Func<CacheStatus, double> read) =>
            from cache in caches.All
            select new Measurement<double>(read(cache.Status), new KeyValuePair<string, object?>("index", cache.Name));
    }

    public void RecordDuration(string form, double microseconds)
    {
        if (_durations.Enabled)
        {
            _durations.Record(microseconds / 1e6, new KeyValuePair<string, object?>("route", form.Replace(' ', '_')));
        }
    }

    public void RecordTimeSaved(double microseconds) => _timeSaved.Add(microseconds / 1e6);

    public void RecordQuery(StatementRoute route, Activity? activity = null)
    {
        Interlocked.Increment(ref _queryCount);
        if (route == StatementRoute.Memory)
        {
            Interlocked.Increment(ref _cacheHitCount);
        }

        _queries.Add(1, Paths[(int)route]);
        activity?.SetTag("temporalsql.path", Paths[(int)route].Value);
    }

    public void RecordDifference() => _differences.Add(1);

    public void Dispose() => _meter.Dispose();
}
