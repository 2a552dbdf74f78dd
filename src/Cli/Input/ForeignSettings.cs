using System.Text.RegularExpressions;
using TemporalSql.Relational;

namespace TemporalSql.Cli.Input;

/// <summary>
/// Translates the parameters that other clients put in a URL, such as Prisma and JDBC. What only tunes that client is
/// left out. Anything else stays to be refused, since it may be a misspelt demand for encryption.
/// </summary>
internal static partial class ForeignSettings
{
    public static List<(string Key, string Value)> Translate(List<(string Key, string Value)> settings, bool isJdbc)
    {
        bool Has(string key) => settings.Exists(setting => setting.Key == key);
        bool verifies = isJdbc && !settings.Exists(IsNonValidating);
        (string, string)[] Translated((string Key, string Value) setting) => setting switch
        {
            // A pooler refuses a search path, and this one is the usual.
            ("schema", "public") when Has("pgbouncer") => [],
            ("schema", string schema) => [("search path", Identifier.Quote(schema))],
            ("currentschema" or "search_path" or "schema_search_path", string path) => [("search path", path)],
            ("ssl", "true" or "1" or "require" or "false" or "0") when Has("sslmode") => [],
            ("ssl", "true" or "1" or "require") => [("sslmode", verifies ? "verify-full" : "require")],
            ("ssl", "false" or "0") or ("sslaccept", "accept_invalid_certs" or "strict") => [],
            ("sslmode", "no-verify") => [("sslmode", "require")],
            ("connecttimeout" or "logintimeout", string seconds) => [("connect_timeout", seconds)],
            ("targetservertype", string type) => [("target_session_attrs", ServerType(type))],
            _ when IsNonValidating(setting) || Tuning().IsMatch(setting.Key) => [],
            _ => [setting],
        };

        List<(string, string)> translated = [.. settings.SelectMany(Translated)];
        return settings.Contains(("sslaccept", "strict")) ? [.. translated, ("sslmode", "verify-full")] : translated;
    }

    private static bool IsNonValidating((string Key, string Value) setting) =>
        setting is ("sslfactory", "org.postgresql.ssl.NonValidatingFactory");

    private static string ServerType(string jdbc) => jdbc switch
    {
        "master" => "primary",
        "secondary" or "slave" => "standby",
        "preferPrimary" => "prefer-primary",
        "preferSecondary" or "preferSlave" => "prefer-standby",
        _ => jdbc,
    };

    // Pools, caches of statements, keep-alives, and how the client sends and shows values.
    [GeneratedRegex("""
        pool|cache|keepalive|^prepare|^socket_?timeout$|^(?:connection_limit|max_(?:idle_)?connection_lifetime
        |pgbouncer|supa|(?:client_|character)?encoding|charset|useunicode|serverversion|assumeminserverversion
        |stringtype|rewritebatchedinserts|defaultrowfetchsize|binarytransfer|autosave|preferquerymode|loggerlevel
        |default_query_exec_mode|fallback_application_name|uselibpqcompat)$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Tuning();
}
