using System.Data.Common;
using Npgsql;
using TemporalSql;

namespace Quickstart;

/// <summary>One way of reaching the database: the bare driver under some settings, or TemporalSql around it.</summary>
internal sealed record Contender(string Name, NpgsqlDataSource Driver, TemporalDataSource? Wrapper = null)
    : IAsyncDisposable
{
    public const string Baseline = "plain B-trees";

    // PostgreSQL's own pick is often far from its best plan for an overlap, so the baseline tries these too.
    private static readonly string[] Plans =
    [
        "",
        "-c jit=off -c enable_seqscan=off -c enable_bitmapscan=off -c max_parallel_workers_per_gather=0",
        "-c jit=off -c enable_seqscan=off -c enable_bitmapscan=off -c enable_nestloop=off",
    ];

    public DbDataSource Source => (DbDataSource?)Wrapper ?? Driver;

    /// <summary>The bare driver, prepared, under each plan. It is given the time of its quickest.</summary>
    public static IEnumerable<Contender> Baselines(string connectionString) => Plans.Select(plan =>
    {
        NpgsqlConnectionStringBuilder settings = new(connectionString) { MaxAutoPrepare = 10 };
        settings.Options = $"{settings.Options} {plan}".Trim();
        return new Contender(Baseline, NpgsqlDataSource.Create(settings));
    });

    public static Contender Wrapped(string name, string connectionString, Action<TemporalSqlOptions>? configure = null)
    {
        NpgsqlDataSource driver = NpgsqlDataSource.Create(connectionString);

        // The one line that an application changes.
        return new(name, driver, driver.WithTemporalSql(configure));
    }

    public ValueTask DisposeAsync() => Source.DisposeAsync();
}
