using System.Text;
using System.Text.RegularExpressions;

namespace TemporalSql.Tests.Sql.Generated;

/// <summary>Lays out SQL and PL/pgSQL for reading. The result is the same however the input was indented.</summary>
internal static partial class SqlLayout
{
    private const int Width = 120;
    private const string Step = "    ";

    /// <summary>Where a phrase that is too long is broken: before the first of these kinds that it holds.</summary>
    private static readonly string[][] Breaks =
    [
        ["union"],
        ["select", "from", "left", "cross", "where", "group", "having", "order", "limit", "when", "else", "set",
         "returns", "language", "include", "execute", "referencing"],
        [","],
        ["or"],
        ["and"],
        ["then"],
        ["<", "<=", ">", ">=", "between"],
    ];

    public static string Of(string sql)
    {
        Queue<Part> tokens = new(Token().Matches(sql).Select(
            match => new Part(match.Groups[2].Value, Spaced: match.Groups[1].Length > 0)));
        StringBuilder text = new();
        for (int depth = 0; tokens.Count > 0;)
        {
            List<Part> statement = Statement(tokens);
            string first = statement[0].Word;
            depth -= first == "end" ? 1 : 0;
            int outdent = first is "elsif" or "else" or "when" or "exception" ? 1 : 0;
            Write(text, statement, string.Concat(Enumerable.Repeat(Step, depth - outdent)));
            depth += first is "begin" or "if" or "for" or "while" or "loop" or "case" ? 1 : 0;
        }

        return text.ToString();
    }

    /// <summary>A statement, or the line that opens a block.</summary>
    private static List<Part> Statement(Queue<Part> tokens)
    {
        List<Part> parts = [tokens.Peek().Word == "case" ? tokens.Dequeue() : Next(tokens)];
        string first = parts[0].Word;
        bool alone = first is "begin" or "else" or "loop" or "case" or "declare"
            || first.StartsWith("--", StringComparison.Ordinal) || first[0] is '#' or '<';
        string last = first is "if" or "elsif" or "when" or "exception" ? "then"
            : first is "for" or "while" ? "loop" : ";";
        while (tokens.Count > 0 && (alone ? tokens.Peek().Word == "atomic" : parts[^1].Word != last))
        {
            parts.Add(first == "end" ? tokens.Dequeue() : Next(tokens));
        }

        return parts;
    }

    /// <summary>A token, or all from a bracket or CASE to its end.</summary>
    private static Part Next(Queue<Part> tokens)
    {
        Part open = tokens.Dequeue();
        if (open.Word switch { "(" => ")", "case" => "end", _ => null } is not { } close)
        {
            return open;
        }

        List<Part> inner = [];
        while (tokens.Peek().Word != close)
        {
            inner.Add(Next(tokens));
        }

        return open with { Inner = inner, Close = tokens.Dequeue().Text };
    }

    private static void Write(StringBuilder text, List<Part> parts, string indent)
    {
        if (indent.Length + Flat(parts).Length <= Width)
        {
            text.Append(indent).Append(Flat(parts)).Append('\n');
            return;
        }

        foreach (string[] words in Breaks)
        {
            if (Split(parts, words) is { Count: > 1 } phrases)
            {
                bool continues = Array.IndexOf(Breaks, words) > 1 && Breaks[1].Contains(parts[0].Word);
                for (int i = 0; i < phrases.Count; i++)
                {
                    Write(text, phrases[i], i > 0 && continues ? indent + Step : indent);
                }

                return;
            }
        }

        int at = parts.IndexOf(parts.MaxBy(part => part.Inner is null ? 0 : part.Flat.Length)!);
        if (parts[at].Inner is not { Count: > 0 } inner)
        {
            text.Append(indent).Append(Flat(parts)).Append('\n');
            return;
        }

        Write(text, [.. parts[..at], parts[at] with { Inner = null }], indent);
        Write(text, inner, indent + Step);
        Write(text, [new Part(parts[at].Close, Spaced: false), .. parts[(at + 1)..]], indent);
    }

    private static List<List<Part>> Split(List<Part> parts, string[] words)
    {
        List<List<Part>> phrases = [[parts[0]]];
        bool inBetween = false;
        foreach ((Part before, Part part) in parts.Zip(parts.Skip(1)))
        {
            bool belongs = (part.Word == "and" && inBetween) || before.Word is "distinct" or "delete" or "create";
            bool breaks = words[0] == "," ? before.Word == "," : words.Contains(part.Word) && !belongs;
            inBetween = part.Word == "between" || (inBetween && part.Word != "and");
            if (breaks || (words[0] == "union" && before.Word == "all"))
            {
                phrases.Add([]);
            }

            phrases[^1].Add(part);
        }

        return phrases;
    }

    private static string Flat(List<Part> parts) =>
        string.Concat(parts.Select((part, i) => (i > 0 && part.Spaced && part.Text != ";" ? " " : "") + part.Flat));

    [GeneratedRegex("""(\s*)(--.*|#.*|[(),;]|(?:'[^']*'|"[^"]*"|[^\s(),;'"])+)""")]
    private static partial Regex Token();

    private sealed record Part(string Text, bool Spaced)
    {
        public List<Part>? Inner { get; init; }

        public string Close { get; init; } = "";

        public string Word => Text.ToLowerInvariant();

        public string Flat => Inner is null ? Text
            : Text == "(" ? $"({SqlLayout.Flat(Inner)})"
            : $"{Text} {SqlLayout.Flat(Inner)} {Close}";
    }
}
