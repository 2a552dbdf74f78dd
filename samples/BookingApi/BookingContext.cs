using Microsoft.EntityFrameworkCore;
using TemporalSql;

namespace BookingApi;

public sealed class Booking
{
    public long Id { get; set; }

    public int Room { get; set; }

    public required string Guest { get; set; }

    public DateTime Start { get; set; }

    public DateTime End { get; set; }
}

public sealed record NewBooking(int Room, string Guest, DateTimeOffset Start, DateTimeOffset End);

public sealed class BookingContext(DbContextOptions<BookingContext> options) : DbContext(options)
{
    public DbSet<Booking> Bookings => Set<Booking>();

    /// <summary>Plain LINQ: nothing here knows of TemporalSql.</summary>
    public IQueryable<Booking> During(DateTimeOffset from, DateTimeOffset to, int? room) => Bookings.AsNoTracking()
        .Where(booking =>
            booking.Start < to.UtcDateTime && booking.End > from.UtcDateTime && (room == null || booking.Room == room))
        .OrderBy(booking => booking.Start).ThenBy(booking => booking.Id);

    /// <summary>From this, <c>dotnet ef migrations add</c> wrote what is in Migrations.</summary>
    protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Booking>()
        .HasTemporalIndex(booking => booking.Start, booking => booking.End)
        .HasName("bookings_time")
        .PartitionBy(booking => booking.Room)
        .TrackChanges();
}
