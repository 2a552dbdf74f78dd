using System.Runtime.CompilerServices;
using TemporalSql.Provider.Operators;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Provider.Planning;

/// <summary>A text that has been parsed. Thread-safe: its counters are hints, so races on them do no harm.</summary>
internal sealed class KnownStatement(ParsedStatement parsed, BaselineTime baseline)
{
    private volatile BoundStatement? _bound;
    private volatile Task? _backgroundBinding;

    // Created once the statement runs in several session contexts, each of which has its own snapshot.
    private volatile ConditionalWeakTable<CatalogSnapshot, BoundStatement>? _boundBySnapshot;

    public ParsedStatement Parsed => parsed;

    public BaselineTime Baseline => baseline;

    /// <summary>Why it always runs as written; null if that depends on the catalog.</summary>
    public Reason? UnsupportedReason { get; } = parsed switch
    {
        { UnsupportedReason: { } message } => new(ReasonCode.UnsupportedSyntax, message),
        _ when parsed.Text.Contains("temporalsql:off", StringComparison.OrdinalIgnoreCase) =>
            new(ReasonCode.OptedOut, "its text says temporalsql:off"),
        _ when !parsed.Tables.Any() => new(ReasonCode.NoIndex, "it names no table"),
        { Parts.Count: > 1, IsOnRows: false } =>
            new(ReasonCode.UnsupportedSyntax, "one of its statements may change what the next means"),
        _ => null,
    };

    /// <summary>The tables and views that it names.</summary>
    public RelationName[] Names { get; } =
        [.. parsed.Tables.Select(table => table.Relation).OfType<RelationName>().Union(parsed.Targets)];

    /// <summary>
    /// Whether it has more than equality conditions, and so may match a rule in some session context.
    /// </summary>
    public bool MayMatchRule { get; } = parsed.Blocks.Exists(block =>
        block.DistinctOn.Length > 0
        || block.Outputs.Exists(output =>
            output.Value.Any(node => node.Call is { Window: not null } or { Name: "max" or "min" }))
        || block.Conditions.Any(condition =>
            condition.Any(node => node.Kind is NodeKind.Between or NodeKind.Call or NodeKind.Other
                || node is { Kind: NodeKind.Operator, Text: not ("=" or "<>") })));

    public int RunCount { get; set; }

    /// <summary>The columns of its result, as the driver described them.</summary>
    public ResultShape? ResultShape { get; set; }

    /// <summary>Null if the statement has not been bound to <paramref name="catalog"/>.</summary>
    public BoundStatement? FindBound(CatalogSnapshot catalog) =>
        _bound is { } last && last.Plan.Catalog == catalog ? last
        : _boundBySnapshot?.TryGetValue(catalog, out BoundStatement? stored) == true ? stored
        : null;

    /// <summary>
    /// Returns a binding that predates the statement's names, while it is bound to <paramref name="catalog"/> on
    /// another thread; otherwise null. In a new process that compiles the rules, which can take longer than many
    /// executions.
    /// </summary>
    public BoundStatement? GetUnresolvedWhileBinding(CatalogSnapshot catalog, IStatementDialect dialect)
    {
        if (_bound is not { IsResolved: false, HasRewrites: false } last || last.Plan.Catalog == catalog)
        {
            return null;
        }

        _backgroundBinding ??= Task.Run(() =>
            Array.ForEach(new BoundStatement(this, catalog, dialect).GetAlternatives(~0), set => _ = set.Statements));
        return _backgroundBinding.IsCompleted ? null : last;
    }

    public BoundStatement Bind(CatalogSnapshot catalog, IStatementDialect dialect)
    {
        if (FindBound(catalog) is { } existing)
        {
            return existing;
        }

        if (_bound is { Plan.Catalog.Context: { } context } last && context != catalog.Context)
        {
            (_boundBySnapshot ??= []).AddOrUpdate(last.Plan.Catalog, last);
        }

        return _bound = new(this, catalog, dialect);
    }
}

/// <summary>
/// The last time as written of the texts that differ only in their literals, for any window and catalog.
/// </summary>
internal sealed class BaselineTime
{
    /// <summary>Zero before the first run.</summary>
    public double Microseconds { get; set; }

    /// <summary>Whether the statement is so slow that its next run should already try a rewrite.</summary>
    public bool IsSlow => Microseconds > CostModel.SlowStatement;
}
