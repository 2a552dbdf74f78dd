using System.Text;

namespace TemporalSql.Postgres;

/// <summary>The embedded SQL scripts, with psql's includes expanded, for the caller's transaction.</summary>
internal static class Scripts
{
    /// <summary>The catalog format that these scripts install. It is also the extension's version.</summary>
    public const int Format = 3;

    // An extension's routines are replaced only by its own scripts.
    public static string Install => Block("install.sql", $"""
        if (select version from temporalsql.format) <> {Format} then
            raise object_not_in_prerequisite_state using
                message = pg_catalog.format(
                    'the extension temporalsql holds format %s, and these scripts know format {Format}',
                    (select version from temporalsql.format)),
                hint = 'Use the release that matches it, or run ALTER EXTENSION temporalsql UPDATE.';
        end if;
        """);

    public static string Uninstall => Block("uninstall.sql", """
        perform temporalsql._remove_index(i) from temporalsql.indexes i;
        drop extension temporalsql;
        """);

    /// <summary>The files that CREATE EXTENSION reads, by name.</summary>
    public static IReadOnlyDictionary<string, string> Extension => new Dictionary<string, string>
    {
        ["temporalsql.control"] = $"""
            comment = 'Fast overlap and as-of queries from plain B-trees'
            default_version = '{Format}'
            requires = 'plpgsql'
            trusted = true
            relocatable = false
            schema = pg_catalog

            """,
        [$"temporalsql--{Format}.sql"] = $"""
            create schema temporalsql;
            -- A trusted extension's script runs as a superuser, so that must fail on a schema that someone else made.

            {InstallAsExtension}
            select pg_catalog.pg_extension_config_dump('temporalsql.indexes', '');

            """,
        [$"temporalsql--1--{Format}.sql"] = InstallAsExtension,
        [$"temporalsql--2--{Format}.sql"] = InstallAsExtension,
    };

    private static string InstallAsExtension => $"""
        select pg_catalog.set_config('temporalsql.extension_script', 'on', true);
        {Expand("install.sql")}
        select pg_catalog.set_config('temporalsql.extension_script', '', true);

        """;

    // One DO block, since the driver would split the script at the semicolons inside BEGIN ATOMIC bodies.
    // The script sets a search path for its transaction, which here may go on to other work.
    private static string Block(string name, string forExtension) => $$"""
        do $run$ declare path text := pg_catalog.current_setting('search_path'); begin
        if exists (select from pg_catalog.pg_extension where extname = 'temporalsql') then
        {{forExtension}}
        return;
        end if;
        execute $script${{Expand(name)}}$script$;
        perform pg_catalog.set_config('search_path', path, true);
        end $run$;
        """;

    private static string Expand(string name)
    {
        using StreamReader script = new(typeof(Scripts).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The script {name} is not embedded in this build."));
        StringBuilder text = new();
        while (script.ReadLine() is { } line)
        {
            if (line.StartsWith(@"\ir ", StringComparison.Ordinal))
            {
                text.Append(Expand(line[4..]));
            }
            else if (!line.StartsWith('\\') && line is not ("begin;" or "commit;"))
            {
                text.Append(line).Append('\n');
            }
        }

        return text.ToString();
    }
}
