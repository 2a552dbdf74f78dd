using Npgsql;

namespace TemporalSql.Cli.Input;

/// <summary>Turns options and the PG* variables into the driver's settings. The former win, as in psql.</summary>
internal static class ConnectionSettings
{
    private static readonly (string Libpq, string Variable, string Npgsql)[] Known =
    [
        ("host", "PGHOST", "Host"),
        ("hostaddr", "PGHOSTADDR", "Host"),
        ("port", "PGPORT", "Port"),
        ("dbname", "PGDATABASE", "Database"),
        ("user", "PGUSER", "Username"),
        ("password", "PGPASSWORD", "Password"),
        ("passfile", "PGPASSFILE", "Passfile"),
        ("options", "PGOPTIONS", "Options"),
        ("timezone", "PGTZ", "Timezone"),
        ("application_name", "PGAPPNAME", "Application Name"),
        ("connect_timeout", "PGCONNECT_TIMEOUT", "Timeout"),
        ("sslmode", "PGSSLMODE", "SSL Mode"),
        ("sslcert", "PGSSLCERT", "SSL Certificate"),
        ("sslkey", "PGSSLKEY", "SSL Key"),
        ("sslrootcert", "PGSSLROOTCERT", "Root Certificate"),
        ("channel_binding", "PGCHANNELBINDING", "Channel Binding"),
        ("target_session_attrs", "PGTARGETSESSIONATTRS", "Target Session Attributes"),
    ];

    private static readonly string[] SocketFolders = ["/var/run/postgresql", "/tmp"];

    public static NpgsqlConnectionStringBuilder Read(
        string? text, string? zone, Func<string, string?> variable, params List<(string, string)> overrides)
    {
        if (text is not null && string.IsNullOrWhiteSpace(text))
        {
            throw new ToolException(
                "--connection is empty.",
                "Give a connection string, or leave the option out to use the PG* variables.");
        }

        NpgsqlConnectionStringBuilder settings = new() { ApplicationName = "temporalsql" };
        foreach ((_, string name, string key) in Known)
        {
            if (variable(name) is { Length: > 0 } value && !TrySet(settings, key, value))
            {
                throw new ToolException($"{name} is \"{value}\", which is not a valid {key}.", "Correct or unset it.");
            }
        }

        bool pastPassword = false;
        foreach ((string key, string value) in (text is null ? [] : ConnectionText.Split(text)).Concat(overrides))
        {
            string? known = key == "sslpassword" ? "SSL Password" : Array.Find(Known, one => one.Libpq == key).Npgsql;
            if (!TrySet(settings, known ?? key, value))
            {
                // What follows a password may be the rest of it, cut off by a semicolon or a space.
                throw pastPassword && !settings.ContainsKey(key)
                    ? new ToolException(
                        "The connection string has an unknown setting after its password.",
                        "Remove it, or quote the password if it holds a semicolon or a space.")
                    : new ToolException(
                        $"The connection setting \"{key}\" is unknown, or its value is not valid.",
                        "Use the settings of libpq or of Npgsql, such as host, port, dbname, user and sslmode.");
            }

            pastPassword |= key.Contains("password", StringComparison.Ordinal) || key is "pwd" or "psw";
        }

        if (string.IsNullOrEmpty(settings.Host))
        {
            settings.Host = variable("PGSERVICE") is { Length: > 0 } service
                ? throw new ToolException(
                    $"PGSERVICE is \"{service}\", and this tool does not read service files.",
                    "Give --connection, or set PGHOST and the other PG* variables.")
                : Array.Find(SocketFolders, folder => File.Exists($"{folder}/.s.PGSQL.{settings.Port}")) ?? "localhost";
        }
        else if (settings.Host.Any(c => char.IsWhiteSpace(c) || c is '=' or ';') && !Path.IsPathRooted(settings.Host))
        {
            throw new ToolException(
                "The host in the connection string holds a space or another setting.",
                "Separate all the settings with spaces, or all with semicolons.");
        }

        // The driver picks among servers only when there are several.
        settings.TargetSessionAttributes = settings.Host.Contains(',') ? settings.TargetSessionAttributes : null;
        settings.Timezone = zone ?? settings.Timezone;
        settings.Pooling = settings.PersistSecurityInfo = false;
        settings.CommandTimeout = 0;
        return settings;
    }

    private static bool TrySet(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        try
        {
            settings[key] = key == "SSL Mode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
            return true;
        }
        catch (Exception error) when (error is ArgumentException or KeyNotFoundException or FormatException)
        {
            return false;
        }
    }
}
