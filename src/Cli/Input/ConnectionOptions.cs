using System.CommandLine;
using Npgsql;

namespace TemporalSql.Cli.Input;

/// <summary>The options that say where to connect: the tool's own, and those of psql.</summary>
internal sealed class ConnectionOptions
{
    private readonly Option<string> _connection = Everywhere(
        "A postgresql:// URL or key=value settings. The PG* variables fill in the rest.", "--connection", "-c");

    private readonly Option<string> _host = Everywhere("The server. Beside -p, -U or -d, -h means the same.", "--host");
    private readonly Option<string> _port = Everywhere("Its port.", "--port", "-p");
    private readonly Option<string> _user = Everywhere("The role to connect as.", "--username", "-U");

    private readonly Option<string> _database =
        Everywhere("The database, or as in psql a whole connection string.", "--dbname", "-d");

    private readonly Option<string> _zone = Everywhere(
        "The zone in which times are read and shown, such as Europe/Oslo. Default: PGTZ, or the server's.",
        "--time-zone");

    public ConnectionOptions(bool sqlServer)
    {
        // They are still parsed, since an error about a stray word would quote it, and it may hold a password.
        if (sqlServer)
        {
            _connection.Description = "A connection string of SqlClient's. The SQLCMD* variables fill in the rest.";
            Array.ForEach(ForPostgres, option => option.Hidden = true);
        }
    }

    public Option[] All => [_connection, .. ForPostgres];

    private Option[] ForPostgres => [_host, _port, _user, _database, _zone];

    /// <summary>
    /// -h asks for help, and in psql names the host. It is the host if its value is joined to it, or if a value follows
    /// and the line has another of psql's options.
    /// </summary>
    public static string[] WithHostSpelledOut(string[] words)
    {
        bool isLikePsql = words.Select(word => word.Split('=')[0])
            .Any(name => name is ['-', 'p' or 'U' or 'd', ..] or "--port" or "--username" or "--dbname");
        string[] Spelled(string word, int i) => word switch
        {
            "-h" when isLikePsql && words.ElementAtOrDefault(i + 1) is [not '-', ..] => ["--host"],
            ['-', 'h', _, ..] and not "-help" => ["--host", word[2..]],
            _ => [word],
        };

        return [.. words.SelectMany(Spelled)];
    }

    /// <summary>psql's options override --connection. As in psql, a connection string in -d overrides them.</summary>
    public NpgsqlConnectionStringBuilder Read(ParseResult line, Func<string, string?> variable)
    {
        List<(string Key, string Value)> overrides = [];
        foreach ((string key, Option<string> option) in
            new[] { ("host", _host), ("port", _port), ("user", _user), ("dbname", _database) })
        {
            overrides.AddRange(line.GetValue(option) switch
            {
                null => [],
                "" => throw new ToolException($"{option.Name} is empty.", "Give a value, or leave the option out."),

                // Some clients take a password after -p, so the value is not shown.
                string port when option == _port && !ushort.TryParse(port, out _) => throw new ToolException(
                    "The value of -p is not a port.", "Give a number such as 5432. A password goes in PGPASSWORD."),
                string text when option == _database && (text.Contains('=') || text.Contains("://")) =>
                    ConnectionText.Split(text),
                string value => [(key, value)],
            });
        }

        return ConnectionSettings.Read(line.GetValue(_connection), line.GetValue(_zone), variable, overrides);
    }

    /// <summary>The value of --connection, which is all that SQL Server takes.</summary>
    public string? TextAlone(ParseResult line) =>
        Array.Find(ForPostgres, option => line.GetResult(option) is { Implicit: false }) is { } given
            ? throw new ToolException(
                $"{given.Name} does not go with --sql-server.",
                "Name the server, the database and the login in --connection.")
            : line.GetValue(_connection);

    private static Option<string> Everywhere(string description, string name, params string[] aliases) =>
        new(name, aliases) { Recursive = true, Description = description };
}
