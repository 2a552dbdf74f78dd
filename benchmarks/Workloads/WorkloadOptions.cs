namespace TemporalSql.Benchmarks.Workloads;

/// <param name="UseTransaction">Each run is in a transaction of its own.</param>
/// <param name="UseEntityFramework">The application's statement goes through a DbContext.</param>
/// <param name="KeepDatabases">Databases are reused from an earlier run, and left for the next.</param>
internal sealed record WorkloadOptions(bool UseTransaction, bool UseEntityFramework, bool KeepDatabases);
