namespace TemporalSql.Relational.Catalog;

/// <summary>The session state that determines name resolution and privileges.</summary>
/// <param name="Role">The current role.</param>
/// <param name="SearchPath">The effective schemas as the text of an SQL array, without the temporary schema.</param>
internal sealed record SessionContext(string Role, string SearchPath);
