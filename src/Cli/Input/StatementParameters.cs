using Npgsql;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Input;

/// <summary>Gives a statement's @names the values typed for them, in the types an application would send.</summary>
internal static class StatementParameters
{
    public static async Task<NpgsqlParameter[]> BindAsync(Database database, string sql, string[] typed)
    {
        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (string pair in typed)
        {
            string[] parts = pair.Split('=', 2);
            if (parts is not [string name, string value] || !values.TryAdd(name.TrimStart('@', ':'), value))
            {
                throw new ToolException(
                    $"--param \"{pair}\" has no value, or repeats a name.",
                    "Write each once, as in --param t=2026-03-14.");
            }
        }

        // The server describes the statement without running it.
        await using NpgsqlCommand described = new(sql, database.Connection);
        try
        {
            NpgsqlCommandBuilder.DeriveParameters(described);
        }
        catch (NpgsqlException error) when (error is not PostgresException && error.InnerException is null)
        {
            throw new ToolException(
                "The statement's parameters cannot be told apart.", "Name them, as in @t, and use each with one type.");
        }

        List<NpgsqlParameter> bound = [];
        foreach (NpgsqlParameter parameter in described.Parameters)
        {
            string text = values.Remove(parameter.ParameterName, out string? given)
                ? given
                : throw new ToolException(
                    $"@{parameter.ParameterName} has no value.", $"Add --param {parameter.ParameterName}=...");
            string type =
                await database.OneAsync<string>("select format_type($1::oid, null)", $"{parameter.PostgresType!.OID}");
            string literal = BoundType.Of(type) is { IsOnAClock: true } time && time.Name == type
                ? await Moments.ReadAsync(database, text, time)
                : text;
            NpgsqlParameter copy = parameter.Clone();
            copy.Value = await database.OneAsync<object>($"select $1::text::{type}", literal);
            bound.Add(copy);
        }

        return values.Count == 0
            ? [.. bound]
            : throw new ToolException(
                $"The statement has no @{values.Keys.First()}.", "Remove that --param, or correct its name.");
    }
}
