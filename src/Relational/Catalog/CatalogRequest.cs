using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Catalog;

/// <summary>The input of one catalog read.</summary>
/// <param name="Relations">The relation names to resolve.</param>
/// <param name="Functions">The function names to resolve. The schema is null for an unqualified name.</param>
/// <param name="Previous">The snapshot whose unchanged entries are reused.</param>
internal sealed record CatalogRequest(
    IReadOnlySet<RelationName> Relations,
    IReadOnlySet<RelationName> Functions,
    CatalogSnapshot Previous)
{
    /// <summary>The context in which names are resolved; null for that of the connection.</summary>
    public SessionContext? Context { get; init; }

    /// <summary>True if the result replaces <see cref="Previous"/>; false if it is added to it.</summary>
    public bool IsRefresh { get; init; }

    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Entries read since this timestamp are not read again, so that a series of reads terminates.</summary>
    public long StartTimestamp { get; init; }
}

/// <summary>The output of one catalog read.</summary>
/// <param name="Entries">The requested relations, and those that requested views reference.</param>
internal sealed record CatalogResult(IReadOnlyList<CatalogEntry> Entries)
{
    public IReadOnlyList<FunctionDefinition> Functions { get; init; } = [];

    /// <summary>Unqualified names that another search path would resolve to an indexed table or a view.</summary>
    public IReadOnlyList<string> ContextDependentNames { get; init; } = [];

    /// <summary>The context in which the names were resolved; null if the dialect does not report one.</summary>
    public SessionContext? Context { get; init; }

    /// <summary>Why every statement runs as written, with the remedy; otherwise null.</summary>
    public string? UnsupportedReason { get; init; }

    /// <summary>Whether TemporalSql's routines are in the database.</summary>
    public bool IsInstalled { get; init; }

    /// <summary>False if the read stopped early to release the connection, and must be repeated.</summary>
    public bool IsComplete { get; init; } = true;
}
