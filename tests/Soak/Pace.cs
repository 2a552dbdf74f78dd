using Dapper;
using Npgsql;

namespace TemporalSql.Soak;

/// <summary>
/// Keeps the writers from running ahead of the checkers, who would then check a table at rest. With no checker enrolled
/// they run freely.
/// </summary>
internal sealed class Pace(NpgsqlDataSource source)
{
    public const string Table = "create table pace (stream integer primary key, statements bigint)";

    private long _allowed;

    public static Task EnrolAsync(NpgsqlConnection connection, int stream) =>
        connection.ExecuteAsync("insert into pace values (@stream, 0)", new { stream });

    public static Task AllowAsync(NpgsqlConnection connection, int stream, long statements) =>
        connection.ExecuteAsync(
            "update pace set statements = @statements where stream = @stream", new { stream, statements });

    /// <summary>How far the slower checker lets the writers go.</summary>
    public static Task<long> CheckedAsync(NpgsqlConnection connection) =>
        connection.QuerySingleAsync<long>($"select min(statements) from pace where stream <> {Saboteur.Stream}");

    public async ValueTask WaitAsync(long statements)
    {
        while (Volatile.Read(ref _allowed) < statements)
        {
            await Task.Delay(50);
            await using NpgsqlConnection connection = await source.OpenConnectionAsync();
            Volatile.Write(
                ref _allowed,
                await connection.QuerySingleAsync<long?>("select min(statements) from pace") ?? long.MaxValue);
        }
    }
}
