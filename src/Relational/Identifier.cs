namespace TemporalSql.Relational;

/// <summary>Spells names in SQL text, in the standard's double quotes.</summary>
internal static class Identifier
{
    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>With no schema, the search path finds the name.</summary>
    public static string Qualify(string? schema, string name) =>
        schema is null ? Quote(name) : $"{Quote(schema)}.{Quote(name)}";
}
