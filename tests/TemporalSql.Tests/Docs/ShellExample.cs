using System.Text;
using System.Text.RegularExpressions;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Docs;

/// <summary>Runs a block's temporalsql commands. Whatever connection or path they name, they get the test's.</summary>
public static partial class ShellExample
{
    public static IEnumerable<string[]> Commands(string code) => code.Replace("\\\n", " ").Split('\n')
        .Select(Split)
        .Where(words => words is ["temporalsql", ..])
        .Select(words => words[1..]);

    /// <summary>The words of a line as a POSIX shell finds them, up to a comment, a pipe or a redirection.</summary>
    public static string[] Split(string line) => Word().Matches(line)
        .TakeWhile(word => word.Value[0] is not ('#' or '|' or '>'))
        .Select(word => string.Concat(word.Groups["text"].Captures))
        .ToArray();

    /// <summary>Returns what was printed. Standard error holds progress, so it counts only on failure.</summary>
    public static async Task<string> RunAsync(string code, string database, int exitCode)
    {
        using Scratch scratch = new();
        StringBuilder printed = new();
        foreach (string[] words in Commands(code))
        {
            Assert.DoesNotContain(words, word => Joined().IsMatch(word));
            IEnumerable<string> arguments = words.Select((word, i) => words.ElementAtOrDefault(i - 1) switch
            {
                "--connection" or "-c" => database,
                "--output" or "--extension" => scratch.PathOf(Path.GetRandomFileName()),
                _ => word,
            });
            ToolRun run = await ToolRun.OfAsync(database, arguments);
            printed.Append(run.Ends(exitCode).Output).Append(exitCode == 0 ? "" : run.Error);
        }

        return printed.ToString();
    }

    [GeneratedRegex("""(?:'(?<text>[^']*)'|"(?<text>[^"]*)"|\\(?<text>.)|(?<text>[^\s'"\\]+))+""")]
    private static partial Regex Word();

    [GeneratedRegex("^(--connection|-c|--output|--extension).")]
    private static partial Regex Joined();
}
