using System.Globalization;

namespace TemporalSql.Benchmarks.Files;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>The periods in a user's file: whole numbers, or times to the second.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Type">The type of the bounds in SQL.</param>
/// <param name="Periods">The rows that are kept.</param>
/// <param name="LeftOut">Rows that do not end after they start, which a range type drops or refuses.</param>
internal sealed record PeriodFile(string Name, string Type, Intervals Periods, int LeftOut)
{
    private static readonly string[] Missing = ["", "NULL", "\\N"];

    public string Summary
    {
        get
        {
            long[] bounds = [.. Periods.Starts.Concat(Periods.Ends).Where(bound => bound != Intervals.Open)];
            string Show(long bound) => Type == "bigint" ? $"{bound}" : $"{Intervals.Origin.AddSeconds(bound):u}";
            return $"{Periods.Count:N0} rows from {Show(bounds.Min())} to {Show(bounds.Max())}, with "
                + $"{2 * Periods.Count - bounds.Length:N0} open bounds. {LeftOut:N0} that have no length are left out.";
        }
    }

    /// <exception cref="FormatException">The file cannot be read, or could be read in two ways.</exception>
    public static PeriodFile Read(FileInfo file, string[] columns, DateOrder? order)
    {
        Cell[] cells = [.. Sheet.Read(file, columns).SelectMany(row => row)];
        bool areNumbers = cells.Where(cell => !IsMissing(cell)).Take(1).Any(cell => Number(cell) is not null);
        long[] bounds = areNumbers
            ? Require(cells, Array.ConvertAll(cells, Number), "a whole number, such as 1500")
            : Times(cells, order);

        long[][] kept = [.. bounds.Chunk(2).Where(row => row[0] < row[1] || row[1] == Intervals.Open)];
        Intervals periods = new([.. kept.Select(row => row[0])], [.. kept.Select(row => row[1])]);
        return Array.Exists(periods.Starts, start => start != Intervals.Open)
            ? new(file.Name, areNumbers ? "bigint" : "timestamptz", periods, bounds.Length / 2 - kept.Length)
            : throw new FormatException(
                $"No row of {file.Name} has a start before its end. Check that the start is \"{columns[0]}\".");
    }

    /// <summary>One order of day and month must fit the whole file, and if both do they must agree.</summary>
    private static long[] Times(Cell[] cells, DateOrder? order)
    {
        long?[][] readings = [.. (order is { } given ? [given] : Enum.GetValues<DateOrder>())
            .Select(FormatOf)
            .Select(format => Array.ConvertAll(cells, cell => Time(cell, format)))
            .OrderBy(reading => reading.Count(time => time is null))];
        long[] times = Require(cells, readings[0], "a time, such as 2024-03-31 14:30");
        int differs = readings is [var one, var other] && !other.Contains(null)
            ? one.AsSpan().CommonPrefixLength(other)
            : cells.Length;
        return differs == cells.Length
            ? times
            : throw new FormatException(
                $"Line {cells[differs].Line} has \"{cells[differs].Text}\", which can be read in two ways. "
                    + "Pass --dates DayFirst or --dates MonthFirst.");
    }

    private static long[] Require(Cell[] cells, long?[] values, string wanted) =>
    [
        .. values.Zip(cells, (value, cell) => value ?? throw new FormatException(
            $"Line {cell.Line} has \"{cell.Text}\". Write {wanted}, or nothing for an open bound.")),
    ];

    private static bool IsMissing(Cell cell) => Missing.Contains(cell.Text, StringComparer.OrdinalIgnoreCase);

    private static long? Number(Cell cell) => IsMissing(cell) ? Intervals.Open
        : long.TryParse(cell.Text, CultureInfo.InvariantCulture, out long number) ? number
        : null;

    /// <summary>A decimal such as 3.5 would pass for a day of this year, so a time has three parts or more.</summary>
    private static long? Time(Cell cell, DateTimeFormatInfo format) => IsMissing(cell) ? Intervals.Open
        : cell.Text.Count(letter => !char.IsLetterOrDigit(letter)) >= 2
            && DateTimeOffset.TryParse(cell.Text, format, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
            ? time.ToUnixTimeSeconds() - new DateTimeOffset(Intervals.Origin).ToUnixTimeSeconds()
            : null;

    private static DateTimeFormatInfo FormatOf(DateOrder order) =>
        new() { ShortDatePattern = order == DateOrder.DayFirst ? "dd/MM/yyyy" : "MM/dd/yyyy" };
}
