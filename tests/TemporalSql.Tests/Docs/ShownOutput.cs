using System.Text.RegularExpressions;

namespace TemporalSql.Tests.Docs;

/// <summary>
/// Compares what a page shows with what was printed. Three dots stand for any text in a line, or on a line of their
/// own for any lines; a number after a tilde stands for any number. Padding and blank lines do not count.
/// </summary>
public static partial class ShownOutput
{
    private const string AnyLines = @"(?:.*\n)*?", AnyText = ".*", AnyNumber = @"\d(?:[\d,.]*\d)?";

    public static bool Matches(string shown, string printed)
    {
        string pattern = string.Concat(Lines(shown).Select(line => line == "..." ? AnyLines : Pattern(line) + @"\n"));
        string text = string.Concat(Lines(printed).Select(line => line + "\n"));
        return Regex.IsMatch(text, $@"\A{pattern}\z", RegexOptions.NonBacktracking);
    }

    private static IEnumerable<string> Lines(string text) =>
        text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Padding().Replace(line, "$1"));

    // Splitting leaves the plain text at the even places, and the parts that vary at the odd ones.
    private static string Pattern(string line) => string.Concat(Varying().Split(line)
        .Select((part, i) => i % 2 == 0 ? Regex.Escape(part) : part == "..." ? AnyText : AnyNumber));

    [GeneratedRegex(@"([ -])\1+")]
    private static partial Regex Padding();

    [GeneratedRegex(@"(\.\.\.|~" + AnyNumber + ")")]
    private static partial Regex Varying();
}
