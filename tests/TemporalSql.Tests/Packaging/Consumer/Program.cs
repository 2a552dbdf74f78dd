// A new user's application. PackageTests builds it outside the checkout, from the packages alone.
using System.Data.Common;
using Dapper;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using TemporalSql;

string connectionString = Environment.GetEnvironmentVariable("BOOKINGS")!;
DateTime t = new(2026, 3, 10, 12, 0, 0, DateTimeKind.Utc);
const string Held =
    "select id, starts_at, ends_at, price, day from bookings where starts_at <= @t and ends_at > @t order by id";

await using NpgsqlDataSource plain = NpgsqlDataSource.Create(connectionString);
await using TemporalDataSource indexed = NpgsqlDataSource.Create(connectionString).WithTemporalSql();

// The scripts come from inside the package.
await indexed.InstallAsync();
await indexed.CreateIndexAsync("bookings", "starts_at", "ends_at", index => index.TrackChanges = true);

await using TemporalDataSource cached = NpgsqlDataSource.Create(connectionString)
    .WithTemporalSql(options => options.Cache("bookings_time", cache =>
    {
        cache.Columns.Add("price");
        cache.Columns.Add("day");
    }));
await cached.WaitForCacheAsync("bookings_time");

await using DbConnection bare = await plain.OpenConnectionAsync();
await bare.ExecuteAsync("insert into bookings values (0, @t, @t + interval '1 hour')", new { t });
string expected = await RowsAsync(bare);

Console.WriteLine($".NET {Environment.Version.Major}, Npgsql {plain.GetType().Assembly.GetName().Version!.Major}");
foreach (TemporalDataSource db in new[] { indexed, cached })
{
    await using TemporalConnection connection = (TemporalConnection)await db.OpenConnectionAsync();
    StatementRoute route = (await connection.ExplainAsync(Held, new { t })).Route;
    string rows = await RowsAsync(connection);
    int count = (await db.Index<DateTime>("bookings_time").At(t).RowsAsync<dynamic>()).Count;
    Console.WriteLine($"{route}: {(rows == expected ? "same rows" : $"{rows}\ninstead of\n{expected}")}, {count}");
}

await using Bookings context =
    new(new DbContextOptionsBuilder<Bookings>().UseNpgsql(connectionString).UseTemporalSql().Options);
IQueryable<Booking> held = context.Set<Booking>().Where(booking => booking.starts_at <= t && booking.ends_at > t);
Console.WriteLine($"EF Core, {(await context.ExplainTemporalAsync(held)).Route}: {(await held.ToListAsync()).Count}");

async Task<string> RowsAsync(DbConnection connection) => string.Join(
    ", ",
    (await connection.QueryAsync(Held, new { t }))
        .SelectMany(row => ((IDictionary<string, object?>)row).Values)
        .Select(value => $"{value?.GetType().Name} {value}"));

[System.ComponentModel.DataAnnotations.Schema.Table("bookings")]
internal sealed record Booking(long id, DateTime starts_at, DateTime ends_at);

internal sealed class Bookings(DbContextOptions<Bookings> options) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder model) => model.Entity<Booking>();
}
