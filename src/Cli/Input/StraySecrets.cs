using System.Text.RegularExpressions;

namespace TemporalSql.Cli.Input;

/// <summary>
/// Errors quote the argument at fault, so one that may hold a password is refused before anything can quote it.
/// </summary>
internal static partial class StraySecrets
{
    public static void Refuse(string[] arguments, bool sqlServer)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            if (arguments[i] is "--connection" or "-c" or "--dbname" or "-d")
            {
                i++;
            }
            else if (PasswordOption().IsMatch(arguments[i]) || (sqlServer && arguments[i] is ['-', 'P', ..]))
            {
                throw new ToolException(
                    "There is no option for a password.",
                    $"Set {(sqlServer ? "SQLCMDPASSWORD" : "PGPASSWORD, use a .pgpass file")}, "
                        + "or put it in --connection.");
            }
            else if (!Harmless().IsMatch(arguments[i]) && ConnectionText().IsMatch(arguments[i]))
            {
                throw new ToolException(
                    $"Argument {i + 1} looks like a connection string, or a part of one.",
                    "Put the whole string in quotes after --connection.");
            }
        }
    }

    [GeneratedRegex("^(--?(password|passwd|pass|pwd)([=:]|$)|-W$)", RegexOptions.IgnoreCase)]
    private static partial Regex PasswordOption();

    [GeneratedRegex(@"^((--connection|-c|--dbname|-d)[=:]|[\s(]*(select|with)\s)", RegexOptions.IgnoreCase)]
    private static partial Regex Harmless();

    [GeneratedRegex(@"://.*@|(password|pwd|psw)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex ConnectionText();
}
