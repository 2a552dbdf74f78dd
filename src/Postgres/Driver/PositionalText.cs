using System.Data.Common;
using System.Runtime.CompilerServices;
using Npgsql;

namespace TemporalSql.Postgres.Driver;

/// <summary>
/// A text with $1-style placeholders. Npgsql parses a text with named placeholders on each execution, which for a
/// rewritten text of some kilobytes can take as long as the server does to run it.
/// </summary>
/// <param name="Text">The text that Npgsql would send.</param>
/// <param name="Names">The names of the parameters that were given, in order.</param>
/// <param name="Indexes">For each placeholder, the index of its parameter in <paramref name="Names"/>.</param>
internal sealed record PositionalText(string Text, string[] Names, int[] Indexes)
{
    private static readonly ConditionalWeakTable<string, PositionalText> ByText = [];

    /// <summary>Creates a command with copies of the parameters, since a parameter belongs to one command.</summary>
    public static NpgsqlBatchCommand CreateCommand(string text, DbParameterCollection given, DbParameter[] added)
    {
        NpgsqlParameter[] parameters = new NpgsqlParameter[given.Count + added.Length];
        string[] names = new string[parameters.Length];
        for (int i = 0; i < parameters.Length; i++)
        {
            parameters[i] = ((NpgsqlParameter)(i < given.Count ? given[i] : added[i - given.Count])).Clone();
            names[i] = parameters[i].ParameterName;
        }

        if (names.Length == 0 || Array.IndexOf(names, "") >= 0)
        {
            return CreateCommand(text, parameters);
        }

        if (!ByText.TryGetValue(text, out PositionalText? known) || !known.Names.AsSpan().SequenceEqual(names))
        {
            ByText.AddOrUpdate(text, known = Parse(text, parameters, names));
        }

        NpgsqlBatchCommand command = new(known.Text);
        foreach (int index in known.Indexes)
        {
            parameters[index].ParameterName = "";
            command.Parameters.Add(parameters[index]);
        }

        return command;
    }

    private static NpgsqlBatchCommand CreateCommand(string text, NpgsqlParameter[] parameters)
    {
        NpgsqlBatchCommand command = new(text);
        command.Parameters.AddRange(parameters);
        return command;
    }

    private static PositionalText Parse(string text, NpgsqlParameter[] parameters, string[] names)
    {
        NpgsqlParameter[] copies = Array.ConvertAll(parameters, parameter => parameter.Clone());
        (string positional, List<NpgsqlParameter> used) = NpgsqlInternals.ParseCommand(CreateCommand(text, copies));
        return new(positional, names, [.. used.Select(parameter => Array.IndexOf(copies, parameter))]);
    }
}
