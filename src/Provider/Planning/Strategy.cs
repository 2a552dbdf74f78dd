using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Provider.Planning;

internal enum StrategyKind
{
    AsWritten,
    Rewritten,

    /// <summary>A count from the summary, or the heaviest rows from the structures for top-k.</summary>
    SideTables,
    Cache,
}

/// <summary>One way to answer a command. Immutable.</summary>
/// <param name="Kind">Where the answer comes from.</param>
/// <param name="Form">Names the way in metrics, from a small fixed set.</param>
internal sealed record Strategy(StrategyKind Kind, string Form)
{
    public static Strategy AsWritten { get; } = new(StrategyKind.AsWritten, "as written");

    public static Strategy Cache { get; } = new(StrategyKind.Cache, "memory");

    /// <summary>Identifies it among the strategies of one statement, in its measured times and in Explain.</summary>
    public string Name { get; init; } = Form;

    public IReadOnlyList<Rewrite> Rewrites { get; init; } = [];

    /// <summary>The text to send, which is written on first use; null for the cache and the original text.</summary>
    public Lazy<RewrittenCommand?>? Command { get; init; }

    public PlanMode Mode { get; init; }

    /// <summary>Whether its first run on a connection plans every partition, and says little of later runs.</summary>
    public bool HasSlowFirstRun => Mode == PlanMode.Prepared && Rewrites.Any(rewrite =>
        rewrite.Relation is ScanNode scan && scan.TemporalIndexes.Any(index => index.IsPartitioned));

    public StatementRoute Route => Kind switch
    {
        StrategyKind.AsWritten => StatementRoute.AsWritten,
        StrategyKind.Cache => StatementRoute.Memory,
        _ => StatementRoute.Index,
    };
}
