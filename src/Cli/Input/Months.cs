using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Input;

/// <summary>Spells out the months in a question as days, and says what they were taken for.</summary>
internal static class Months
{
    /// <summary>
    /// A month that is the whole question is a window over all of it. As one end of a window it stands for its
    /// beginning, as a day does.
    /// </summary>
    /// <param name="typed">An instant, or a window's two ends.</param>
    /// <param name="index">The index that is asked.</param>
    /// <param name="note">Tells the user.</param>
    public static string?[] SpellOut(string?[] typed, BuiltIndex index, Action<string> note)
    {
        DateTime?[] months = Array.ConvertAll(typed, text => text is null ? null : WrittenTime.MonthOf(text));
        if (!index.Type.IsTime || Array.TrueForAll(months, month => month is null))
        {
            return typed;
        }

        string?[] window = months[0] is { } only && months[^1] == only
            ? [$"{only:yyyy-MM-dd}", EndOf(only, index)]
            : [.. typed.Zip(months, (text, month) => month is null ? text : $"{month:yyyy-MM-dd}")];
        note($"The window runs from {window[0] ?? "the first row"} to {window[1] ?? "the last row"}.");
        return window;
    }

    private static string EndOf(DateTime month, BuiltIndex index)
    {
        DateTime lastDay = month.AddDays(DateTime.DaysInMonth(month.Year, month.Month) - 1);
        return index.IncludesEnd ? $"{lastDay:yyyy-MM-dd}{(index.Type == BoundType.Date ? "" : " 23:59:59.999999")}"
            : lastDay == DateTime.MaxValue.Date ? "infinity"
            : $"{lastDay.AddDays(1):yyyy-MM-dd}";
    }
}
