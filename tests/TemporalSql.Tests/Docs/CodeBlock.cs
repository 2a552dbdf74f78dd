using System.Text.RegularExpressions;

namespace TemporalSql.Tests.Docs;

/// <summary>A block of the manual that is to be run. docs/testing.md describes how to write one.</summary>
/// <param name="Place">The page and the line.</param>
/// <param name="Language">The word after the opening fence.</param>
/// <param name="Code">What lies between the fences.</param>
/// <param name="Notes">The HTML comments just above it, each a name and perhaps a value.</param>
public sealed partial record CodeBlock(string Place, string Language, string Code, Dictionary<string, string> Notes)
{
    private static readonly string[] KnownNotes =
        ["setup", "not run", "continued", "empty database", "exit code", "accelerated", "rule"];

    /// <summary>The output block that follows it; null if the page shows no result.</summary>
    public string? Shown { get; private set; }

    private bool IsRun => !Has("not run") && Language switch
    {
        "sql" or "csharp" or "diff" => true,
        "sh" => ShellExample.Commands(Code).Any(),
        _ => false,
    };

    public static IEnumerable<CodeBlock> In(string page, string text)
    {
        List<CodeBlock> blocks = [.. Fenced().Matches(text).Select(match => Read(page, text, match))];
        for (int i = 0; i < blocks.Count; i++)
        {
            if (blocks[i].Language == "output")
            {
                Assert.True(i > 0 && blocks[i - 1].IsRun, $"{blocks[i].Place} is the output of no block that is run.");
                blocks[i - 1].Shown = blocks[i].Code;
            }
        }

        return blocks.Where(block => block.IsRun);
    }

    public bool Has(string note) => Notes.ContainsKey(note);

    private static CodeBlock Read(string page, string text, Match match)
    {
        Group language = match.Groups["language"];
        string place = $"{page}:{text.AsSpan(0, language.Index).Count('\n') + 1}";
        Dictionary<string, string> notes = match.Groups["note"].Captures
            .Select(note => note.Value.Split(": ", 2))
            .ToDictionary(parts => parts[0], parts => parts.ElementAtOrDefault(1) ?? "");
        Assert.All(notes.Keys, name => Assert.True(KnownNotes.Contains(name), $"{place}: \"{name}\" is no note."));
        return new CodeBlock(place, language.Value, match.Groups["code"].Value, notes);
    }

    [GeneratedRegex(
        @"(?:<!-- (?<note>[^\n]*?) -->\s*)*^ *```(?<language>\w*)\n(?<code>.*?)^ *```$",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();
}
