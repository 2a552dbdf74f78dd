using System.Globalization;
using System.Text.RegularExpressions;

namespace TemporalSql.Cli.Input;

/// <summary>
/// A date and time as someone wrote it. Nothing is guessed: text with two readings is refused with both.
/// </summary>
/// <param name="Local">The date and the time of day.</param>
/// <param name="Zone">An offset such as +02:00, a name such as Europe/Oslo, or null.</param>
internal sealed partial record WrittenTime(DateTime Local, string? Zone)
{
    private const string Forms =
        "Write it like 2026-03-14, \"2026-03-14 09:30\", 2026-03-14T09:30:00+01:00, \"14 March 2026 9:30pm\", "
            + "now or \"2 days ago\".";

    private static readonly string[] DateForms =
        ["yyyy M d", "yyyyMMdd", "d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy", "yyyy MMM d", "yyyy MMMM d"];

    private static readonly string[] MonthForms =
        ["yyyy M", "M yyyy", "MMM yyyy", "MMMM yyyy", "yyyy MMM", "yyyy MMMM"];

    /// <summary>The first day of the month that a text names; null if it names anything else.</summary>
    public static DateTime? MonthOf(string text) => Read(WordsOf(text), MonthForms);

    public static WrittenTime Parse(string text)
    {
        if (MonthOf(text) is { } month)
        {
            throw new ToolException(
                $"\"{text}\" is ambiguous: it is a whole month, and one instant is needed.",
                $"Add the day, as in {month:yyyy-MM-dd}.");
        }

        Match parts = Parts().Match(text.Trim());
        if (!parts.Success)
        {
            throw Unreadable(text);
        }

        DateTime local = DateOf(parts.Groups["date"].Value, text);
        if (parts.Groups["hour"].Success)
        {
            int Number(string name) => parts.Groups[name].Success ? int.Parse(parts.Groups[name].Value) : 0;
            (int hour, string half) = (Number("hour"), parts.Groups["half"].Value.ToLowerInvariant());
            if (Number("minute") > 59 || Number("second") > 59 || (half == "" ? hour > 23 : hour is 0 or > 12))
            {
                throw new ToolException(
                    $"\"{text}\" has a time of day that does not exist.",
                    "Use 00:00 to 23:59:59, or 1 to 12 with am or pm.");
            }

            int hourOfDay = half == "" ? hour : (hour % 12) + (half == "pm" ? 12 : 0);
            local += new TimeSpan(hourOfDay, Number("minute"), Number("second"))
                + TimeSpan.FromTicks(10 * long.Parse(parts.Groups["fraction"].Value.PadRight(6, '0')[..6]));
        }

        return new WrittenTime(local, parts.Groups["zone"].Value switch
        {
            "" => null,
            string zone when zone.ToUpperInvariant() is "Z" or "UTC" or "GMT" => "+00:00",
            string zone when zone[0] is '+' or '-' || zone.Contains('/') => zone,
            string zone => throw new ToolException(
                $"\"{text}\" is ambiguous: an abbreviation such as {zone} can stand for several time zones.",
                "Give an offset such as -05:00, or a name such as America/Chicago."),
        });
    }

    private static DateTime DateOf(string date, string text)
    {
        if (Weekday().Match(date) is { Success: true } weekday)
        {
            DateTime day = DateOf(date[weekday.Length..], text);
            return $"{day:ddd}".Equals(weekday.Groups[1].Value, StringComparison.OrdinalIgnoreCase)
                ? day
                : throw new ToolException(
                    $"\"{text}\" names the wrong day of the week: {day:d MMMM yyyy} is a {day:dddd}.",
                    "Correct the date, or leave the day of the week out.");
        }

        string words = WordsOf(date);
        if (YearLast().Match(words) is not { Success: true } numbers)
        {
            return Read(words, DateForms) ?? throw Unreadable(text);
        }

        if (numbers.Groups[1].Length < 4)
        {
            throw new ToolException(
                $"\"{text}\" is ambiguous: it does not show which number is the year.",
                "Write the year first and in full, as in 2026-03-14.");
        }

        (DateTime? dayFirst, DateTime? monthFirst) = (Read(words, ["d M yyyy"]), Read(words, ["M d yyyy"]));
        return dayFirst is not null && monthFirst is not null && dayFirst != monthFirst
            ? throw new ToolException(
                $"\"{text}\" is ambiguous: it is {dayFirst:d MMMM yyyy} if the day comes first, "
                    + $"and {monthFirst:d MMMM yyyy} if the month does.",
                $"Write {dayFirst:yyyy-MM-dd} or {monthFirst:yyyy-MM-dd}.")
            : dayFirst ?? monthFirst ?? throw Unreadable(text);
    }

    private static string WordsOf(string date) => Separators().Replace(Spare().Replace(date, ""), " ").Trim();

    private static DateTime? Read(string words, string[] forms) =>
        DateTime.TryParseExact(words, forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date
            : null;

    private static ToolException Unreadable(string text) =>
        new($"\"{text}\" is not a whole date that exists, with a year, a month and a day.", Forms);

    [GeneratedRegex("""
        ^(?<date>.+?)
        (?:(?:T|,?\s+(?:at\s+)?)
           (?<hour>[0-9]{1,2})(?=:|\s*[ap]m)
           (?::(?<minute>[0-9]{2})(?::(?<second>[0-9]{2})(?:[.,](?<fraction>[0-9]+))?)?)?
           \s*(?<half>[ap]m\b)?
           \s*(?<zone>[+-][0-9]{1,2}(?::?[0-9]{2})?|[a-z]+(?:/[\w+-]+)*)?)?$
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Parts();

    // What "the 11th of Sept" has beyond "11 Sep".
    [GeneratedRegex(@"(?<=\d)(st|nd|rd|th)\b|(?<=\bsep)t\b|\b(the|of)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Spare();

    [GeneratedRegex(@"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[\s,.]+", RegexOptions.IgnoreCase)]
    private static partial Regex Weekday();

    [GeneratedRegex(@"[\s,./-]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"^\d\d? \d\d? (\d{1,4})$")]
    private static partial Regex YearLast();
}
