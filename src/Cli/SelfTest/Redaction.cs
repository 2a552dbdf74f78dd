using System.Data.Common;
using System.Text.RegularExpressions;

namespace TemporalSql.Cli.SelfTest;

/// <summary>Takes a connection's names out of a server's message, so that it can be made public.</summary>
internal static class Redaction
{
    // As the two drivers spell them. Neither keeps the password in the string of an open connection.
    private static readonly (string Key, string Mask)[] Keys =
        [("Host", "<server>"), ("Data Source", "<server>"), ("Username", "<user>"), ("User ID", "<user>")];

    public static Func<string, string> For(DbConnection connection)
    {
        DbConnectionStringBuilder settings = new() { ConnectionString = connection.ConnectionString };
        (string Name, string Mask)[] names =
        [
            (connection.Database, "<database>"),
            .. Keys.Where(one => settings.ContainsKey(one.Key)).Select(one => ($"{settings[one.Key]}", one.Mask)),
        ];

        // The longest first, since one name may hold another.
        return message => names.Where(one => one.Name.Length > 0).OrderByDescending(one => one.Name.Length).Aggregate(
            message.ReplaceLineEndings(" "),
            (text, one) => Regex.Replace(
                text, $@"(?<![\w<]){Regex.Escape(one.Name)}(?!\w)", one.Mask, RegexOptions.IgnoreCase));
    }
}
