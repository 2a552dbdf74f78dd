using System.Data.Common;
using System.Globalization;
using Npgsql;

namespace TemporalSql.Tests.Support;

/// <summary>
/// All that an application can see of running a statement, as text: column names and types, then rows or the error.
/// </summary>
public static class Outcome
{
    public static async Task<string[]> OfAsync(
        DbConnection connection, string sql, IEnumerable<NpgsqlParameter> parameters, bool async = true)
    {
        await using DbCommand command = Command(connection, sql, parameters);
        try
        {
            await using DbDataReader reader = async ? await command.ExecuteReaderAsync() : command.ExecuteReader();
            return await OfAsync(reader, sql.Contains("order by", StringComparison.OrdinalIgnoreCase), async);
        }
        catch (PostgresException error)
        {
            return [$"error {error.SqlState} at {error.Position}: {error.MessageText}"];
        }
        catch (Exception error) when (error is InvalidCastException or ArgumentException or OverflowException)
        {
            return [$"error {error.GetType().Name}"];
        }
    }

    /// <summary>Each result's columns and rows, and last the number of rows written, if any statement wrote.</summary>
    public static async Task<string[]> OfAsync(DbDataReader reader, bool ordered, bool async)
    {
        string Each(Func<int, string> show) => string.Join(" | ", Enumerable.Range(0, reader.FieldCount).Select(show));
        List<string> seen = [];
        do
        {
            seen.Add(Each(i => $"{reader.GetName(i)} {reader.GetDataTypeName(i)} {reader.GetFieldType(i).Name}"));
            List<string> rows = [];
            while (async ? await reader.ReadAsync() : reader.Read())
            {
                rows.Add(Each(i => Show(reader.GetValue(i))));
            }

            seen.AddRange(ordered ? rows : rows.Order(StringComparer.Ordinal));
        }
        while (async ? await reader.NextResultAsync() : reader.NextResult());

        return reader.RecordsAffected < 0 ? [.. seen] : [.. seen, $"{reader.RecordsAffected} written"];
    }

    public static DbCommand Command(DbConnection connection, string sql, IEnumerable<NpgsqlParameter> parameters)
    {
        DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(parameters.Select(parameter => parameter.Clone()).ToArray());
        return command;
    }

    public static string Show(object? value) => value switch
    {
        null => "null",
        DateTime or DateTimeOffset => string.Create(CultureInfo.InvariantCulture, $"{value.GetType().Name} {value:O}"),
        Array items => string.Join(",", items.Cast<object>().Select(Show)),
        _ => string.Create(CultureInfo.InvariantCulture, $"{value.GetType().Name} {value}"),
    };
}
