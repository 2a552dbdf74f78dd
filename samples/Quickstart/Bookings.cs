using Dapper;
using Npgsql;

namespace Quickstart;

/// <summary>Generates a year of bookings, most of them under an hour and a few of several days.</summary>
internal static class Bookings
{
    private const int Rows = 1_000_000, Rooms = 500;

    public static async Task LoadAsync(string connectionString, CancellationToken cancellation)
    {
        await using NpgsqlConnection connection = new(connectionString + ";Command Timeout=0");
        await connection.OpenAsync(cancellation);
        await connection.ExecuteAsync($"""
            create table rooms (id int primary key);
            insert into rooms select generate_series(1, {Rooms});
            create table bookings (
                id bigint primary key, room_id int not null,
                starts_at timestamptz not null, ends_at timestamptz not null);
            """);

        Random random = new(1);
        DateTime newYear = new(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        const string Copy = "copy bookings from stdin (format binary)";
        await using (NpgsqlBinaryImporter copy = await connection.BeginBinaryImportAsync(Copy, cancellation))
        {
            for (long id = 1; id <= Rows; id++)
            {
                DateTime start = newYear.AddSeconds(id * 31);
                int minutes = random.Next(2000) == 0 ? random.Next(60, 20_000) : random.Next(5, 60);
                await copy.WriteRowAsync(cancellation, id, 1 + random.Next(Rooms), start, start.AddMinutes(minutes));
                if (id % (Rows / 5) == 0)
                {
                    Console.WriteLine($"Loading bookings: {id:N0} of {Rows:N0}");
                }
            }

            await copy.CompleteAsync(cancellation);
        }

        foreach (string sql in new[] { "create index on bookings (room_id, starts_at, ends_at)", "vacuum analyze" })
        {
            await connection.ExecuteAsync(new CommandDefinition(sql, cancellationToken: cancellation));
        }
    }
}
