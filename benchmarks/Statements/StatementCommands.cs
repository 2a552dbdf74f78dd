using System.Data.Common;
using Npgsql;

namespace TemporalSql.Benchmarks.Statements;

/// <summary>Binds a benchmark's statements to parameter sets, and hashes their results.</summary>
internal static class StatementCommands
{
    /// <summary>Runs <paramref name="query"/> with a fixed seed, and returns a parameter set for each row.</summary>
    public static NpgsqlParameter[][] ReadParameterSets(NpgsqlConnection connection, string query)
    {
        using NpgsqlCommand command = new($"select setseed(0.25); {query}", connection);
        using NpgsqlDataReader row = command.ExecuteReader();
        row.NextResult();
        List<NpgsqlParameter[]> parameterSets = [];
        while (row.Read())
        {
            parameterSets.Add([.. Enumerable.Range(0, row.FieldCount).Select(
                i => new NpgsqlParameter(row.GetName(i), row.GetValue(i)) { DataTypeName = row.GetDataTypeName(i) })]);
        }

        return [.. parameterSets];
    }

    /// <summary>Copies those of <paramref name="parameters"/> that <paramref name="sql"/> names.</summary>
    public static NpgsqlParameter[] CloneUsedParameters(string sql, NpgsqlParameter[] parameters) =>
        [.. parameters.Where(each => sql.Contains($"@{each.ParameterName}")).Select(each => each.Clone())];

    public static DbCommand CreateCommand(DbConnection connection, string sql, NpgsqlParameter[] parameters)
    {
        DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(CloneUsedParameters(sql, parameters));
        return command;
    }

    /// <summary>
    /// Reads all results and returns a hash that ignores row order and the width of integers. If
    /// <paramref name="sql"/> has a LIMIT and no ORDER BY, any rows are correct, so only their count is hashed.
    /// </summary>
    public static long HashResults(DbDataReader reader, string sql)
    {
        bool ignoresValues = sql.Contains("limit", StringComparison.OrdinalIgnoreCase)
            && !sql.Contains("order by", StringComparison.OrdinalIgnoreCase);
        long hash = 0;
        do
        {
            while (reader.Read())
            {
                HashCode row = default;
                for (int i = 0; i < reader.FieldCount && !ignoresValues; i++)
                {
                    row.Add(HashValue(reader.GetValue(i)));
                }

                hash += row.ToHashCode();
            }
        }
        while (reader.NextResult());
        return hash + reader.RecordsAffected;
    }

    private static int HashValue(object value) => value switch
    {
        short number => ((decimal)number).GetHashCode(),
        int number => ((decimal)number).GetHashCode(),
        long number => ((decimal)number).GetHashCode(),

        // array_agg has no defined order either.
        Array elements => elements.Cast<object?>().Aggregate(0, (sum, each) => sum + HashValue(each ?? DBNull.Value)),
        _ => value.GetHashCode(),
    };
}
