using System.Globalization;
using Npgsql;

namespace TemporalSql.Tests.Support;

/// <summary>
/// Runs prepared SQL whose $1 and $2 are bounds, and reads bounds back as the integers of a <see cref="Timeline"/>.
/// </summary>
public sealed class Asker(NpgsqlConnection connection, Timeline timeline)
{
    public async Task<int[]> IdsAsync(string query, long? from, long? to) =>
        [.. (await RowsAsync(query, from, to)).Select(row => (int)row[0]!.Value)];

    public async Task<List<long?[]>> RowsAsync(string query, long? from, long? to)
    {
        await using NpgsqlCommand command =
            new(query, connection) { Parameters = { timeline.Parameter(from), timeline.Parameter(to) } };
        await command.PrepareAsync();
        await using NpgsqlDataReader reader = await command.ExecuteReaderAsync();
        List<long?[]> rows = [];
        while (await reader.ReadAsync())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(i => Integer(reader, i))]);
        }

        return rows;
    }

    private static long? Integer(NpgsqlDataReader row, int i) => row.IsDBNull(i) ? null : row.GetDataTypeName(i) switch
    {
        "date" => row.GetFieldValue<int>(i),
        "numeric" or "double precision" => Convert.ToInt64(row.GetValue(i), CultureInfo.InvariantCulture),
        _ => row.GetFieldValue<long>(i),
    };
}
