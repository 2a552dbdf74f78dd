using System.Text.RegularExpressions;

namespace TemporalSql.Benchmarks.Statements;

/// <param name="Name">What its heading calls it.</param>
/// <param name="Gains">Whether it should get much quicker, or else only no slower.</param>
/// <param name="Sql">One command's text.</param>
internal sealed record Case(string Name, bool Gains, string Sql);

/// <summary>A folder of statements to time, with their tables. docs/benchmarks.md has the format.</summary>
internal sealed partial record Cases(string Schema, Case[] Statements, string Parameters)
{
    private const string UsualParameters = """
        select t as "from", t + interval '2 hours' as "to", t + interval '6 days' as later, null::integer as none,
               array(select generate_series(0, 199)) as ids
        from (select timestamptz '2023-06-01Z' + random() * interval '700 days' from generate_series(1, 1000)) x (t)
        """;

    /// <exception cref="FormatException">A file is missing, or holds no case.</exception>
    public static Cases Read(DirectoryInfo folder)
    {
        string? Optional(string name) =>
            Path.Combine(folder.FullName, name) is var path && File.Exists(path) ? File.ReadAllText(path) : null;
        string Required(string name) => Optional(name)
            ?? throw new FormatException($"{folder.FullName} has no {name}. It needs schema.sql and statements.sql.");

        // The text before the first heading, then each heading's kind, its name and its text.
        string[] parts = Heading().Split(Required("statements.sql").ReplaceLineEndings("\n"));
        Case[] statements = [.. parts.Skip(1).Chunk(3).Select(part =>
            new Case(part[1].Trim(), part[0].Equals("gains", StringComparison.OrdinalIgnoreCase), part[2].Trim()))];
        return statements.Length > 0
            ? new(Required("schema.sql"), statements, Optional("parameters.sql") ?? UsualParameters)
            : throw new FormatException(
                $"statements.sql in {folder.FullName} holds no case. "
                + "Begin each with \"-- gains: name\" or \"-- holds: name\".");
    }

    [GeneratedRegex(@"^[ \t]*--[ \t]*(gains|holds):(.*)$", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Heading();
}
