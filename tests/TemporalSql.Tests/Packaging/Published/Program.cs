// An application without Dapper or EF Core. PackageTests publishes it trimmed and native, from the packages alone.
using System.Data.Common;
using Npgsql;
using TemporalSql;

string connectionString = Environment.GetEnvironmentVariable("BOOKINGS")!;
DateTime t = new(2026, 3, 10, 12, 0, 0, DateTimeKind.Utc);
const string Held = "select id, starts_at, day from bookings where starts_at <= @t and ends_at > @t order by id";

await using NpgsqlDataSource plain = NpgsqlDataSource.Create(connectionString);
await using TemporalDataSource indexed = NpgsqlDataSource.Create(connectionString).WithTemporalSql();
await indexed.InstallAsync();
await indexed.CreateIndexAsync("bookings", "starts_at", "ends_at", index => index.TrackChanges = true);

await using TemporalDataSource cached =
    NpgsqlDataSource.Create(connectionString).WithTemporalSql(options => options.Cache("bookings_time"));
await cached.WaitForCacheAsync("bookings_time");

await using DbConnection bare = await plain.OpenConnectionAsync();
string expected = await RowsAsync(bare);
foreach (TemporalDataSource db in new[] { indexed, cached })
{
    await using TemporalConnection connection = (TemporalConnection)await db.OpenConnectionAsync();
    StatementRoute route = (await connection.ExplainAsync(Held, new { t })).Route;

    // A statement's first runs go as written.
    HashSet<string> answers = [expected];
    for (int run = 0; run < 8; run++)
    {
        answers.Add(await RowsAsync(connection));
    }

    TemporalIndex<DateTime> index = db.Index<DateTime>("bookings_time");
    IReadOnlyList<(long, DateOnly)> keys = await index.At(t).KeysAsync<(long, DateOnly)>();
    int gaps = (await index.Overlapping(t.AddYears(-1), t).GapsAsync()).Count;
    string rows = answers.Count == 1 ? "same rows" : string.Join("\nbut\n", answers);
    Console.WriteLine($"{route}: {rows}, {keys.Count} from {keys.Min()}, {gaps} gap");
}

async Task<string> RowsAsync(DbConnection connection)
{
    await using DbCommand command = connection.CreateCommand();
    command.CommandText = Held;
    command.Parameters.Add(new NpgsqlParameter("t", t));
    await using DbDataReader reader = await command.ExecuteReaderAsync();
    List<string> rows = [];
    while (await reader.ReadAsync())
    {
        rows.Add($"{reader.GetInt64(0)} {reader.GetDateTime(1):O} {reader.GetValue(2)}");
    }

    return string.Join('\n', rows);
}
