using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Rewriting;

/// <summary>What the rules share while they match one plan. Used by one thread.</summary>
internal sealed class RewriteContext
{
    // Each window adds some kilobytes to the text and a third of a millisecond to its planning.
    private const int MaxWindows = 16, MaxRewritesPerRule = 3 * MaxWindows;

    private readonly List<Reason> _rejections = [];

    public RewriteContext(LogicalPlan plan, IRewriteDialect dialect)
    {
        (Plan, Dialect, WindowAnalyzer) = (plan, dialect, new(plan, dialect.GetKind));
        PeriodResolver resolver = new(scan => scan.TemporalIndexes);
        Windows = [.. plan.Relations.SelectMany(resolver.Resolve).SelectMany(FindWindows).Take(MaxWindows)];
        foreach (PeriodSource source in resolver.IncompleteSources.Where(
            source => source.Relation.Block.GetFilters(source.Relation).Any()))
        {
            ColumnDefinition bound = source.GetName(source.Period.Start) is null
                ? source.Period.Start
                : source.Period.End;
            Reject(
                ReasonCode.UnsupportedShape,
                $"\"{source.Relation.Name}\" does not return column \"{bound.Source}\" unchanged");
        }
    }

    public LogicalPlan Plan { get; }

    public IRewriteDialect Dialect { get; }

    public WindowAnalyzer WindowAnalyzer { get; }

    /// <summary>The constant and the correlated windows on temporal indexes.</summary>
    public IReadOnlyList<TimeWindow> Windows { get; }

    /// <summary>Why rules did not apply.</summary>
    public IReadOnlyList<Reason> Rejections => _rejections;

    /// <summary>The rewrites of the rules that have already been matched.</summary>
    public List<Rewrite> Rewrites { get; } = [];

    /// <summary>Matches each of a dialect's rules in turn.</summary>
    public static RewriteContext MatchRules(LogicalPlan plan, IRewriteDialect dialect)
    {
        RewriteContext context = new(plan, dialect);
        foreach (IRewriteRule rule in dialect.Rules)
        {
            context.Rewrites.AddRange(
                [.. rule.Match(context).Take(MaxRewritesPerRule)
                    .Select(each => each with { Rule = rule.GetType().Name })]);
        }

        return context;
    }

    /// <summary>Records why a rule does not apply, and returns false.</summary>
    public bool Reject(ReasonCode code, string message)
    {
        _rejections.Add(new(code, message));
        return false;
    }

    /// <summary>Whether a subquery with the same columns can stand in for a relation.</summary>
    /// <param name="relation">The relation.</param>
    /// <param name="keepsRowType">Whether it is instead a function that returns the table's own row type.</param>
    /// <param name="allowsInserts">Whether the statement may be an INSERT, if it is otherwise a plain read.</param>
    public bool CanReplace(RelationNode relation, bool keepsRowType = false, bool allowsInserts = false)
    {
        (QueryBlock block, TableReference reference) = (relation.Block, relation.Reference);
        if (!Plan.IsReadOnly && !(allowsInserts && Plan.IsPlainInsert))
        {
            return RejectSideEffects();
        }

        // A subquery has no system columns or row type, and its name cannot be qualified by a schema.
        bool NeedsTable(ColumnUse use) => use.Relation == relation
            ? use.Node.Qualifier.Length > 1 || (use.Node.Kind == NodeKind.Star
                ? !keepsRowType && !block.Syntax.Outputs.Exists(output => output.Value == use.Node)
                    && block.Grouping?.Aggregates
                        .Any(call => call.Text == "count" && call.Children.Contains(use.Node)) != true
                : relation.GetOrdinal(use.Node.Text) < 0)
            : !keepsRowType && use is { Relation: null, Node.Qualifier: [] } && use.Node.Text == relation.Name;
        string? obstacle = relation.UnsupportedReason
            ?? (reference is { IsOnly: true } or { ColumnNames.Length: > 0 } ? "it has ONLY or column aliases"
                : block.Source.Statement.NamesSystemColumn || block.Source.Uses.Any(NeedsTable)
                    ? "the statement uses a system column or its whole row"
                : DependsOnPrimaryKey(relation) ? "GROUP BY relies on its primary key"
                : null);
        return obstacle is null
            || Reject(ReasonCode.UnsupportedShape, $"\"{relation.Name}\" cannot be probed: {obstacle}");
    }

    /// <summary>Whether a block can be edited: it is the command's own, or its views can be inlined.</summary>
    public bool CanEdit(QueryBlock block)
    {
        for (SqlSource source = block.Source; source.Mention is { } mention; source = mention.Source)
        {
            if (GetInliningObstacle(source, mention) is { } obstacle)
            {
                return Reject(ReasonCode.ProtectedView, $"view \"{mention.View.Name}\" cannot be inlined: {obstacle}");
            }
        }

        return block.Source.Mention is null || Plan.IsReadOnly || RejectSideEffects();
    }

    /// <summary>Records that a source has no window, naming the function that prevented one if there is any.</summary>
    public void RejectMissingWindow(PeriodSource source)
    {
        CallSyntax? call = source.Relation.Block.GetFilters(source.Relation)
            .SelectMany(filter => filter.Conjuncts())
            .Where(conjunct => conjunct.Any(source.IsBound))
            .SelectMany(conjunct => conjunct.SelfAndDescendants())
            .Select(node => node.Call)
            .FirstOrDefault(call => call is not null && GetUnstableFunctions().Contains(new(call.Schema, call.Name)));
        _ = call is not null
            ? Reject(ReasonCode.UnstableFunction, $"function \"{call.Name}\" in its window is not IMMUTABLE or STABLE")
            : Reject(
                ReasonCode.NoWindow,
                $"no condition that must hold for the rows of \"{source.Reference.Name[^1]}\" limits "
                + $"\"{source.Period.Start.Name}\" and \"{source.Period.End.Name}\" in a way that the index can use");
    }

    private static bool DependsOnPrimaryKey(RelationNode relation)
    {
        SqlSource source = relation.Block.Source;
        if (relation.Block.Grouping is not { } grouping
            || !grouping.Keys.Any(key => source.FindRelation(key) == relation))
        {
            return false;
        }

        bool IsUngrouped(Node node) => (node.Query is not null || !grouping.Aggregates.Contains(node))
            && !grouping.Keys.Any(key => source.AreEquivalent(key, node))
            && (node.Query is not null ? source.GetFreeUses(node.Span).Any(use => IsUngrouped(use.Node))
                : node.Children.Length == 0 ? source.DependsOn(node, relation)
                : node.Children.Any(IsUngrouped));
        return BlockBuilder.GetExpressions(relation.Block).Except([relation.Block.Syntax.Where!]).Any(IsUngrouped);
    }

    private IEnumerable<RelationName> GetUnstableFunctions() =>
        Plan.Functions.Where(function => !Plan.IsStableFunction(function));

    private bool RejectSideEffects() => GetUnstableFunctions().Select(each => each.Name).FirstOrDefault() is { } name
        ? Reject(
            ReasonCode.UnstableFunction,
            $"function \"{name}\" is not IMMUTABLE or STABLE, so the statement may have side effects")
        : Reject(ReasonCode.SideEffects, "it writes or locks rows, so it can only be given an added condition");

    /// <summary>An inlined definition is read with the session's rights and policies, not with its owner's.</summary>
    private string? GetInliningObstacle(SqlSource definition, ViewMention mention)
    {
        RelationNode relation = Plan.Relations.First(each =>
            each.Block.Source == mention.Source && ReferenceEquals(each.Reference, mention.Reference));
        string? protectedName = Plan.Relations
            .Where(each => each.Block.Source == definition
                && each is not (SubqueryNode { IsView: false } or OpaqueNode { IsRecursiveReference: true }))
            .Where(each => each.Reference.Function is null
                && Plan.Catalog.FindRelation(each.Reference.Relation)
                    is not { IsReadable: true, HasRowSecurity: false })
            .Select(each => each.Reference.Name[^1])
            .FirstOrDefault();
        return mention.View.View!.IsSecurityBarrier ? "it is a security barrier"
            : protectedName is not null
                ? $"the role may not read \"{protectedName}\" directly, or that has row security"
            : !Plan.Catalog.IsInstalled ? "TemporalSql is not installed. Run: temporalsql install"
            : Plan.IsReadOnly && !CanReplace(relation) ? _rejections[^1].Message
            : null;
    }

    private IEnumerable<TimeWindow> FindWindows(PeriodSource source)
    {
        IndexedTable table = (IndexedTable)source.Index;
        if ((source.Relation.UnsupportedReason ?? Dialect.GetUnsupportedReason(table, source)) is { } obstacle)
        {
            Reject(ReasonCode.IndexUnavailable, $"table \"{table.Index.Table}\" is not rewritten: {obstacle}");
            return [];
        }

        TimeWindow?[] windows =
            [WindowAnalyzer.FindWindow(source, isCorrelated: false),
             WindowAnalyzer.FindWindow(source, isCorrelated: true)];
        if (windows is [null, null])
        {
            RejectMissingWindow(source);
        }

        return windows.OfType<TimeWindow>();
    }
}
