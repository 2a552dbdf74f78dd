namespace TemporalSql.Cli;

/// <summary>Spells amounts, lists and shell arguments for people.</summary>
internal static class Words
{
    // About as many as fit on a line of a message.
    private const int MostNames = 8;

    public static string Count(long count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";

    public static string Bytes(long bytes) => bytes switch
    {
        < 1L << 20 => $"{bytes / 1024.0:0} kB",
        < 1L << 30 => $"{bytes / (double)(1L << 20):0.0} MB",
        _ => $"{bytes / (double)(1L << 30):0.0} GB",
    };

    public static string Some(IReadOnlyCollection<string> names) => string.Join(", ", names.Take(MostNames))
        + (names.Count > MostNames ? $" and {names.Count - MostNames} more" : "");

    /// <summary>One argument of a POSIX shell.</summary>
    public static string Shell(string argument) =>
        argument.Length > 0 && argument.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.')
            ? argument
            : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
