using Dapper;
using Npgsql;
using TemporalSql.Benchmarks.Files;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Benchmarks.Database;

/// <summary>Starts a server and runs the sections that need one.</summary>
internal static class DatabaseSections
{
    // In the order in which they run. Those that change the tables, or replace them, come last.
    private static readonly Section[] Sections =
    [
        new("relations", OnEverySet: true, RelationSection.RunAsync),
        new("joins", OnEverySet: false, JoinSection.RunAsync),
        new("counts", OnEverySet: true, CountSection.RunAsync),
        new("top", OnEverySet: true, TopSection.RunAsync),
        new("periods", OnEverySet: true, PeriodSection.RunAsync),
        new("planner", OnEverySet: true, PlannerSection.RunAsync),
        new("cache", OnEverySet: false, CacheSection.RunAsync),
        new("concurrency", OnEverySet: false, ConcurrencySection.RunAsync),
        new("dropin", OnEverySet: false, DropInSection.RunAsync),
        new("pooler", OnEverySet: false, PoolerSection.RunAsync),
        new("sqlcache", OnEverySet: true, SqlFromCacheSection.RunAsync),
        new("kinds", OnEverySet: false, KindSection.RunAsync),
        new("writes", OnEverySet: false, WriteSection.RunAsync),
        new("shapes", OnEverySet: false, ShapeSection.RunAsync),
        new("lookups", OnEverySet: false, LookupSection.RunAsync),
    ];

    public static string[] Names => ["queries", .. Sections.Select(section => section.Name)];

    public static Task RunAsync(Plan plan, CancellationToken cancellation) => !plan.Runs(Names)
        ? Task.CompletedTask
        : OnServerAsync(plan.Rows, (sql, connectionString) => RunAsync(plan, sql, connectionString), cancellation);

    public static Task RunAsync(PeriodFile file, CancellationToken cancellation) => OnServerAsync(
        file.Periods.Count,
        (sql, connectionString) => ShapeSection.CompareAsync(
            new(sql, connectionString, file.Name, file.Type, file.Periods.Count), file.Periods),
        cancellation);

    private static async Task RunAsync(Plan plan, NpgsqlConnection sql, string connectionString)
    {
        QuerySection queries =
            new(plan.NoSpGist ? ["btrees", "gist", "ritree", "ours"] : ["btrees", "gist", "spgist", "ritree", "ours"]);
        foreach ((string set, string type) in plan.Sets.SelectMany(set => plan.Types.Select(type => (set, type))))
        {
            IEnumerable<Section> suited =
                Sections.Where(section => type == plan.Types.First() && (section.OnEverySet || set == "short"));
            Section[] wanted = [.. suited
                .Prepend(new("queries", OnEverySet: true, queries.RunAsync))
                .Where(section => plan.Runs(section.Name))];
            if (wanted.Length == 0)
            {
                continue;
            }

            Bench bench = new(sql, connectionString, set, type, plan.Rows);
            bench.Load(Intervals.Data(set, plan.Rows));
            foreach (Section section in wanted)
            {
                await section.RunAsync(bench);
            }
        }

        queries.Summarise();
    }

    private static async Task OnServerAsync(
        int rows, Func<NpgsqlConnection, string, Task> run, CancellationToken cancellation)
    {
        // Sized to hold the data and to keep checkpoints out of the timings; all else is PostgreSQL's default.
        long halfTheMemory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 >> 20;
        long megabytes = Math.Min(halfTheMemory, 1024 + rows / 1000L * 3);
        await using PostgresServer server = await PostgresServer.StartAsync(
            [
                $"shared_buffers={megabytes}MB",
                "maintenance_work_mem=512MB",
                "max_wal_size=32GB",
                "checkpoint_timeout=1d",
                "autovacuum=off",
            ],
            cancellation);
        string connectionString = await server.CreateDatabaseAsync() + ";Search Path=bench;Command Timeout=0";
        await using (TemporalDataSource db = NpgsqlDataSource.Create(connectionString).WithTemporalSql())
        {
            await db.InstallAsync(cancellation);
        }

        string? database = new NpgsqlConnectionStringBuilder(connectionString).Database;
        await using (NpgsqlConnection superuser = new($"{server.ConnectionString};Database={database}"))
        {
            await superuser.ExecuteAsync("create extension pg_prewarm schema public");
        }

        await using NpgsqlConnection sql = new(connectionString);
        await sql.OpenAsync(cancellation);
        Report.Progress($"PostgreSQL {sql.ServerVersion} from {server.Origin}");
        await run(sql, connectionString);
    }

    /// <summary>It runs with the first type of bound, on the short set or on every set.</summary>
    private sealed record Section(string Name, bool OnEverySet, Func<Bench, Task> RunAsync);
}
