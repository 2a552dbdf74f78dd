using System.Data;
using BookingApi;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;
using TemporalSql;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
builder.Services.AddDbContext<BookingContext>(options => options
    .UseNpgsql(builder.Configuration.GetConnectionString("Bookings")
        ?? throw new InvalidOperationException(
            "No database is set. Pass --ConnectionStrings:Bookings \"Host=...;Database=...\"."))
    .UseTemporalSql(temporal => temporal.Cache("bookings_time", cache => cache.Columns.Add("Guest"))));

WebApplication app = builder.Build();
using (IServiceScope scope = app.Services.CreateScope())
{
    await scope.ServiceProvider.GetRequiredService<BookingContext>().Database.MigrateAsync();
}

app.MapGet(
    "/bookings",
    (BookingContext db, DateTimeOffset from, DateTimeOffset to, int? room) => db.During(from, to, room).ToListAsync());

app.MapGet("/bookings/plan", async (BookingContext db, DateTimeOffset from, DateTimeOffset to, int? room) =>
    (await db.ExplainTemporalAsync(db.During(from, to, room))).ToString());

app.MapPost("/bookings", async (BookingContext db, NewBooking wanted) =>
{
    if (wanted.Start >= wanted.End || string.IsNullOrWhiteSpace(wanted.Guest))
    {
        return Results.BadRequest("Give a guest, and an end that is after the start.");
    }

    try
    {
        // Serializable, so that two guests who ask at once cannot both find the room free.
        await using IDbContextTransaction transaction =
            await db.Database.BeginTransactionAsync(IsolationLevel.Serializable);
        if (await db.During(wanted.Start, wanted.End, wanted.Room).AnyAsync())
        {
            return Results.Conflict($"Room {wanted.Room} is taken then.");
        }

        Booking booking = new()
        {
            Room = wanted.Room,
            Guest = wanted.Guest,
            Start = wanted.Start.UtcDateTime,
            End = wanted.End.UtcDateTime,
        };
        db.Add(booking);
        await db.SaveChangesAsync();
        await transaction.CommitAsync();
        return Results.Created($"/bookings/{booking.Id}", booking);
    }
    catch (Exception error)
        when (error.GetBaseException() is PostgresException { SqlState: PostgresErrorCodes.SerializationFailure })
    {
        return Results.Conflict("Someone else was booking at the same moment. Try again.");
    }
});

app.MapDelete("/bookings/{id}", async (BookingContext db, long id) =>
    await db.Bookings.Where(booking => booking.Id == id).ExecuteDeleteAsync() == 1
        ? Results.NoContent()
        : Results.NotFound());

await app.RunAsync();
