using System.Diagnostics;
using System.Text.Json.Nodes;
using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Support;

/// <summary>
/// Gives each test a schema of its own, first on the search path, and an open connection through the bare driver.
/// </summary>
[Collection(Server.Collection)]
public abstract class DatabaseTest(Server server) : IAsyncLifetime
{
    private readonly Stack<IAsyncDisposable> _owned = [];

    protected Server Server { get; } = server;

    protected string Schema { get; } = Names.Unique("test_");

    protected NpgsqlConnection Sql { get; private set; } = null!;

    protected string ConnectionString => With(_ => { });

    public virtual async ValueTask InitializeAsync()
    {
        Sql = await ConnectAsync();
        await Sql.ExecuteAsync($"create schema {Schema}; grant usage on schema {Schema} to public");
    }

    public async ValueTask DisposeAsync()
    {
        while (_owned.TryPop(out IAsyncDisposable? owned))
        {
            await owned.DisposeAsync();
        }

        await using NpgsqlConnection last = new(With(settings => settings.Pooling = false));
        await last.ExecuteAsync($"""
            drop schema {Schema} cascade;
            delete from temporalsql.indexes where schema_name = '{Schema}'
            """);
    }

    /// <summary>Waits for background work. The limit only keeps a broken build from hanging.</summary>
    internal static async Task EventuallyAsync(Func<bool> condition)
    {
        for (Stopwatch waited = Stopwatch.StartNew(); !condition(); await Task.Delay(5))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), "The condition never came true.");
        }
    }

    protected string With(Action<NpgsqlConnectionStringBuilder> change)
    {
        NpgsqlConnectionStringBuilder settings =
            new(Server.ConnectionString) { SearchPath = Schema, ApplicationName = Schema };
        change(settings);
        return settings.ConnectionString;
    }

    /// <summary>A connection string for a new role that has been granted nothing.</summary>
    protected async Task<(string Role, string ConnectionString)> StrangerAsync()
    {
        (string role, string password) = await Server.Postgres.CreateRoleAsync();
        return (role, With(settings => (settings.Username, settings.Password) = (role, password)));
    }

    /// <summary>A connection to the test's database as the server's administrator.</summary>
    protected Task<NpgsqlConnection> AdminAsync()
    {
        NpgsqlConnectionStringBuilder admin = new(Server.Postgres.ConnectionString);
        return ConnectAsync(
            With(settings => (settings.Username, settings.Password) = (admin.Username, admin.Password)));
    }

    protected async Task<NpgsqlConnection> ConnectAsync(string? connectionString = null)
    {
        NpgsqlConnection connection =
            Own(new NpgsqlConnection($"{connectionString ?? ConnectionString};Pooling=false"));
        await connection.OpenAsync();
        return connection;
    }

    protected TemporalDataSource Wrap(Action<TemporalSqlOptions>? configure = null, string? connectionString = null) =>
        Own(NpgsqlDataSource.Create(connectionString ?? ConnectionString).WithTemporalSql(configure));

    protected async Task<TemporalDataSource> CachedAsync(
        string index, Freshness freshness = default, string? connectionString = null)
    {
        TemporalDataSource db = Wrap(options => options.Cache(index, freshness), connectionString);
        await db.WaitForCacheAsync(index);
        return db;
    }

    /// <summary>The pages a query reads, once warm.</summary>
    protected async Task<int> PagesAsync(string query)
    {
        await Sql.ExecuteAsync(query);
        JsonNode plan = JsonNode.Parse(
            await Sql.QuerySingleAsync<string>($"explain (analyze, buffers, format json) {query}"))![0]!["Plan"]!;
        return (int)plan["Shared Hit Blocks"]! + (int)plan["Shared Read Blocks"]!;
    }

    protected T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        _owned.Push(resource);
        return resource;
    }
}
