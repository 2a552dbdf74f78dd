using System.Text.RegularExpressions;
using Microsoft.Data.SqlClient;

namespace TemporalSql.Cli.SqlServer;

/// <summary>Says SQL Server's errors in the tool's terms.</summary>
internal static partial class Errors
{
    // The routines' own, whose messages hold the remedy.
    private const int BadInput = 50600, Missing = 50601, NoSuchIndex = 50602;

    // From this severity on, the connection is closed.
    private const int Fatal = 20;

    public static ToolException Explain(SqlException error) => error switch
    {
        { Number: BadInput or NoSuchIndex } => new(WithOptions(error.Message), null),
        { Number: Missing } => new(WithOptions(error.Message), null, ExitCode.Refused),
        { Class: >= Fatal } =>
            new($"The connection was lost: {error.Message}", "Run the command again.", ExitCode.NoConnection),
        _ => new(
            $"{error.Message} (error {error.Number}{(error.Procedure is [_, ..] name ? $" in {name}" : "")})",
            RemedyFor(error.Number),
            ExitCode.Refused),
    };

    /// <summary>A lock's timeout, or a deadlock.</summary>
    public static bool IsLockedOut(Exception error) => error is SqlException { Number: 1222 or 1205 };

    private static string? RemedyFor(int number) => number switch
    {
        // A permission is denied.
        229 or 230 or 262 or 2760 or 15247 => "Connect as a member of db_owner, or as a user who was granted this.",

        // There is no such procedure, or no such argument.
        2812 or 8144 or 8145 => "The installed routines are older than the tool. Run: temporalsql install --sql-server",
        _ => null,
    };

    private static string WithOptions(string message) =>
        Argument().Replace(message, argument => "--" + argument.Groups[1].Value.Replace('_', '-'));

    [GeneratedRegex(@"(?<= )@([a-z_]+)(?: = 1)?")]
    private static partial Regex Argument();
}
