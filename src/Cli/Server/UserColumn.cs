using TemporalSql.Cli.Input;

namespace TemporalSql.Cli.Server;

/// <summary>
/// A table's column, with the type that lies under any domains. Its spelling is quoted by the server.
/// </summary>
internal sealed record UserColumn(string Name, string Spelling, string Type, bool MayBeNull, bool IsReference) : INamed
{
    private const string Query = """
        select a.attname::text, quote_ident(a.attname), format_type(base.id, null), not a.attnotnull,
               exists (select from pg_constraint k
                       where k.conrelid = a.attrelid and k.contype = 'f' and a.attnum = any (k.conkey))
        from pg_attribute a, lateral (
            with recursive chain (id, next) as (
                select oid, typbasetype from pg_type where oid = a.atttypid
                union all select t.oid, t.typbasetype from chain join pg_type t on t.oid = chain.next)
            select id from chain where next = 0) base
        where a.attrelid = $1::oid and a.attnum > 0 and not a.attisdropped
        order by a.attnum
        """;

    public string? Schema => null;

    public bool IsVisible => true;

    public BoundType? Bound => BoundType.Of(Type);

    public bool IsRange => Bound?.Range == Type;

    public static Task<List<UserColumn>> AllAsync(Database database, string tableId) =>
        database.ListAsync(
            Query,
            row => new UserColumn(
                row.GetString(0), row.GetString(1), row.GetString(2), row.GetBoolean(3), row.GetBoolean(4)),
            tableId);

    public static UserColumn Pick(string typed, IReadOnlyList<UserColumn> columns, string table) =>
        Names.Pick(typed, columns, "column", table, "It has no columns.");
}
