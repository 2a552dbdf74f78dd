using System.Data.Common;
using System.Linq.Expressions;
using BookingApi;
using Dapper;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql;

namespace TemporalSql.Tests.EntityFramework;

[Collection(Server.Collection)]
public sealed class EntityFrameworkTests(Server server) : IAsyncLifetime, IDisposable
{
    private static readonly DateTime Noon = new(2024, 2, 1, 12, 0, 0, DateTimeKind.Utc);

    private readonly Routes _routes = new();
    private NpgsqlDataSource _source = null!;

    public async ValueTask InitializeAsync()
    {
        _source = NpgsqlDataSource.Create(await server.Postgres.CreateDatabaseAsync());
        await using BookingContext db = Context();
        await db.Database.MigrateAsync();
        await db.Database.ExecuteSqlRawAsync("""
            insert into "Bookings" ("Room", "Guest", "Start", "End")
            select i % 10, 'guest ' || i, s, s + interval '25 minutes'
            from generate_series(1, 80000) i,
                lateral (select timestamptz '2024-01-01Z' + i * interval '1 minute' as s) start
            """);
    }

    public async ValueTask DisposeAsync() => await _source.DisposeAsync();

    public void Dispose() => _routes.Dispose();

    [Fact]
    public async Task PlainLinq_IsNarrowedByOneCall()
    {
        await using BookingContext db = Context();
        await using Bare bare = new(_source);
        (DateTime from, DateTime to) = (Noon, Noon.AddMinutes(10));
        IQueryable<Booking> During(DbContext context) =>
            context.Set<Booking>().Where(b => b.Start < to && b.End > from);
        Assert.Equal(StatementRoute.Index, (await db.ExplainTemporalAsync(During(db))).Route);

        foreach (Func<DbContext, Task<object>> query in new Func<DbContext, Task<object>>[]
        {
            async context => await During(context).OrderBy(b => b.Id).Select(b => b.Guest).ToListAsync(),
            context => Task.FromResult<object>(During(context).ToList().Sum(b => b.Id)),
            async context => await During(context).AnyAsync(b => b.Room == 3),
            async context => await During(context)
                .GroupBy(b => b.Room).OrderBy(room => room.Key).Select(room => room.Count()).ToListAsync(),
        })
        {
            Assert.Equal(await query(bare), await query(db));
            Assert.Equal(StatementRoute.Index, _routes.Pop());
        }

        Assert.Contains(
            "temporalsql:off", (await db.ExplainTemporalAsync(During(db).TagWith("temporalsql:off"))).Reason);
        Assert.Contains("UseTemporalSql", (await bare.ExplainTemporalAsync(During(bare))).Reason);
    }

    [Fact]
    public async Task Linq_IsNarrowedHoweverItSpellsTheWindow()
    {
        await using BookingContext db = Context();
        await using Bare bare = new(_source);
        (DateTime from, DateTime to, DateTime? open, int days) = (Noon, Noon.AddMinutes(10), null, 1);
        await db.ExplainTemporalAsync(db.Bookings.Where(b => b.Start < to));

        foreach (Expression<Func<Booking, bool>> condition in new Expression<Func<Booking, bool>>[]
        {
            b => b.Start.Date <= to.Date && b.End.Date >= from.Date,
            b => DateOnly.FromDateTime(b.Start) == DateOnly.FromDateTime(from),
            b => b.Start.AddMinutes(-15) < to && b.End.AddDays(days) > from,
            b => b.Start - TimeSpan.FromHours(1) < to && b.End > from,
            b => !(b.End <= from || b.Start >= to),
            b => (open == null || b.Start < open) && b.End > from.AddDays(24),
            b => (b.Start >= from && b.Start < to) || (b.End > from && b.End <= to) || (b.Start <= from && b.End >= to),
            b => EF.Functions.Greatest(b.Start, from) < EF.Functions.Least(b.End, to),
        })
        {
            Task<long[]> IdsAsync(DbContext context) =>
                context.Set<Booking>().Where(condition).Select(b => b.Id).Order().ToArrayAsync();

            long[] expected = await IdsAsync(bare);
            Assert.NotEmpty(expected);
            Assert.Equal(expected, await IdsAsync(db));
            Assert.True(_routes.Pop() == StatementRoute.Index, db.Bookings.Where(condition).ToQueryString());
        }
    }

    [Fact]
    public async Task ExecuteUpdateAndDelete_AreNarrowedAndCountTheirRows()
    {
        await using BookingContext db = Context();
        IQueryable<Booking> now = db.Bookings.Where(b => b.Start <= Noon && b.End > Noon);
        await db.ExplainTemporalAsync(now);

        Assert.Equal(25, await now.ExecuteUpdateAsync(set => set.SetProperty(b => b.Room, b => b.Room + 100)));
        Assert.Equal(StatementRoute.Index, _routes.Pop());
        Assert.Equal(25, await db.Bookings.CountAsync(b => b.Room >= 100 && b.Room < 200));

        await using (await db.Database.BeginTransactionAsync())
        {
            Assert.Equal((25, StatementRoute.Index), (now.ExecuteDelete(), _routes.Pop()));
            Assert.Equal(0, await now.CountAsync());
        }
    }

    [Fact]
    public async Task LaterInterceptor_HasItsEditHonoured()
    {
        await using BookingContext db = Context(options => options.AddInterceptors(new Tenant()));
        await db.Database.ExecuteSqlRawAsync("""
            create schema tenant;
            create table tenant."Bookings" as select * from "Bookings" where "Room" = 3
            """);
        IQueryable<Booking> now = db.Bookings.Where(b => b.Start <= Noon && b.End > Noon);
        Assert.Equal(StatementRoute.Index, (await db.ExplainTemporalAsync(now)).Route);

        Assert.Equal(3, Assert.Single(await now.Select(b => b.Room).Distinct().ToArrayAsync()));
    }

    [Fact]
    public async Task SaveChanges_IsSeenAtOnceByABoundedCache()
    {
        await using TemporalDataSource source = _source.WithTemporalSql(options =>
        {
            (options.LoggerFactory, options.AlwaysRewrite) = (_routes, true);
            options.Cache("bookings_time", cache =>
            {
                cache.Freshness = Freshness.Bounded(TimeSpan.FromHours(1));
                cache.Columns.Add("Guest");
            });
        });
        await source.WaitForCacheAsync("bookings_time");
        await using BookingContext db = Context(options => options.UseTemporalSql(source));
        IQueryable<Booking> now =
            db.Bookings.Where(b => b.Start <= Noon && b.End > Noon && b.Room == 42).OrderBy(b => b.Id);
        await db.ExplainTemporalAsync(now);

        async Task ExpectAsync(StatementRoute route, params string[] guests)
        {
            Assert.Equal(guests, (await now.AsNoTracking().ToListAsync()).Select(b => b.Guest));
            Assert.Equal((guests.Length, route), (now.Count(), _routes.Pop()));
        }

        await ExpectAsync(StatementRoute.Memory);
        db.Add(new Booking { Room = 42, Guest = "one", Start = Noon, End = Noon.AddHours(1) });
        await db.SaveChangesAsync();
        await ExpectAsync(StatementRoute.Memory, "one");

        await using (await db.Database.BeginTransactionAsync())
        {
            db.AddRange(
                new Booking { Room = 42, Guest = "two", Start = Noon, End = Noon.AddHours(1) },
                new Booking { Room = 43, Guest = "", Start = Noon, End = Noon });
            db.SaveChanges();
            await ExpectAsync(StatementRoute.Index, "one", "two");
            await source.Index<DateTime>("bookings_time").At(Noon).CountAsync();
            await db.Database.CommitTransactionAsync();
        }

        await ExpectAsync(StatementRoute.Memory, "one", "two");
        await now.Where(b => b.Guest == "one").ExecuteDeleteAsync();
        await ExpectAsync(StatementRoute.Memory, "two");
    }

    [Fact]
    public async Task Migration_RunsDownAndAsAnIdempotentScript()
    {
        await using BookingContext db = Context();
        await using NpgsqlConnection sql = await _source.OpenConnectionAsync();
        await db.GetService<IMigrator>().MigrateAsync(Migration.InitialDatabase);
        Assert.Equal(
            0, await sql.QuerySingleAsync<long>("select count(*) from pg_namespace where nspname = 'temporalsql'"));

        string script = db.GetService<IMigrator>().GenerateScript(options: MigrationsSqlGenerationOptions.Idempotent);
        await sql.ExecuteAsync(script);
        await sql.ExecuteAsync(script);
        Assert.Equal(
            "{Room}",
            await sql.QuerySingleAsync<string>(
                "select partition_by::text from temporalsql.indexes where retention is not null"));
    }

    private BookingContext Context(Action<DbContextOptionsBuilder<BookingContext>>? configure = null)
    {
        DbContextOptionsBuilder<BookingContext> options = new DbContextOptionsBuilder<BookingContext>()
            .UseNpgsql(_source)
            .UseTemporalSql(temporal => (temporal.LoggerFactory, temporal.AlwaysRewrite) = (_routes, true));
        configure?.Invoke(options);
        return new BookingContext(options.Options);
    }

    private sealed class Bare(NpgsqlDataSource source) : DbContext
    {
        public DbSet<Booking> Bookings => Set<Booking>();

        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
            optionsBuilder.UseNpgsql(source);
    }

    private sealed class Tenant : DbCommandInterceptor
    {
        public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
            DbCommand command,
            CommandEventData eventData,
            InterceptionResult<DbDataReader> result,
            CancellationToken cancellationToken = default)
        {
            command.CommandText = command.CommandText.Replace("FROM \"Bookings\"", "FROM tenant.\"Bookings\"");
            return new(result);
        }
    }
}
