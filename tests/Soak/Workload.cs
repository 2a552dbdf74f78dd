using Dapper;
using Npgsql;

namespace TemporalSql.Soak;

/// <summary>The table that the writers share, and beside it how far each has come.</summary>
/// <param name="Seed">Decides every row, transaction and query.</param>
/// <param name="Slots">The most rows that one writer has; about three quarters are in use.</param>
/// <param name="HasStatements">Whether there are also joins, views, batches and writes that name a window.</param>
public sealed record Workload(int Seed, int Slots, bool HasStatements = false)
{
    public const int Writers = 4;
    public const string Index = "bookings_time";
    public const string Table =
        "create table bookings (id bigint primary key, s bigint, e bigint, kind integer, weight integer)";

    internal const string DatedIndex = "bookings_dated";

    /// <summary>One question in so many is for the database, where it costs as much as ten for the cache.</summary>
    internal const int QuestionsPerStatement = 32;

    internal const string Insert = "insert into bookings select * from unnest($1, $2, $3, $4, $5)";

    /// <summary>Installs TemporalSql, then creates, fills, indexes and tracks the table.</summary>
    public async Task CreateAsync(string connectionString, string table = Table)
    {
        await using NpgsqlDataSource source = NpgsqlDataSource.Create(connectionString);
        await using TemporalDataSource db = source.WithTemporalSql();
        await db.InstallAsync();
        await using NpgsqlConnection connection = await source.OpenConnectionAsync();
        await connection.ExecuteAsync(
            $"{table}; {Pace.Table}; create table progress (writer integer primary key, step bigint); "
                + $"insert into progress select generate_series(0, {Writers - 1}), 0");
        await using NpgsqlCommand fill = new(Insert, connection);
        fill.Parameters.AddRange(
            Columns([.. Enumerable.Range(0, Writers).SelectMany(writer => new History(this, writer).Rows)]));
        await fill.ExecuteNonQueryAsync();
        if (HasStatements)
        {
            await connection.ExecuteAsync(Questions.Schema, commandTimeout: 0);
        }

        // A partitioned table cannot have a count summary.
        await connection.ExecuteAsync("""
            analyze bookings;
            select temporalsql.track_changes(temporalsql.create_index('bookings', 's', 'e',
                type_column => 'kind', weight_column => 'weight', count_summary => c.relkind = 'r'))
            from pg_class c where c.oid = 'bookings'::regclass
            """, commandTimeout: 0);
        if (HasStatements)
        {
            await connection.ExecuteAsync($"""
                select temporalsql.create_index('bookings', 'starts', 'ends', name => '{DatedIndex}');
                analyze
                """, commandTimeout: 0);
        }
    }

    /// <summary>The last step that each writer committed.</summary>
    public static async Task<long[]> ProgressAsync(NpgsqlConnection connection)
    {
        await using NpgsqlCommand command = new("select array_agg(step order by writer) from progress", connection);
        await command.PrepareAsync();
        return (long[])(await command.ExecuteScalarAsync())!;
    }

    /// <summary>Throws unless the table, at rest, holds exactly the rows of the transactions committed.</summary>
    public async Task RequireNothingLostAsync(NpgsqlConnection connection)
    {
        HashSet<Booking> differing = [.. (await ProgressAsync(connection))
            .SelectMany((step, writer) => new History(this, writer).AdvanceTo(step).Rows)];
        differing.SymmetricExceptWith(
            await connection.QueryAsync<Booking>("select id, s as start, e as end, kind, weight from bookings"));
        BrokenPromiseException.Unless(
            differing.Count == 0,
            $"The table and the writers' histories differ in {differing.Count} rows, "
                + $"such as {differing.FirstOrDefault()}.");
    }

    internal static NpgsqlParameter[] Columns(Booking[] rows) =>
        [
            Column(rows, row => row.Id),
            Column(rows, row => row.Start),
            Column(rows, row => row.End),
            Column(rows, row => row.Kind),
            Column(rows, row => row.Weight),
        ];

    internal static NpgsqlParameter Column<TRow, T>(TRow[] rows, Converter<TRow, T> value) =>
        new NpgsqlParameter<T[]> { TypedValue = Array.ConvertAll(rows, value) };
}
