using TemporalSql.Cli.Input;

namespace TemporalSql.Cli.Server;

/// <summary>
/// A table, view or foreign table outside the system's schemas. Its spelling is quoted by the server.
/// </summary>
internal sealed record UserTable(
    string Id, string Schema, string Name, string Spelling, bool IsVisible, bool IsCandidate) : INamed
{
    // A candidate can hold an index of its own, and is no part of one.
    private const string Query = """
        select c.oid::text, n.nspname::text, c.relname::text, format('%I.%I', n.nspname, c.relname),
               pg_table_is_visible(c.oid),
               c.relkind in ('r', 'p', 'm') and c.relispopulated and not c.relispartition
                   and coalesce(obj_description(c.oid, 'pg_class'), '') !~ '^TemporalSql '
        from pg_class c join pg_namespace n on n.oid = c.relnamespace
        where c.relkind in ('r', 'p', 'm', 'v', 'f') and n.nspname !~ '^pg_'
            and n.nspname not in ('information_schema', 'temporalsql')
        order by 2, 3
        """;

    public static Task<List<UserTable>> AllAsync(Database database) => database.ListAsync(
        Query,
        row => new UserTable(
            row.GetString(0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetBoolean(4),
            row.GetBoolean(5)));

    public static async Task<UserTable> FindAsync(Database database, string typed) =>
        Names.Pick(
            typed,
            await AllAsync(database),
            "table",
            database.Place,
            "It has no tables. Check that the connection names the right database.");
}
