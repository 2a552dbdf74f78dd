using System.Collections.Immutable;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Rewriting;

/// <summary>Compatible rewrites that together make one alternative text of a command. Thread-safe.</summary>
internal sealed class RewriteSet
{
    // Each alternative costs a few trial runs.
    private const int MaxAlternatives = 6;

    private readonly Lazy<RewrittenStatement[]?> _statements;

    private RewriteSet(LogicalPlan plan, IRewriteDialect dialect, ImmutableList<Rewrite> rewrites)
    {
        Rewrites = rewrites;
        _statements = new(() => new StatementEditor(plan, dialect).Render(rewrites)
            ?.Select((text, part) => new RewrittenStatement(0, text, GetChecks(plan, part))).ToArray());
    }

    /// <summary>The rewrites, of which the first gives the set its name.</summary>
    public IReadOnlyList<Rewrite> Rewrites { get; }

    /// <summary>Null if the text would be too long.</summary>
    public RewrittenStatement[]? Statements => _statements.Value;

    /// <summary>
    /// Builds a set around each rewrite that no earlier set has. The others join it if they can: first those of the
    /// same form, then in the rules' order. Conditions can mislead the server, so a set is offered with and without
    /// them.
    /// </summary>
    public static RewriteSet[] CreateAlternatives(
        LogicalPlan plan, IRewriteDialect dialect, IReadOnlyList<Rewrite> rewrites)
    {
        static ImmutableList<Rewrite> Extend(ImmutableList<Rewrite> set, IEnumerable<Rewrite> candidates) =>
            candidates.Aggregate(
                set, (members, next) => members.Exists(next.ConflictsWith) ? members : members.Add(next));

        Rewrite[] conditions = [.. rewrites.Where(rewrite => rewrite.Kind == RewriteKind.Condition)];
        List<ImmutableList<Rewrite>> sets = [], withConditions = [];
        foreach (Rewrite first in rewrites.Where(rewrite => !sets.Exists(set => set.Contains(rewrite))))
        {
            ImmutableList<Rewrite> set = Extend([first], rewrites
                .Where(other => other.Kind == first.Kind)
                .OrderBy(other => (other.Rule, other.Form) != (first.Rule, first.Form)));
            sets.Add(set);
            if (first.Kind == RewriteKind.Restructure
                && Extend(set, conditions.Where(each => each.Window?.IsCorrelated != true)) is var extended
                && extended != set)
            {
                withConditions.Add(extended);
            }
        }

        // The set that only adds conditions is kept in any case, since it is the only one that a write can use.
        IEnumerable<ImmutableList<Rewrite>> kept = sets.Concat(withConditions)
            .Where((set, index) => index < MaxAlternatives || set[0] == conditions.FirstOrDefault());
        return [.. kept.Select(set => new RewriteSet(plan, dialect, set))];
    }

    private string[]? GetChecks(LogicalPlan plan, int part)
    {
        Range span = plan.Source.Statement.Parts[part];
        string?[] checks = [.. Rewrites
            .Where(each => each.Relation.Block.Source != plan.Source || span.Contains(each.Relation.Reference.Span))
            .Select(each => each.Relation.Block.Source == plan.Source ? each.Check : null)];
        return checks.Contains(null) ? null : [.. checks.OfType<string>()];
    }
}
