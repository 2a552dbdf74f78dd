using Microsoft.EntityFrameworkCore;

namespace TemporalSql.SqlServer.Tests.Support;

public sealed record Booking(int Id, DateTime S, DateTime E, int Room, int Kind);

public sealed record Price(int Id, int Amount);

public sealed class BookingContext(DbContextOptions options) : DbContext(options)
{
    public DbSet<Booking> Bookings => Set<Booking>();

    /// <summary>A system-versioned table, whose period columns are hidden.</summary>
    public DbSet<Price> Prices => Set<Price>();

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Price>().ToTable(table => table.IsTemporal());
}
