using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Input;

/// <summary>Reads a typed IP address or time of day as a literal of its type.</summary>
internal static partial class OtherBounds
{
    /// <summary>The server judges it, since .NET would also take a bare number for an address.</summary>
    public static async Task<string> AddressAsync(Database database, string text)
    {
        try
        {
            return await database.OneAsync<string>("select abbrev($1::text::inet)", text.Trim());
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InvalidTextRepresentation)
        {
            throw new ToolException(
                $"\"{text}\" is not an IP address.", "Write one such as 192.0.2.7, 2001:db8::1 or 10.0.0.0/8.");
        }
    }

    /// <summary>The server would drop a date or a zone without a word, so the forms are listed here.</summary>
    public static async Task<string> TimeOfDayAsync(Database database, string text)
    {
        string word = text.Trim().ToLowerInvariant();
        if (word == "now")
        {
            return await database.OneAsync<string>("select localtime::text");
        }

        Match clock = Clock().Match(word);
        Group rest = clock.Groups["rest"], half = clock.Groups["half"];
        int hour = clock.Success ? int.Parse(clock.Groups["hour"].Value, CultureInfo.InvariantCulture) : -1;
        bool isMidnight = hour == 24 && !rest.ValueSpan.ContainsAnyInRange('1', '9');
        if (!(half.Success ? hour is >= 1 and <= 12 : rest.Success && (hour < 24 || isMidnight)))
        {
            throw new ToolException(
                $"\"{text}\" is not a time of day, and the columns hold only those.",
                "Write one such as 14:30, 2:30pm or 24:00, with no date or zone.");
        }

        hour = half.Success ? hour % 12 + (half.Value == "pm" ? 12 : 0) : hour;
        return FormattableString.Invariant($"{hour:00}{(rest.Success ? rest.Value : ":00")}");
    }

    [GeneratedRegex(@"^(?<hour>[0-9]{1,2})(?<rest>:[0-5][0-9](:[0-5][0-9](\.[0-9]{1,6})?)?)?\s*(?<half>am|pm)?$")]
    private static partial Regex Clock();
}
