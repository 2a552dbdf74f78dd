using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Input;

/// <summary>
/// Reads a typed instant or number as a literal of a bound's type. The server's clock and zone rules apply.
/// </summary>
internal static partial class Moments
{
    // The instants at which a zone's clocks showed a time: none if they skipped it, two if they went back over it.
    private const string Instants = """
        select to_json(t) #>> '{}'
        from coalesce($2::text, current_setting('TimeZone')) zone, timezone(zone, $1::timestamp) guess,
             generate_series(guess - interval '2 hours', guess + interval '2 hours', interval '15 minutes') t
        where timezone(zone, t) = $1::timestamp
        """;

    public static async Task<string> ReadAsync(Database database, string text, BoundType type)
    {
        string word = text.Trim().ToLowerInvariant();
        if (type.IsAddress || type == BoundType.TimeOfDay)
        {
            return type.IsAddress
                ? await OtherBounds.AddressAsync(database, text)
                : await OtherBounds.TimeOfDayAsync(database, text);
        }

        if (word is "infinity" or "-infinity" && !type.IsWhole)
        {
            return word;
        }

        if (!type.IsTime)
        {
            return (type.IsWhole ? long.TryParse(word, out _) : double.TryParse(word, NumberStyles.Float, null, out _))
                ? word
                : throw new ToolException(
                    $"\"{text}\" is not a value of type {type.Name}.",
                    type.IsWhole ? "Write a whole number, such as 1500." : "Write a number, such as 12.5.");
        }

        if (Relative().Match(word) is { Success: true } relative)
        {
            string origin = relative.Groups["origin"].Success ? relative.Groups["origin"].Value : "now";
            string sign = relative.Groups["back"].Success ? "-" : "";
            string shift = relative.Groups["amount"].Success ? sign + relative.Groups["amount"] : "0";
            string shifted = $"select to_json(($1::text::timestamptz + $2::interval)::{type.Name}) #>> '{{}}'";
            return await database.OneAsync<string>(shifted, origin, shift);
        }

        (DateTime local, string? zone) = WrittenTime.Parse(text);
        string iso = local.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF");
        if (type == BoundType.Date && local.TimeOfDay != TimeSpan.Zero)
        {
            throw new ToolException(
                $"\"{text}\" has a time of day, and the columns hold only dates.", $"Write {local:yyyy-MM-dd}.");
        }

        if (type != BoundType.Timestamptz)
        {
            return zone is null
                ? type == BoundType.Date ? iso[..10] : iso
                : throw new ToolException(
                    $"\"{text}\" names a time zone, and the columns are of type {type.Name}, which has none.",
                    "Leave the zone out, and write the time as the table holds it.");
        }

        return zone is ['+' or '-', ..] ? iso + zone : await InZoneAsync(database, text, iso, zone);
    }

    private static async Task<string> InZoneAsync(Database database, string text, string local, string? zone)
    {
        List<string> instants;
        try
        {
            instants = await database.ListAsync(Instants, row => row.GetString(0), local, zone);
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InvalidParameterValue)
        {
            throw new ToolException(
                $"The time zone \"{zone}\" is unknown.",
                "Give an offset such as +01:00, or a name from pg_timezone_names.");
        }

        zone ??= database.Connection.Timezone;
        return instants switch
        {
            [string only] => only,
            [] => throw new ToolException(
                $"\"{text}\" never happened in {zone}: the clocks went forward over it.",
                "Choose another time, or give an offset such as +01:00."),
            _ => throw new ToolException(
                $"\"{text}\" is ambiguous: it happened twice in {zone}, as the clocks went back.",
                $"Write {string.Join(" or ", instants)}."),
        };
    }

    [GeneratedRegex("""
        ^(?:(?<origin>now|today|yesterday|tomorrow)(?:\s*(?:\+|(?<back>-))\s*(?<amount>[0-9.]+\s*[a-z]+))?
          |(?<amount>[0-9.]+\s*[a-z]+)\s+(?<back>ago)
          |in\s+(?<amount>[0-9.]+\s*[a-z]+))$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Relative();
}
