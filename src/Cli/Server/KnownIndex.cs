using TemporalSql.Cli.Input;
using TemporalSql.Relational;

namespace TemporalSql.Cli.Server;

/// <summary>A row of temporalsql.indexes. Its table is null once that has been dropped.</summary>
internal sealed record KnownIndex(
    string Schema, string Name, string Spelling, bool IsVisible, string TableId, string? Table) : INamed
{
    private const string Query = """
        select i.schema_name::text, i.name::text, format('%I.%I', i.schema_name, i.name),
               coalesce(path.place = min(path.place) over (partition by i.name), false),
               i.table_id::oid::text,
               (select format('%s.%I', c.relnamespace::regnamespace, c.relname)
                from pg_class c where c.oid = i.table_id)
        from temporalsql.indexes i, array_position(current_schemas(false), i.schema_name) path (place)
        where i.functions or exists (select from pg_class c where c.oid = i.table_id)
        order by 1, 2
        """;

    public static Task<List<KnownIndex>> AllAsync(Database database) => database.ListAsync(
        Query,
        row => new KnownIndex(
            row.GetString(0), row.GetString(1), row.GetString(2), row.GetBoolean(3), row.GetString(4),
            row[5] as string));

    /// <summary>Finds an index by its name, or by that of a table that has only one.</summary>
    public static async Task<KnownIndex> FindAsync(Database database, string typed)
    {
        List<KnownIndex> all = await AllAsync(database);
        if (Names.Find(typed, all, "temporal index") is not null
            || Names.Find(typed, await UserTable.AllAsync(database), "table") is not { } table)
        {
            return Names.Pick(typed, all, "temporal index", database.Place, "It has none yet. Run: temporalsql advise");
        }

        return all.FindAll(index => index.TableId == table.Id) switch
        {
            [KnownIndex only] => only,
            [] => throw new ToolException(
                $"Table {table.Spelling} has no temporal index.",
                $"For the command that builds one, run: temporalsql advise {Words.Shell(table.Spelling)}"),
            var several => throw new ToolException(
                $"\"{typed}\" is ambiguous: that table has {several.Count} temporal indexes.",
                $"Write one of: {Words.Some([.. several.Select(index => Words.Shell(index.Spelling))])}."),
        };
    }

    /// <summary>A function generated beside the table, such as <c>_overlapping</c>.</summary>
    public string Function(string suffix) => Identifier.Qualify(Schema, Name + suffix);
}
