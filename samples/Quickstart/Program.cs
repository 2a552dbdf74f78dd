using System.Data.Common;
using System.Runtime.InteropServices;
using Quickstart;
using TemporalSql.LocalPostgres;

if (args.Length is not (0 or 4))
{
    Console.Error.WriteLine("""
        Usage: dotnet run -c Release --project samples/Quickstart [-- CONNECTION TABLE START END]
        With no arguments it uses a throwaway server and a million generated bookings.
        """);
    return args is ["--help" or "-h"] ? 0 : 2;
}

// An interrupt cancels the work and lets the clean-up below run.
using CancellationTokenSource stop = new();
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

try
{
    if (args is [string connection, string table, string start, string end])
    {
        return await Demo.RunAsync(connection, table, start, end, more: [], stop.Token);
    }

    Console.WriteLine("Starting a throwaway PostgreSQL");
    await using PostgresServer server = await PostgresServer.StartAsync(
        ["fsync=off", "shared_buffers=512MB", "maintenance_work_mem=256MB", "max_wal_size=4GB"], stop.Token);
    string database = await server.CreateDatabaseAsync();
    await Bookings.LoadAsync(database, stop.Token);
    return await Demo.RunAsync(database, "bookings", "starts_at", "ends_at", BookingExamples.All, stop.Token);
}
catch (Exception) when (stop.IsCancellationRequested)
{
    Console.Error.WriteLine("Interrupted.");
    return 130;
}
catch (Exception error) when (error is DbException or InvalidOperationException or ArgumentException
    or IOException or HttpRequestException or System.Net.Sockets.SocketException)
{
    string message = error is Npgsql.PostgresException server ? $"{server.MessageText}. {server.Hint}" : error.Message;
    Console.Error.WriteLine($"Error: {message}");
    return 1;
}

void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    stop.Cancel();
}
