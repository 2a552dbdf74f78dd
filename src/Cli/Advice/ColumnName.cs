using System.Text.RegularExpressions;

namespace TemporalSql.Cli.Advice;

/// <summary>A column's name as words, whether it is in snake case, in camel case or run together.</summary>
internal sealed partial class ColumnName
{
    private static readonly string[] Bookkeeping =
        ["created", "inserted", "update", "updated", "modified", "changed", "synced", "edited"];

    // These tell the type, and nothing of what the column is about.
    private static readonly string[] TypeWords = ["date", "time", "datetime", "timestamp", "dt", "ts", "at", "utc"];

    public ColumnName(string name)
    {
        Words = [.. Word().Matches(RunTogether().Replace(name, "_$0_")).Select(word => word.Value.ToLowerInvariant())];
        Topic = [.. Words.Where(word => !TypeWords.Contains(word))];
    }

    public string[] Words { get; }

    /// <summary>The words less those that only tell the type.</summary>
    public string[] Topic { get; }

    public bool IsBookkeeping => Has(Bookkeeping);

    public bool IsId => Words is [.., "id" or "fromid" or "toid"];

    /// <summary>The topic without breaks.</summary>
    public string Letters => string.Concat(Topic);

    public bool Has(string[] words) => Words.Intersect(words).Any();

    /// <summary>Whatever can be left of the letters when one of the words is taken out.</summary>
    public IEnumerable<string> Without(string[] words) =>
        from word in words
        from at in Enumerable.Range(0, Letters.Length)
        where Letters.AsSpan(at).StartsWith(word, StringComparison.Ordinal)
        select Letters.Remove(at, word.Length);

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+")]
    private static partial Regex Word();

    // The type at the end of a word, but for "update"; and an end in the middle of one.
    [GeneratedRegex(
        "(?<!(?<!pick|sign)up)(?:datetime|timestamp|date|time)(?![a-z])|(?<!week)end(?=date|time)",
        RegexOptions.IgnoreCase)]
    private static partial Regex RunTogether();
}
