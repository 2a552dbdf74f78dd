namespace TemporalSql.Relational.Catalog;

/// <summary>One of a database's indexes.</summary>
/// <param name="Name">As SQL spells it.</param>
/// <param name="Problem">What is wrong with it; null if nothing is, or if it was not inspected.</param>
internal readonly record struct IndexState(string Name, string? Problem);
