using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Soak;

/// <summary>
/// Compares every way to ask a table at rest with the plain predicate. The table has the workload's columns.
/// </summary>
/// <param name="Table">Its name, as SQL.</param>
/// <param name="Index">Its index's exact name.</param>
public sealed record Audit(string Table = "bookings", string Index = Workload.Index)
{
    private const string Overlaps = "(s is null or s < @to) and (e is null or e > @from)";
    private const string Holds = "(s is null or s <= @from) and (e is null or e > @from)";
    private const string Ranked = "and kind = @kind and weight is not null order by weight desc, id limit 7";

    /// <summary>From one instant to the whole span, so that no row can be wrong unseen.</summary>
    private static IEnumerable<(long From, long To, int Kind)> Windows
    {
        get
        {
            Random random = new(7);
            return Enumerable.Range(0, 6)
                .Select(i => (From: (long)random.Next(History.Span), Length: 1 << (3 * i), Kind: i % Workload.Writers))
                .Select(window => (window.From, window.From + window.Length, window.Kind))
                .Append((-History.Span, 2 * History.Span, 0));
        }
    }

    /// <summary>The generated SQL functions.</summary>
    public async Task FunctionsAsync(NpgsqlConnection connection)
    {
        string Call(string suffix) => $"\"{Index.Replace("\"", "\"\"", StringComparison.Ordinal)}{suffix}\"";
        foreach ((long from, long to, int kind) in Windows)
        {
            foreach ((string plain, string indexed) in new[]
            {
                ($"select id from {Table} where {Overlaps} order by id",
                    $"select id from {Call("_overlapping")}(@from, @to) t (id) order by id"),
                ($"select id from {Table} where {Holds} order by id",
                    $"select id from {Call("_at")}(@from) t (id) order by id"),
                ($"select count(*) from {Table} where {Overlaps}", $"select {Call("_count")}(@from, @to)"),
                ($"select id from {Table} where {Overlaps} {Ranked}",
                    $"select id from {Call("_top")}(@from, @to, @kind, 7) t (id)"),
                ($"select id from {Table} where {Holds} {Ranked}",
                    $"select id from {Call("_top_at")}(@from, @kind, 7) t (id)"),
            })
            {
                object window = new { from, to, kind };
                Same(
                    $"{indexed} for {window}",
                    await connection.QueryAsync<long>(plain, window),
                    await connection.QueryAsync<long>(indexed, window));
            }
        }
    }

    /// <summary>The typed API and the drop-in provider, by whichever path they choose.</summary>
    public async Task ProviderAsync(NpgsqlConnection connection, TemporalDataSource db)
    {
        foreach ((long from, long to, int kind) in Windows)
        {
            object window = new { from, to, kind };
            string statement = $"select id from {Table} where {Overlaps}";
            long[] expected = [.. (await connection.QueryAsync<long>(statement, window)).Order()];
            TemporalQuery<long> query = db.Index<long>(Index).Overlapping(from, to);
            Same($"KeysAsync for {window}", expected, (await query.KeysAsync<long>()).Order());
            Same($"CountAsync for {window}", [expected.Length], [await query.CountAsync()]);
            Same(
                $"TopAsync for {window}",
                await connection.QueryAsync<long>($"{statement} {Ranked}", window),
                await query.OfType(kind).TopAsync<long>(7));
            await using DbConnection wrapped = await db.OpenConnectionAsync();
            Same(
                $"The wrapped connection for {window}",
                expected,
                (await wrapped.QueryAsync<long>(statement, window)).Order());
        }
    }

    /// <summary>The parts that temporalsql.verify finds fault with.</summary>
    public async Task<string[]> ComplaintsAsync(NpgsqlConnection connection) =>
        [.. await connection.QueryAsync<string>(
            "select concat(part, ': ', detail) from temporalsql.verify(@Index) where ok is not true",
            new { Index },
            commandTimeout: 0)];

    /// <summary>All three, with no complaint allowed.</summary>
    public async Task AllAsync(NpgsqlConnection connection, TemporalDataSource db)
    {
        await FunctionsAsync(connection);
        await ProviderAsync(connection, db);
        string[] complaints = await ComplaintsAsync(connection);
        BrokenPromiseException.Unless(complaints.Length == 0, $"verify says: {string.Join("; ", complaints)}");
    }

    private static void Same(string what, IEnumerable<long> expected, IEnumerable<long> actual)
    {
        if (!expected.SequenceEqual(actual))
        {
            throw new BrokenPromiseException(
                $"{what} gave {actual.Count()} values where the plain predicate gives {expected.Count()}; "
                    + $"it lacks [{string.Join(", ", expected.Except(actual).Take(5))}] and adds "
                    + $"[{string.Join(", ", actual.Except(expected).Take(5))}].");
        }
    }
}
