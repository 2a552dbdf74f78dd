using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Serves a scan's window from its temporal index: by a probe that stands in for the table, or by an added condition.
/// Each keeps every row of the window once, and the statement's own condition still decides.
/// </summary>
internal sealed class ImpliedPredicateRule : IRewriteRule
{
    public IEnumerable<Rewrite> Match(RewriteContext context) =>
        context.Windows.Where(window => context.CanEdit(window.Source.Relation.Block)).SelectMany(window =>
            MatchWindow(context, window).Select(rewrite =>
                rewrite with { Window = window, Index = window.Table.Name }));

    private static IEnumerable<Rewrite> MatchWindow(RewriteContext context, TimeWindow window)
    {
        RelationNode relation = window.Source.Relation;
        bool canProbe = !window.IsCorrelated && ProbeSql.CanProbe(window);
        if (canProbe && WriteFunctionProbe(context.Plan, window) is { } call
            && context.CanReplace(relation, keepsRowType: true))
        {
            yield return new(relation, RewriteKind.FunctionProbe, "kept probe", editor =>
                editor[relation].Replace(relation.Reference.Span, $" {call} {relation.Handle} "));
        }

        if (canProbe && context.CanReplace(relation, allowsInserts: !context.Plan.MayJoin))
        {
            KeyEquality[] keys =
                [.. ProbeSql.FindPartitionKeys(context.Plan, window.Source).Where(key => key.Dependencies.Count == 0)];
            yield return new(relation, RewriteKind.Probe, "probe", editor =>
                editor.ReplaceRelation(relation, JoinOrder.Any, () => ProbeSql.Write(window, keys, isRepeated: false)));
        }

        // The server combines a correlated condition with other B-trees or ignores it, so a probe is always preferred.
        bool isProbed = window.IsCorrelated && context.Rewrites.Exists(rewrite => rewrite.Window == window);
        if (!isProbed && new ConditionSql(window) is { IsWritable: true } condition)
        {
            yield return new(relation, RewriteKind.Condition, "condition", editor => condition.Apply(editor[relation]))
            {
                Check = condition.WriteCheck(),
            };
        }
    }

    /// <summary>
    /// A call of the index's <c>_kept_probe</c>, for a plain SELECT on its table. No other function can be called in
    /// its place: each argument has exactly the declared type, and the first fails once the index is gone or rebuilt.
    /// </summary>
    private static string? WriteFunctionProbe(LogicalPlan plan, TimeWindow window)
    {
        PostgresTable table = (PostgresTable)window.Source.Index;
        if (table.KeptProbeGuard is null || window.MissesReversed || plan.Source.Statement.Functions.Count > 0
            || plan.Blocks is not [{ IsPlainSelect: true }])
        {
            return null;
        }

        IndexDefinition index = table.Index;
        (string from, string to) = LimitSql.WriteLimits(window);
        string type = Sql.ArgumentType(index.Start);
        string isCurrent = Sql.Require($"{Sql.Is(window.Source.Reference, index)} and {table.KeptProbeGuard}");
        string[] arguments =
        [
            FormattableString.Invariant($"case when {isCurrent} then {index.TableId}::pg_catalog.regclass end"),
            $"{Sql.Literal(index.Start.Name)}::pg_catalog.name",
            $"{Sql.Literal(index.End.Name)}::pg_catalog.name",
            $"({from})::{type}",
            $"({to})::{type}",
        ];
        return $"{Sql.Generated(index, "_kept_probe")}({string.Join(", ", arguments)})";
    }
}
