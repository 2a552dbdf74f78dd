using System.Data.Common;
using Dapper;
using Npgsql;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Tests.DropIn;

/// <summary>
/// Bookings over ten days, some open at either end, and a wrapper that rewrites whatever it can however small the
/// table.
/// </summary>
[Collection(Server.DropInCollection)]
public abstract class DropInTest(Server server) : DatabaseTest(server)
{
    protected const string Overlap = "s < @to and e > @from";

    protected static readonly DateTime From = new(2024, 3, 5, 10, 0, 0, DateTimeKind.Utc);

    protected Routes Routes { get; } = new();

    /// <summary>The data source of the last connection that was opened.</summary>
    protected TemporalDataSource DataSource { get; private set; } = null!;

    protected static NpgsqlParameter[] Window =>
        [new("from", From), new("to", From.AddHours(3)), new("t", From), new("room", 2), new("id", 212)];

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync("""
            create table rooms as select i as room, 'room ' || i as name from generate_series(0, 6) i;
            create table b (id int primary key, room int, guest text, s timestamptz, e timestamptz);
            insert into b select i, i % 5, 'guest ' || i,
                case when i % 97 <> 0 then timestamptz '2024-03-01Z' + i * interval '30 minutes' end,
                case when i % 89 <> 0 then timestamptz '2024-03-01Z' + (i + i % 13) * interval '30 minutes' end
            from generate_series(1, 480) i;
            select temporalsql.track_changes(temporalsql.create_index('b', 's', 'e', partition_by => array['room']));
            """);
    }

    protected async Task<TemporalConnection> OpenAsync(
        Action<TemporalSqlOptions>? configure = null, string? connectionString = null, bool always = true)
    {
        TemporalDataSource db = DataSource = Wrap(
            options =>
            {
                (options.AlwaysRewrite, options.LoggerFactory) = (always, Routes);
                configure?.Invoke(options);
            },
            connectionString);
        foreach (string cached in db.Engine.Caches.All.Select(cache => cache.Name))
        {
            await db.WaitForCacheAsync(cached);
        }

        string[] names = [.. await Sql.QueryAsync<string>(
            $"select relname from pg_class where relnamespace = '{Schema}'::regnamespace")];
        await db.Engine.Router.Catalog.RefreshAsync(names.Select(name => new RelationName(null, name)), []);
        return Own((TemporalConnection)await db.OpenConnectionAsync());
    }

    /// <summary>
    /// Runs a statement often enough to take each route, expecting the bare driver's outcome and the given route.
    /// </summary>
    protected async Task AssertSameAsync(
        DbConnection wrapped,
        StatementRoute route,
        string sql,
        NpgsqlParameter[]? parameters = null,
        DbConnection? bare = null)
    {
        string[] expected = await Outcome.OfAsync(bare ?? Sql, sql, parameters ?? Window);
        for (int run = 0; run < 4; run++)
        {
            Routes.Pop();
            Assert.Equal(expected, await Outcome.OfAsync(wrapped, sql, parameters ?? Window, async: run != 1));
            Assert.True(
                route == Routes.Taken.LastOrDefault().Route,
                $"{sql}: expected {route}, got {Routes.Taken.LastOrDefault()} {Routes.Messages.LastOrDefault()}");
        }

        Assert.True(
            route == StatementRoute.AsWritten || expected.Length > 1,
            $"The statement proves nothing: {sql}: {expected[0]}");
    }
}
