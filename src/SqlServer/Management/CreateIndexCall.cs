using System.Text.Json;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.SqlServer.Management;

/// <summary>Builds the <c>create_index</c> call, with parameters for a command or with literals for a script.</summary>
/// <param name="index">The arguments. The table is an exact name or a T-SQL name; the schema is not used.</param>
internal sealed class CreateIndexCall(IndexArguments index)
{
    // In the order of the procedure's parameters.
    private readonly (string Name, string? Value)[] _arguments =
    [
        ("@table", index.Table),
        ("@start", index.Start),
        ("@end", index.End),
        ("@name", index.Name is "" ? null : index.Name),
        ("@layout", index.Layout),
        ("@bounds", index.Bounds),
        ("@partition", JsonSerializer.Serialize(index.PartitionBy)),
        ("@value", index.Value),
        ("@type", index.Type),
        ("@weight", index.Weight),
    ];

    /// <summary>The call with <see cref="Parameters"/>. Named arguments may be appended.</summary>
    public string CommandText => FormatCall(_arguments.Select(argument => argument.Name));

    public (string Name, object? Value)[] Parameters =>
        Array.ConvertAll(_arguments, argument => (argument.Name, (object?)argument.Value));

    public string ScriptText => FormatCall(_arguments.Select(argument => Sql.Text(argument.Value))) + ";";

    private static string FormatCall(IEnumerable<string> arguments) =>
        $"exec temporalsql.create_index {string.Join(", ", arguments)}";
}
