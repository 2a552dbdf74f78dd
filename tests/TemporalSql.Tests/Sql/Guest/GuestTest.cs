using System.Diagnostics;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql.Guest;

/// <summary>
/// A database of the test's own, for acts that reach beyond one schema. Its owner has installed TemporalSql, and the
/// role <see cref="App"/> may read and write the table app.t, which has no index yet.
/// </summary>
[Collection(Server.GuestCollection)]
public abstract class GuestTest(Server server) : IAsyncLifetime
{
    protected const string Index = """
        select temporalsql.create_index('app.t', 's', 'e', type_column => 'kind', weight_column => 'w',
            count_summary => true);
        select temporalsql.track_changes('app.t_time');
        """;

    private readonly Stack<IAsyncDisposable> _owned = [];
    private string _database = "";
    private int _lastId = 1000;

    protected Role Owner { get; private set; } = null!;

    protected Role Admin { get; private set; } = null!;

    protected Role App { get; private set; } = null!;

    public virtual async ValueTask InitializeAsync()
    {
        _database = await server.Postgres.CreateDatabaseAsync();
        NpgsqlConnectionStringBuilder owner = new(_database), admin = new(server.Postgres.ConnectionString);
        Owner = await ConnectAsync(owner.Username!, owner.Password!);
        Admin = await ConnectAsync(admin.Username!, admin.Password!);
        App = await NewRoleAsync();
        await InstallAsync();
        await Owner.RunAsync($"""
            create schema app;
            grant usage on schema app to public;
            create table app.t (id int primary key, s int, e int, kind int, w int);
            insert into app.t select i, i, i + i % 90, i % 2, i % 31 from generate_series(1, 300) i;
            grant select, insert, update, delete on app.t to {App};
            """);
    }

    public async ValueTask DisposeAsync()
    {
        while (_owned.TryPop(out IAsyncDisposable? owned))
        {
            await owned.DisposeAsync();
        }
    }

    /// <summary>Waits for background work. The limit only keeps a broken build from hanging.</summary>
    protected static async Task EventuallyAsync(Func<Task<bool>> condition)
    {
        for (Stopwatch waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(5))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), "The condition never came true.");
        }
    }

    protected virtual Task InstallAsync() => Wrap(Owner).InstallAsync();

    protected async Task<Role> NewRoleAsync()
    {
        (string name, string password) = await server.Postgres.CreateRoleAsync();
        return await ConnectAsync(name, password);
    }

    protected Task<Role> SecondSessionAsync(Role role, string more) =>
        ConnectAsync(role.Name, new NpgsqlConnectionStringBuilder(role.ConnectionString).Password!, more);

    protected TemporalDataSource Wrap(Role role, Action<TemporalSqlOptions>? configure = null, string more = "")
    {
        TemporalDataSource db = NpgsqlDataSource.Create($"{role.ConnectionString};{more}").WithTemporalSql(configure);
        _owned.Push(db);
        return db;
    }

    protected async Task<TemporalDataSource> CachedAsync(Role role, string more = "")
    {
        TemporalDataSource db = Wrap(role, options => options.Cache("app.t_time"), more);
        await db.WaitForCacheAsync("app.t_time");
        return db;
    }

    /// <summary>An insert, an update and a delete, each of which changes what holds at instant 150.</summary>
    protected async Task WriteAsync(Role writer, string table = "app.t")
    {
        int id = _lastId += 2;
        Assert.Equal(4, await writer.Sql.ExecuteAsync($"""
            insert into {table} (id, s, e, kind, w) values ({id}, 100, 200, 1, {id}), ({id + 1}, 100, 200, 1, {id});
            update {table} set e = 160, w = w + 1 where id = {id};
            delete from {table} where id = {id + 1};
            """));
    }

    /// <summary>Holds the functions that read side tables, and a cache if given, against the plain predicate.</summary>
    protected async Task AssertRightAsync(TemporalDataSource? cached = null, Role? asker = null)
    {
        Assert.Equal((true, true), await (asker ?? Admin).OneAsync<(bool, bool)>("""
            select app.t_time_count(0, 100000) = (select count(*) from app.t where s < 100000 and e > 0),
                   array(select id from app.t_time_top(150, 170, 1, 400))
                       = array(select id from app.t where s < 170 and e > 150 and kind = 1 order by w desc, id)
            """));
        if (cached is not null)
        {
            await AssertKeysAsync(cached);
        }
    }

    protected async Task AssertKeysAsync(TemporalDataSource db) => Assert.Equal(
        await Admin.Sql.QueryAsync<long>("select id::bigint from app.t where s <= 150 and e > 150 order by 1"),
        (await db.Index<int>("app.t_time").At(150).KeysAsync<long>()).Order());

    /// <summary>Expects that nothing is amiss, and that queries use the side tables.</summary>
    protected async Task AssertReadyAsync()
    {
        Assert.Equal(("ready", null), await StatusAsync());
        Assert.True(await BelievedAsync());
        Assert.Empty(
            await Admin.Sql.QueryAsync<string>("select detail from temporalsql.verify('t_time') where not ok"));
    }

    protected Task<bool> BelievedAsync() =>
        Admin.OneAsync<bool>("select app.t_time_ready(generation) is not null from temporalsql._find_index('t_time')");

    protected Task<(string State, string? Problem)> StatusAsync() =>
        Admin.OneAsync<(string, string?)>("select state, problem from temporalsql.status('t_time')");

    private async Task<Role> ConnectAsync(string name, string password, string more = "")
    {
        string to = new NpgsqlConnectionStringBuilder(_database) { Username = name, Password = password }.ToString();
        NpgsqlConnection sql = new($"{to};Pooling=false;{more}");
        _owned.Push(sql);
        await sql.OpenAsync();
        return new(name, to, sql);
    }

    /// <summary>A role with an open connection through the bare driver. In SQL text it stands for its name.</summary>
    protected sealed record Role(string Name, string ConnectionString, NpgsqlConnection Sql)
    {
        public Task RunAsync(string statements) => Sql.ExecuteAsync(statements);

        public Task<T> OneAsync<T>(string query) => Sql.QuerySingleAsync<T>(query);

        public Task<PostgresException> FailsAsync(string statements) =>
            Assert.ThrowsAsync<PostgresException>(() => RunAsync(statements));

        public override string ToString() => Name;
    }
}
