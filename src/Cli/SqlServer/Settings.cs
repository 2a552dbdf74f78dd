using System.Data.Common;
using System.Text.RegularExpressions;
using Microsoft.Data.SqlClient;

namespace TemporalSql.Cli.SqlServer;

/// <summary>
/// Turns a connection string and sqlcmd's variables into the driver's settings. The driver's own errors quote the
/// text, so none is passed on.
/// </summary>
internal static partial class Settings
{
    private const string Form =
        "Write \"Server=host,1433;Database=d;User ID=u\", and quote a value that holds a semicolon.";

    public static SqlConnectionStringBuilder Read(string? text, Func<string, string?> variable)
    {
        SqlConnectionStringBuilder settings = new()
        {
            ApplicationName = "temporalsql",
            DataSource = variable("SQLCMDSERVER") ?? "",
            InitialCatalog = variable("SQLCMDDBNAME") ?? "",
            UserID = variable("SQLCMDUSER") ?? "",
            Password = variable("SQLCMDPASSWORD") ?? "",
        };
        bool pastPassword = false;
        foreach ((string key, string value) in Split(text))
        {
            // A missing semicolon puts the password in another value, and one too many puts its end in the next key.
            bool isPassword = key is "password" or "pwd";
            if ((!isPassword && Password().IsMatch(value)) || !TrySet(settings, key, value))
            {
                throw pastPassword || !Keyword().IsMatch(key)
                    ? Malformed()
                    : new ToolException(
                        $"The connection setting \"{key}\" is unknown, or its value is not valid.", Form);
            }

            pastPassword |= isPassword;
        }

        if (settings.DataSource.Length == 0)
        {
            throw new ToolException("No server is named.", $"Give --connection, or set SQLCMDSERVER. {Form}");
        }

        // The tool leaves out Entra ID's libraries, which are large.
        if (settings.Authentication
            is not (SqlAuthenticationMethod.NotSpecified or SqlAuthenticationMethod.SqlPassword))
        {
            throw new ToolException(
                $"The tool cannot sign in by {settings.Authentication}.",
                "Use a SQL login or Integrated Security. To install by other means: temporalsql script --sql-server");
        }

        // A connection that came back by itself would have lost its transaction.
        settings.Pooling = settings.PersistSecurityInfo = settings.MultipleActiveResultSets = false;
        settings.CommandTimeout = settings.ConnectRetryCount = 0;
        return settings;
    }

    private static List<(string Key, string Value)> Split(string? text)
    {
        try
        {
            DbConnectionStringBuilder pairs = new() { ConnectionString = text };
            return text is not null && pairs.Count == 0
                ? throw new ToolException(
                    "--connection is empty.",
                    "Give a connection string, or leave the option out to use the SQLCMD* variables.")
                : [.. pairs.Keys.Cast<string>().Select(key => (key, (string)pairs[key]))];
        }
        catch (ArgumentException)
        {
            throw Malformed();
        }
    }

    private static bool TrySet(SqlConnectionStringBuilder settings, string key, string value)
    {
        try
        {
            settings[key] = value;
            return true;
        }
        catch (Exception error)
            when (error is ArgumentException or FormatException or OverflowException or NotSupportedException)
        {
            return false;
        }
    }

    private static ToolException Malformed() =>
        new("The connection string cannot be read. It is not shown, since it may hold a password.", Form);

    [GeneratedRegex(@"(password|pwd)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex Password();

    [GeneratedRegex(@"^[\w ]+$")]
    private static partial Regex Keyword();
}
