using System.Collections;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Dapper;

namespace TemporalSql.Provider.Ado;

/// <summary>Explains a statement whose parameters come as an object.</summary>
internal static class Explanation
{
    public const DynamicallyAccessedMemberTypes Properties = DynamicallyAccessedMemberTypes.PublicProperties;

    /// <summary>ILLink.Substitutions.xml has a trimmer make this false, and so leave Dapper out.</summary>
    private static bool IsUntrimmed => true;

    public static Task<StatementPlan> OfAsync<[DynamicallyAccessedMembers(Properties)] T>(
        TemporalConnection connection, string sql, T parameters, CancellationToken cancellation) => IsUntrimmed
        ? ByDapperAsync(connection, new(sql, parameters, cancellationToken: cancellation))
        : ByNameAsync(connection, sql, Named(parameters), cancellation);

    /// <summary>Dapper binds parameters only while executing, so its command explains itself instead.</summary>
    private static async Task<StatementPlan> ByDapperAsync(TemporalConnection connection, CommandDefinition command)
    {
        connection.Explains = true;
        try
        {
            return (StatementPlan)(await connection.ExecuteScalarAsync(command).ConfigureAwait(false))!;
        }
        finally
        {
            connection.Explains = false;
        }
    }

    private static async Task<StatementPlan> ByNameAsync(
        TemporalConnection connection, string sql, IEnumerable<(string, object?)> named, CancellationToken cancellation)
    {
        using TemporalCommand command = (TemporalCommand)connection.CreateCommand();
        command.CommandText = sql;
        foreach ((string name, object? value) in named)
        {
            DbParameter parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = (name, value ?? DBNull.Value);
            command.Parameters.Add(parameter);
        }

        return await command.ExplainAsync(cancellation).ConfigureAwait(false);
    }

    private static IEnumerable<(string, object?)> Named<[DynamicallyAccessedMembers(Properties)] T>(T parameters) =>
        parameters switch
        {
            null => [],
            IDictionary pairs => pairs.Keys.Cast<object>().Select(name => ($"{name}", pairs[name])),
            _ when parameters.GetType() == typeof(T) && typeof(T).Namespace != nameof(Dapper) =>
                typeof(T).GetProperties().Select(property => (property.Name, property.GetValue(parameters))),
            _ => throw new ArgumentException(
                $"A trimmed application cannot read parameters from this {parameters.GetType().Name}. Pass an "
                + "anonymous object without casting it, or a dictionary, or call TemporalCommand.ExplainAsync.",
                nameof(parameters)),
        };
}
