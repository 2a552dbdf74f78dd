using System.Diagnostics;
using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;
using TemporalSql.Soak;

namespace TemporalSql.Tests.Faults;

/// <summary>Helpers for tests that have whole databases or servers, most holding the soak's table.</summary>
[Collection(Clusters.Collection)]
[Slow]
public abstract class ClusterTest(Clusters clusters) : IAsyncLifetime
{
    protected const string Name = Workload.Index;

    private readonly Stack<IAsyncDisposable> _owned = [];

    protected static Workload Workload { get; } = new(Seed: new Seeded().Next(CsCheck.Gen.Int[0, 9999]), Slots: 500);

    protected static Audit Audit { get; } = new();

    protected Clusters Clusters { get; } = clusters;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        while (_owned.TryPop(out IAsyncDisposable? owned))
        {
            await owned.DisposeAsync();
        }
    }

    /// <summary>Waits for background work. The limit only keeps a broken build from hanging.</summary>
    protected internal static async Task EventuallyAsync(Func<Task<bool>> condition)
    {
        for (Stopwatch waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(10))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), "The condition never came true.");
        }
    }

    protected static Task EventuallyAsync(Func<bool> condition) => EventuallyAsync(() => Task.FromResult(condition()));

    protected static Task EventuallyAsync(NpgsqlConnection connection, string condition) =>
        EventuallyAsync(() => connection.QuerySingleAsync<bool>($"select {condition}"));

    /// <summary>Has each writer commit so many transactions more.</summary>
    protected static Task WriteAsync(string connectionString, int commits) =>
        Task.WhenAll(Enumerable.Range(0, Workload.Writers).Select(writer =>
    {
        int left = commits;
        return Writer.RunAsync(Workload, writer, connectionString, _ => new(--left > 0));
    }));

    /// <summary>
    /// Expects right answers from a cache that has been loaded just so many times, which shows that the feed brought
    /// the rest.
    /// </summary>
    protected static async Task AssertFollowedAsync(NpgsqlConnection sql, TemporalDataSource db, int loads = 1,
        Audit? audit = null)
    {
        audit ??= Audit;
        await audit.ProviderAsync(sql, db);
        Assert.Equal(AnswerSource.Memory, (await db.Index<long>(audit.Index).At(0).ExplainAsync()).Chosen.Source);
        Assert.Equal((loads, await sql.QuerySingleAsync<long>($"select count(*) from {audit.Table}")),
            (db.GetCacheStatus(audit.Index).Loads, db.GetCacheStatus(audit.Index).Rows));
    }

    /// <summary>Expects right answers at once, and again when the cache has been loaded so many times.</summary>
    protected static async Task AssertReloadedAsync(NpgsqlConnection sql, TemporalDataSource db, int loads = 2,
        Audit? audit = null)
    {
        audit ??= Audit;
        await audit.ProviderAsync(sql, db);
        await EventuallyAsync(() => db.GetCacheStatus(audit.Index).State == CacheState.Ready);
        await AssertFollowedAsync(sql, db, loads, audit);
    }

    /// <summary>Expects right answers from the SQL functions, and no complaint from verify.</summary>
    protected static async Task AssertSoundAsync(NpgsqlConnection sql, Audit? audit = null)
    {
        await (audit ?? Audit).FunctionsAsync(sql);
        Assert.Empty(await (audit ?? Audit).ComplaintsAsync(sql));
    }

    protected static Task<string?> ProblemAsync(NpgsqlConnection sql) =>
        sql.QuerySingleAsync<string?>($"select problem from temporalsql.status('{Name}')");

    protected async Task<Cluster> OwnClusterAsync(params string[] settings) => Own(await Clusters.StartAsync(settings));

    /// <summary>A new database with the workload's table, indexed and tracked.</summary>
    protected async Task<Database> BookingsAsync(Cluster? cluster = null, string table = Workload.Table)
    {
        Database database = await Database.On(cluster ?? Clusters.First).CreateAsync();
        await Workload.CreateAsync(database.Owner, table);
        return database;
    }

    /// <summary>A new database with TemporalSql installed.</summary>
    protected async Task<Database> InstalledAsync()
    {
        Database database = await Database.On(Clusters.First).CreateAsync();
        await Wrap(database.Owner).InstallAsync();
        return database;
    }

    protected async Task<NpgsqlConnection> ConnectAsync(string connectionString)
    {
        NpgsqlConnection connection = Own(new NpgsqlConnection($"{connectionString};Pooling=false"));
        await connection.OpenAsync();
        return connection;
    }

    protected TemporalDataSource Wrap(string connectionString, Action<TemporalSqlOptions>? configure = null) =>
        Own(NpgsqlDataSource.Create(connectionString).WithTemporalSql(configure));

    protected async Task<TemporalDataSource> CachedAsync(string connectionString, string index = Name)
    {
        TemporalDataSource db = Wrap(connectionString, options => options.Cache(index));
        await db.WaitForCacheAsync(index);
        return db;
    }

    protected T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        _owned.Push(resource);
        return resource;
    }
}
