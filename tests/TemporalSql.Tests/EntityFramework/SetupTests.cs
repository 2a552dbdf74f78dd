using System.Data.Common;
using Dapper;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace TemporalSql.Tests.EntityFramework;

/// <summary>What a context is given: options, data sources and connections.</summary>
public sealed class SetupTests(Server server) : DatabaseTest(server)
{
    private static readonly DateTime Noon = new(2026, 3, 1, 12, 0, 0, DateTimeKind.Utc);

    private NpgsqlDataSource _pool = null!;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        _pool = Own(NpgsqlDataSource.Create(ConnectionString));
        await Sql.ExecuteAsync("""
            create table "Visit" ("Id" serial primary key, "StartsAt" timestamptz not null, "EndsAt" timestamptz,
                "RoomId" int not null, "Kind" int not null, "Price" int not null, "Note" text);
            select temporalsql.track_changes(temporalsql.create_index('"Visit"', 'StartsAt', 'EndsAt', 'visits'))
            """);
    }

    [Fact]
    public async Task Options_OfASecondContextApply_AndEqualOnesShareACache()
    {
        using Routes routes = new();
        Visits Cached() => Context(options => options.UseNpgsql(_pool).UseTemporalSql(temporal =>
        {
            temporal.LoggerFactory = routes;
            temporal.OnDifference = (sql, _) => routes.Messages.Enqueue(sql);
            temporal.Cache("visits", Freshness.Bounded(TimeSpan.FromHours(1)));
        }).UseTemporalSql());
        Visits plain = Context(options => options.UseNpgsql(_pool).UseTemporalSql());
        Assert.Equal(0, await plain.AtNoon.CountAsync());
        await MemoryAnswersAsync(Cached());
        Assert.NotEqual(StatementRoute.Memory, (await plain.ExplainTemporalAsync(plain.AtNoon)).Route);

        for (int written = 1; written <= 3; written++)
        {
            plain.Add(new Visit { StartsAt = Noon, EndsAt = Noon.AddHours(1) });
            await plain.SaveChangesAsync();
            Assert.Equal((written, StatementRoute.Memory), ((await Cached().AtNoon.ToListAsync()).Count, routes.Pop()));
        }

        Assert.Single(routes.Messages, message => message.Contains("Cache visits holds"));
    }

    [Fact]
    public async Task Context_WithNoOptions_SharesTheFirstOnesCaches()
    {
        await MemoryAnswersAsync(
            Context(options => options.UseNpgsql(_pool).UseTemporalSql(temporal => temporal.Cache("visits"))));
        Visits apart = Context(options => options.UseNpgsql(_pool).UseTemporalSql(_ => { }));
        Visits plain = Context(options => options.UseNpgsql(_pool).UseTemporalSql());
        TemporalConnection wrapped = Own((await _pool.OpenConnectionAsync()).WithTemporalSql());

        Assert.NotEqual(StatementRoute.Memory, (await apart.ExplainTemporalAsync(apart.AtNoon)).Route);
        Assert.Equal(StatementRoute.Memory, (await plain.ExplainTemporalAsync(plain.AtNoon)).Route);
        Assert.Equal(StatementRoute.Memory, (await wrapped.ExplainAsync(
            """select "Id" from "Visit" where "StartsAt" <= @Noon and "EndsAt" > @Noon""", new { Noon })).Route);
    }

    [Fact]
    public async Task Options_ThatNeverRepeat_StopGettingCaches()
    {
        using Routes routes = new();
        for (int round = 1; round <= 23; round++)
        {
            await Context(options => options.UseNpgsql(_pool).UseTemporalSql(temporal =>
                (temporal.LoggerFactory, temporal.MemoryBudget) = (routes, round))).AtNoon.CountAsync();
        }

        Assert.Single(routes.Messages, message => message.Contains("further ones get no caches"));
    }

    [Fact]
    public async Task Context_WithNoOptions_SharesTheContainersCaches()
    {
        ServiceProvider services = Own(new ServiceCollection()
            .AddSingleton(_pool)
            .AddTemporalSql(_ => _pool, temporal => temporal.Cache("visits"))
            .AddDbContext<Visits>(options => options.UseNpgsql().UseTemporalSql())
            .BuildServiceProvider());

        await MemoryAnswersAsync(services.GetRequiredService<Visits>());
    }

    [Fact]
    public async Task Wrapper_GivenToEntityFramework_FailsBeforeAnyWrite()
    {
        TemporalDataSource wrapped = Wrap();
        DbConnection open = Own(await wrapped.OpenConnectionAsync());
        ServiceProvider services = Own(new ServiceCollection()
            .AddTemporalSql(ConnectionString)
            .AddDbContext<Visits>((found, options) => options.UseNpgsql(found.GetRequiredService<DbDataSource>()))
            .BuildServiceProvider());

        foreach (Visits db in new[]
        {
            Context(options => options.UseNpgsql(wrapped)),
            Context(options => options.UseNpgsql(wrapped).UseTemporalSql()),
            Context(options => options.UseNpgsql(Own(wrapped.CreateConnection()))),
            Context(options => options.UseNpgsql(open)),
            services.GetRequiredService<Visits>(),
        })
        {
            db.Add(new Visit { StartsAt = Noon });
            Assert.All(
                [() => db.SaveChanges(), () => db.AtNoon.Count(), () => db.Database.EnsureCreated()],
                (Func<object> use) =>
                    Assert.Contains("UseTemporalSql(db)", Assert.Throws<InvalidOperationException>(use).Message));
        }

        // Code that EF Core calls may use the wrapper.
        Visits advised = Context(options => options.UseNpgsql(wrapped.Inner).UseTemporalSql(wrapped));
        advised.SavedChanges += (_, _) => Assert.Equal(1, open.QuerySingle<int>("""select count(*) from "Visit" """));
        advised.Add(new Visit { StartsAt = Noon });
        Assert.Equal(1, await advised.SaveChangesAsync());
    }

    private static Task MemoryAnswersAsync(Visits db) =>
        EventuallyAsync(() => db.ExplainTemporalAsync(db.AtNoon).Result.Route == StatementRoute.Memory);

    private Visits Context(Action<DbContextOptionsBuilder<Visits>> configure)
    {
        DbContextOptionsBuilder<Visits> options = new();
        configure(options);
        return Own(new Visits(options.Options));
    }

    private sealed class Visits(DbContextOptions<Visits> options) : DbContext(options)
    {
        public IQueryable<int> AtNoon =>
            Set<Visit>().Where(v => v.StartsAt <= Noon && v.EndsAt > Noon).Select(v => v.Id);

        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Visit>();
    }
}
