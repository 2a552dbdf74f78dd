using System.Text.RegularExpressions;

namespace TemporalSql.Cli.Input;

/// <summary>Something in the database that people name: a table, an index, or a column, which has no schema.</summary>
internal interface INamed
{
    string? Schema { get; }

    string Name { get; }

    /// <summary>The name as SQL spells it, which always finds it again.</summary>
    string Spelling { get; }

    /// <summary>Whether the search path finds it without its schema.</summary>
    bool IsVisible { get; }
}

/// <summary>
/// Finds what a typed name means: the exact name, else the name as SQL reads it, else the name in any case.
/// </summary>
internal static partial class Names
{
    public static T Pick<T>(string typed, IReadOnlyList<T> known, string kind, string place, string whenNone)
        where T : class, INamed
    {
        string Nearest() => string.Join(", ", known
            .OrderBy(one => Distance(typed, typed.Contains('.') ? one.Spelling : one.Name))
            .Take(3)
            .Select(one => one.Spelling));

        return Find(typed, known, kind) ?? throw new ToolException(
            $"There is no {kind} \"{typed}\" in {place}.", known.Count == 0 ? whenNone : $"The nearest: {Nearest()}.");
    }

    public static T? Find<T>(string typed, IReadOnlyList<T> known, string kind)
        where T : class, INamed
    {
        string[] parts = [.. SqlName().Match(typed).Groups["part"].Captures.Select(part => part.Value)];
        bool Spells(T one, Func<string, string?, bool> same) => parts switch
        {
            [string name] => same(name, one.Name),
            [string schema, string name] => same(schema, one.Schema) && same(name, one.Name),
            _ => false,
        };

        Func<T, bool>[] readings =
        [
            one => typed == one.Name || typed == $"{one.Schema}.{one.Name}",
            one => Spells(one, (part, name) => (Quoted(part) ?? part.ToLowerInvariant()) == name),
            one => Spells(
                one,
                (part, name) => Quoted(part) is { } exact
                    ? exact == name
                    : part.Equals(name, StringComparison.OrdinalIgnoreCase)),
        ];

        // Whatever the search path finds comes before a closer spelling in a schema that was not named.
        bool InReach(T one) => one.IsVisible || typed.Contains('.');
        T[] found = readings.Select(reading => known.Where(reading).Where(InReach).ToArray())
            .Concat(readings.Select(reading => known.Where(reading).ToArray()))
            .FirstOrDefault(matches => matches.Length > 0) ?? [];
        string cause = found.DistinctBy(one => one.Schema).Count() > 1
            ? "several schemas hold that name"
            : "several names differ from it only in case";
        return found.Length <= 1
            ? found.FirstOrDefault()
            : throw new ToolException(
                $"The {kind} \"{typed}\" is ambiguous: {cause}.",
                $"Write one of: {Words.Some([.. found.Select(one => Words.Shell(one.Spelling))])}.");
    }

    private static string? Quoted(string part) =>
        part[0] == '"' ? part[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal) : null;

    /// <summary>Levenshtein's distance, ignoring case.</summary>
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char c in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replacing = diagonal + (char.ToLowerInvariant(c) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                int addingOrDropping = Math.Min(row[j], row[j - 1]) + 1;
                (diagonal, row[j]) = (row[j], Math.Min(replacing, addingOrDropping));
            }
        }

        return row[^1];
    }

    [GeneratedRegex("""^(?<part>"(?:[^"]|"")+"|[^".]+)(?:\.(?<part>"(?:[^"]|"")+"|[^".]+))?$""")]
    private static partial Regex SqlName();
}
