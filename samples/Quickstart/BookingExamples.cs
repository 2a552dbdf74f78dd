using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using TemporalSql;

namespace Quickstart;

/// <summary>What a booking application asks, besides the plain "as of" query.</summary>
internal static class BookingExamples
{
    private static readonly ConditionalWeakTable<Contender, DbContextOptions> Options = [];

    public static Example[] All =>
    [
        Example.InSql("Rooms that are free for the next two hours", """
            select r.id from rooms r
            where not exists (select from bookings b
                              where b.room_id = r.id and b.starts_at < @t + interval '2 hours' and b.ends_at > @t)
            """),
        Example.InSql("A calendar of the next week", """
            select day, count(b.id)
            from generate_series(@t, @t + interval '6 days', interval '1 day') day
            left join bookings b on b.starts_at <= day and b.ends_at > day
            group by day
            """),
        new("An EF Core query", """
            context.Bookings.Where(b => !(b.EndsAt <= t || b.StartsAt >= t.AddHours(2))).ToListAsync()
            """, AskEntityFrameworkAsync),
    ];

    private static async Task<long> AskEntityFrameworkAsync(Contender contender, object instant)
    {
        DateTime t = (DateTime)instant;
        await using Context context = new(Options.GetValue(contender, OptionsFor));
        List<Booking> found =
            await context.Bookings.Where(b => !(b.EndsAt <= t || b.StartsAt >= t.AddHours(2))).ToListAsync();
        return found.Sum(booking => booking.Id);
    }

    private static DbContextOptions OptionsFor(Contender contender)
    {
        DbContextOptionsBuilder options = new DbContextOptionsBuilder()
            .UseNpgsql(contender.Driver)
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
        return contender.Wrapper is null ? options.Options : options.UseTemporalSql(contender.Wrapper).Options;
    }

    private sealed record Booking(long Id, DateTime StartsAt, DateTime EndsAt);

    private sealed class Context(DbContextOptions options) : DbContext(options)
    {
        public DbSet<Booking> Bookings => Set<Booking>();

        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Booking>(booking =>
        {
            booking.ToTable("bookings");
            booking.Property(b => b.Id).HasColumnName("id");
            booking.Property(b => b.StartsAt).HasColumnName("starts_at");
            booking.Property(b => b.EndsAt).HasColumnName("ends_at");
        });
    }
}
