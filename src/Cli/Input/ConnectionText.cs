using System.Data.Common;
using System.Text.RegularExpressions;

namespace TemporalSql.Cli.Input;

/// <summary>Splits a URL, libpq's key=value form or .NET's into settings. Its errors quote none of the text.</summary>
internal static partial class ConnectionText
{
    private static readonly string[] SqlServerKeys =
        [
            "data source", "initial catalog", "trusted_connection", "integrated security", "encrypt",
            "trustservercertificate", "multipleactiveresultsets", "applicationintent",
        ];

    public static List<(string Key, string Value)> Split(string text)
    {
        text = text.Trim();
        if (Scheme().Match(text) is { Success: true } scheme)
        {
            return scheme.Groups[1].Value.ToLowerInvariant() switch
            {
                "postgres" or "postgresql" => ForeignSettings.Translate(
                    FromUrl(text[scheme.Length..]), text.StartsWith("jdbc:", StringComparison.OrdinalIgnoreCase)),
                "sqlserver" or "mssql" => throw SqlServer(),
                string other => throw new ToolException(
                    $"The connection URL begins with {other}://.",
                    "This tool serves PostgreSQL and SQL Server. For the first, begin it with postgresql://."),
            };
        }

        Match pairs = Libpq().Match(text);
        bool isLibpq = pairs.Success && (!text.Contains(';') || pairs.Groups["quoted"].Success || IsSpaced(pairs));
        List<(string Key, string Value)> settings = isLibpq ? FromLibpq(pairs) : FromDotNet(text);

        // Npgsql knows TrustServerCertificate too, but a string for it names its server as Host.
        bool namesHost = settings.Exists(setting => setting.Key == "host");
        return !namesHost && settings.Exists(IsForSqlServer) ? throw SqlServer() : settings;
    }

    private static bool IsForSqlServer((string Key, string Value) setting) =>
        SqlServerKeys.Contains(setting.Key) || (setting.Key == "server" && SqlServerAddress().IsMatch(setting.Value));

    /// <summary>Whether a space, not a semicolon, ends the first setting.</summary>
    private static bool IsSpaced(Match pairs) =>
        pairs.Groups["value"].Captures is { Count: > 1 } values && !values[0].Value.Contains(';');

    private static string Unquote(string value) =>
        Escape().Replace(value is ['\'', .., '\''] ? value[1..^1] : value, "$1");

    private static List<(string, string)> FromLibpq(Match pairs) => pairs.Groups["key"].Captures
        .Zip(pairs.Groups["value"].Captures, (key, value) => (key.Value.ToLowerInvariant(), Unquote(value.Value)))
        .ToList();

    private static List<(string, string)> FromDotNet(string text)
    {
        try
        {
            DbConnectionStringBuilder pairs = new() { ConnectionString = text };
            return [.. pairs.Keys.Cast<string>().Select(key => (key, (string)pairs[key]))];
        }
        catch (ArgumentException)
        {
            throw Malformed();
        }
    }

    private static List<(string, string)> FromUrl(string rest)
    {
        // Passwords are pasted unescaped, so the last @ before the parameters ends one, whatever it holds.
        int query = Parameters().Match(rest) is { Success: true } found ? found.Index : rest.Length;
        int at = rest[..query].LastIndexOf('@');
        string[] login = rest[..Math.Max(at, 0)].Split(':', 2), place = rest[(at + 1)..query].Split('/', 2);
        List<(string Key, string Value)> settings = [("user", login[0]), ("dbname", place.ElementAtOrDefault(1) ?? "")];
        if (!place[0].Split(',').All(Address().IsMatch) || settings[1].Value.Contains('?'))
        {
            throw Malformed();
        }

        settings.AddRange(Address().Match(place[0]) is { Success: true } one
            ? [("host", one.Groups[1].Value.Trim('[', ']')), ("port", one.Groups[2].Value)]
            : [("host", place[0])]);
        settings.AddRange(rest[Math.Min(query + 1, rest.Length)..].Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('=', 2) is [string key, string value]
                ? (key.ToLowerInvariant(), value)
                : throw Malformed()));
        settings.Add(("password", login.ElementAtOrDefault(1) ?? ""));
        return [.. settings.Where(setting => setting.Value != "")
            .Select(setting => (setting.Key, Uri.UnescapeDataString(setting.Value)))];
    }

    private static ToolException Malformed() => new(
        "The connection string cannot be read. It is not shown, since it may hold a password.",
        "Write postgresql://user:password@host:5432/database, \"host=h dbname=d user=u\" or "
            + "\"Host=h;Database=d;Username=u\". Quote or percent-encode a value with spaces or punctuation.");

    private static ToolException SqlServer() =>
        new("This is a connection string for SQL Server, and not for PostgreSQL.", "Add --sql-server.");

    [GeneratedRegex(@"^(?:jdbc:)?([a-z]+)(?:\+\w+)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Scheme();

    [GeneratedRegex(@"^(?:(?<key>\w+)\s*=\s*(?<value>(?<quoted>'(?:[^'\\]|\\.)*')|[^\s']\S*)(?:\s+|$))+$")]
    private static partial Regex Libpq();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();

    [GeneratedRegex(@"\?(?=\w+=[^@]*$|(?:\w+=[^&@]*&)*(?:user|password)=)")]
    private static partial Regex Parameters();

    [GeneratedRegex(@"^(\[[^\]]+\]|[^:,?]*)(?::(\d+))?$")]
    private static partial Regex Address();

    [GeneratedRegex(@"^tcp:|^\(local|\\|,\s*\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex SqlServerAddress();
}
