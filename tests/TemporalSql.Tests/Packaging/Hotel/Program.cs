// A model with no design-time code, for DotnetEfTests. ROOM_TYPE changes it without a change to the source.
using Microsoft.EntityFrameworkCore;
using TemporalSql;

return;

public record Stay(DateTime From, DateTime Until);

public record Booking(int Id, int RoomId)
{
    public required Stay Stay { get; init; }
}

public class Hotel : DbContext
{
    protected override void OnConfiguring(DbContextOptionsBuilder options) => options
        .UseNpgsql(Environment.GetEnvironmentVariable("HOTEL"))
        .UseSnakeCaseNamingConvention()
        .UseTemporalSql();

    protected override void OnModelCreating(ModelBuilder model) => model.Entity<Booking>(booking =>
    {
        booking.HasTemporalIndex(b => b.Stay.From, b => b.Stay.Until).PartitionBy(b => b.RoomId).TrackChanges();
        booking.ComplexProperty(b => b.Stay);
        booking.Property(b => b.RoomId).HasColumnType(Environment.GetEnvironmentVariable("ROOM_TYPE"));
    });
}
