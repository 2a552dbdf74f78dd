using System.Data.Common;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Provider.Planning;

/// <summary>The conditions of an execution that decide which strategies it has.</summary>
[Flags]
internal enum CandidateOptions
{
    None = 0,
    InTransaction = 1,

    /// <summary>It is a DbBatch or has several statements, none of which can be run again.</summary>
    Multiple = 2,

    /// <summary>A rewritten text may be prepared.</summary>
    CanPrepare = 4,

    /// <summary>Nothing is ever prepared, as behind a pooler.</summary>
    NeverPrepares = 8,

    /// <summary>A window lies at either end of its table's time.</summary>
    AtEdge = 16,
}

/// <summary>Pairs a command's alternative texts with the ways in which the server can plan them.</summary>
internal static class StrategyFactory
{
    /// <summary>
    /// A prepared text can fail at any execution, which a transaction survives only for a read under a savepoint.
    /// Preparing also fixes literals as the session reads them then.
    /// </summary>
    public static CandidateOptions GetOptions(PlanRequest request, IStatementDialect dialect)
    {
        KnownStatement first = request.First.Known;
        bool isMultiple = request.Call.Command is null || first.Parsed.Parts.Count > 1;
        bool canPrepare = dialect.Prepares && (!request.IsInTransaction || request.IsReadOnly) && !isMultiple
            && first.RunCount != 1
            && !first.Parsed.CannotBePrepared && (request.HasDefaultSettings || !first.Parsed.HasSessionLiteral);
        return (request.IsInTransaction ? CandidateOptions.InTransaction : 0)
            | (isMultiple ? CandidateOptions.Multiple : 0)
            | (canPrepare ? CandidateOptions.CanPrepare : 0)
            | (dialect.Prepares ? 0 : CandidateOptions.NeverPrepares);
    }

    /// <param name="statements">One for each command.</param>
    /// <param name="windowMasks">For each, the windows to serve.</param>
    /// <param name="options">The conditions of the execution.</param>
    public static Strategy[] Create(BoundStatement[] statements, int[] windowMasks, CandidateOptions options)
    {
        RewriteSet[][] alternatives =
            [.. statements.Zip(windowMasks, (statement, mask) => statement.GetAlternatives(mask))];

        // The commands of a batch change together: each to its first text of a kind, if it has one.
        IEnumerable<RewriteSet?[]> combinations = alternatives is [var only]
            ? only.Select(set => new[] { set })
            : Enum.GetValues<RewriteKind>()
                .Select(kind =>
                    Array.ConvertAll(alternatives, sets => Array.Find(sets, set => set.Rewrites[0].Kind == kind)));
        IEnumerable<(Strategy Strategy, int Rank)> strategies =
            from sets in combinations
            let rewrites = sets.SelectMany(set => set?.Rewrites ?? []).ToArray()
            where rewrites.Length > 0
            from mode in GetModes(statements, rewrites, options).Index()
            let isUnlikely = rewrites[0].IsFallback || (rewrites[0].Kind == RewriteKind.Probe && HasJoin(statements))
            select (CreateStrategy(statements, sets, rewrites, mode.Item, options), mode.Index + (isUnlikely ? 2 : 0));
        return [.. strategies.OrderBy(each => each.Rank).Select(each => each.Strategy)];
    }

    public static Strategy? TryCreateForSideTables(
        PlanRequest request, IStatementDialect dialect, CandidateOptions options)
    {
        BoundStatement statement = request.First;
        bool isStandalone = (options & (CandidateOptions.InTransaction | CandidateOptions.Multiple)) == 0;
        for (int number = 0; number < statement.Windows.Length && isStandalone; number++)
        {
            TimeWindow window = statement.Windows[number];
            (IndexedTable table, DbParameterCollection parameters) = (window.Table, request.Call.ParametersOf(0));
            if (table.Index is { HasCountSummary: true } or { Weight: not null }
                && statement.FindSelect(number, table.Index)?.Bind(new(dialect, parameters)) is { } select
                && dialect.Rewriting.WriteSideTableQuery(window, select, parameters) is var (text, added))
            {
                PlanMode mode = options.HasFlag(CandidateOptions.CanPrepare) ? PlanMode.Prepared : PlanMode.Default;
                RewrittenCommand command =
                    CreateCommand(request.Statements, [new(0, text, null)], mode, options) with { Parameters = added };
                return new(StrategyKind.SideTables, "side tables") { Command = new(command), Mode = mode };
            }
        }

        return null;
    }

    /// <summary>The command with the original text of each statement.</summary>
    public static RewrittenCommand CreateOriginalCommand(BoundStatement[] statements, CandidateOptions options) =>
        CreateCommand(
            statements, GetStatements(statements, new RewriteSet?[statements.Length])!, PlanMode.Default, options);

    /// <summary>The server expects few rows from a probe, which often leads it to a slow join.</summary>
    private static bool HasJoin(BoundStatement[] statements) =>
        statements.Any(statement => statement.HasRewrites && statement.Plan.MayJoin);

    private static IEnumerable<PlanMode> GetModes(
        BoundStatement[] statements, Rewrite[] rewrites, CandidateOptions options)
    {
        bool isReadOnly = statements.All(statement => statement.Plan.IsReadOnly);
        bool canPrepare = options.HasFlag(CandidateOptions.CanPrepare);
        bool joins = HasJoin(statements);
        bool isConstant = !rewrites.Any(rewrite => rewrite.Window?.IsCorrelated == true);
        return rewrites[0].Kind switch
        {
            RewriteKind.FunctionProbe =>
                (options & (CandidateOptions.NeverPrepares | CandidateOptions.Multiple))
                == CandidateOptions.NeverPrepares
                    ? [PlanMode.Default]
                    : [],

            // A statement with side effects gets no trial run and no settings. A generic plan knows nothing of the
            // window, which can ruin a join, and so can the server's estimate for a window at the table's edge.
            _ when !isReadOnly =>
                rewrites[0].Kind == RewriteKind.Restructure
                || (joins && isConstant && options.HasFlag(CandidateOptions.AtEdge))
                    ? []
                    : [canPrepare && !joins ? PlanMode.Prepared : PlanMode.Custom],

            // Planning takes longer than running a simple statement, so there a custom plan is only the fallback.
            _ => new (PlanMode Mode, bool IsOffered)[]
            {
                (PlanMode.Prepared, canPrepare),
                (PlanMode.Custom, !canPrepare || (rewrites[0].Kind == RewriteKind.Condition
                    ? joins
                    : rewrites[0].Kind == RewriteKind.Restructure)),
                (PlanMode.NoNestedLoops, joins && isConstant && rewrites[0].Kind == RewriteKind.Condition),
            }.Where(each => each.IsOffered).Select(each => each.Mode),
        };
    }

    private static Strategy CreateStrategy(
        BoundStatement[] statements, RewriteSet?[] sets, Rewrite[] rewrites, PlanMode mode, CandidateOptions options)
    {
        string form = mode switch
        {
            PlanMode.Prepared => $"prepared {rewrites[0].Form}",
            PlanMode.NoNestedLoops => $"{rewrites[0].Form} without nested loops",
            _ => rewrites[0].Form,
        };
        IEnumerable<string> targets = rewrites.Select(rewrite =>
            $"{rewrite.Rule} on {rewrite.Relation.Name}{(rewrite.Index is { } index ? $" by {index.Name}" : "")}");
        return new(StrategyKind.Rewritten, form)
        {
            Name = $"{form} ({string.Join(", ", targets)})",
            Rewrites = rewrites,
            Mode = mode,
            Command = new(() =>
                GetStatements(statements, sets) is { } texts ? CreateCommand(statements, texts, mode, options) : null),
        };
    }

    private static RewrittenStatement[]? GetStatements(BoundStatement[] statements, RewriteSet?[] sets)
    {
        IEnumerable<RewrittenStatement> GetOriginal(BoundStatement statement) =>
            statement.Known.Parsed.Parts.Select(part => new RewrittenStatement(0, statement.Plan.Source[part], []));
        return sets.Any(set => set is { Statements: null }) ? null :
        [
            .. statements.SelectMany((statement, index) =>
                (sets[index]?.Statements ?? GetOriginal(statement)).Select(each => each with { CommandIndex = index })),
        ];
    }

    private static RewrittenCommand CreateCommand(
        BoundStatement[] statements, RewrittenStatement[] texts, PlanMode mode, CandidateOptions options)
    {
        bool isInTransaction = options.HasFlag(CandidateOptions.InTransaction);
        bool isInstalled = statements[0].Plan.Catalog.IsInstalled;
        return new(texts, mode)
        {
            Names = statements[0].TableNames,
            IsInTransaction = isInTransaction,
            IsRepeatable = !options.HasFlag(CandidateOptions.Multiple) && statements[0].Plan.IsReadOnly,

            // In a transaction the settings are restored by an installed routine.
            AllowsSettings = statements.All(statement => !statement.Plan.MayRunUserCode)
                && (isInstalled || !isInTransaction),
        };
    }
}
