using System.Text.RegularExpressions;

namespace TemporalSql.Cli;

/// <summary>The SQL routines name their remedies in SQL. This says the same in commands and options.</summary>
internal static partial class Hints
{
    public static string? ForTool(string? hint) =>
        hint is null ? null : Argument().Replace(Routine().Replace(hint, AsCommand), AsOption);

    private static string AsCommand(Match call)
    {
        string command = $"temporalsql {call.Groups["verb"]}";
        return call.Groups["index"] is { Success: true, Value: string index }
            ? $"{command} {Words.Shell(index.Replace("''", "'", StringComparison.Ordinal))}"
            : command;
    }

    private static string AsOption(Match argument) => "--" + argument.Groups[1].Value.Replace('_', '-');

    // A whole call with its index, or else a routine that is only named.
    [GeneratedRegex("""
        select[ ]temporalsql\.(?<verb>rebuild|repair|track|verify)(?:_changes)?\('(?<index>(?:[^']|'')*)'\);
        | (?<!select[ ])temporalsql\.
          (?:(?<verb>drop)_index | create_(?<verb>index) | (?<verb>rebuild|repair) | (?<verb>track)_changes)\b
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Routine();

    [GeneratedRegex(@"(\w+) => '\.\.\.'")]
    private static partial Regex Argument();
}
