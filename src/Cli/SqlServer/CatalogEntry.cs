using System.Data.Common;
using TemporalSql.SqlServer;

namespace TemporalSql.Cli.SqlServer;

/// <summary>An index in the catalog. The server compares names, by the database's collation.</summary>
internal sealed record CatalogEntry(string Schema, string Name)
{
    // READPAST omits an index that an open transaction is creating or dropping.
    private const string All = """
        select schema_name, name from temporalsql.indexes with (readcommittedlock, rowlock, readpast)
        order by schema_name, name
        """;

    // An index's own name comes before a table's, and the user's schema before the others. Each branch is one seek,
    // so a lock on an index of another name does not block it.
    private const string Named = """
        select top (1) with ties i.schema_name, i.name
        from (
            select schema_name, name, table_name from temporalsql.indexes where name = @typed
            union select schema_name, name, table_name from temporalsql.indexes where table_name = @typed
            union select schema_name, name, table_name from temporalsql.indexes
                where name = iif(parsename(@typed, 2) is null, parsename(@typed, 1), null)
            union select schema_name, name, table_name from temporalsql.indexes
                where table_name = iif(parsename(@typed, 2) is null, parsename(@typed, 1), null)
            union select schema_name, name, table_name from temporalsql.indexes
                where name = parsename(@typed, 1) and schema_name = parsename(@typed, 2)
            union select schema_name, name, table_name from temporalsql.indexes
                where table_name = parsename(@typed, 1) and schema_name = parsename(@typed, 2)) i
        where parsename(@typed, 3) is null or @typed in (i.name, i.table_name)
        order by iif(i.name in (@typed, parsename(@typed, 1)), 0, 1), iif(i.schema_name = schema_name(), 0, 1)
        """;

    /// <summary>The name as T-SQL spells it, which always finds it again.</summary>
    public string Spelling => Spell(Schema, Name);

    public static string Spell(string schema, string name) =>
        (schema + name).All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
            ? $"{schema}.{name}"
            : Sql.Qualify(schema, name);

    public static CatalogEntry Read(DbDataReader row) => new((string)row["schema_name"], (string)row["name"]);

    /// <summary>The index of that name, or the only one of that table; with no name, every index.</summary>
    public static async Task<List<CatalogEntry>> FindAsync(Session session, string? typed)
    {
        await session.RequireInstalledAsync();
        return typed is null
            ? await session.ListAsync(All, Read)
            : await session.ListAsync(Named, Read, ("@typed", typed)) switch
            {
                [] => throw new ToolException(
                    $"There is no temporal index \"{typed}\" in {session.Place}, nor a table of that name with one.",
                    "To list them, run: temporalsql status --sql-server"),
                [CatalogEntry only] => [only],
                var several => throw new ToolException(
                    $"\"{typed}\" is ambiguous: it fits {several.Count} temporal indexes.",
                    $"Write one of: {Words.Some([.. several.Select(index => Words.Shell(index.Spelling))])}."),
            };
    }
}
