using TemporalSql.Relational.Catalog;

namespace TemporalSql.SqlServer;

/// <summary>Spells names and text in T-SQL.</summary>
internal static class Sql
{
    /// <summary>Brackets, since double quotes depend on a setting.</summary>
    public static string Quote(string name) => $"[{name.Replace("]", "]]", StringComparison.Ordinal)}]";

    public static string Qualify(string? schema, string name) =>
        schema is null ? Quote(name) : $"{Quote(schema)}.{Quote(name)}";

    public static string Table(IndexDefinition index) => Qualify(index.TableSchema, index.Table);

    /// <summary>An object generated beside the table, such as <c>_overlapping</c>.</summary>
    public static string Generated(IndexDefinition index, string suffix) => Qualify(index.Schema, index.Name + suffix);

    /// <summary>A literal, for scripts that take no parameters.</summary>
    public static string Text(string? value) =>
        value is null ? "null" : $"N'{value.Replace("'", "''", StringComparison.Ordinal)}'";
}
