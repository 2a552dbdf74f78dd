using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Adds a window as a condition on the table's own GiST or SP-GiST range index, in built-in functions alone. A row of
/// the window overlaps it as a range, only touches it at an excluded bound, or is an empty range, and the condition has
/// an arm for each case that can occur. The index admits no reversed row. The statement's own condition still decides.
/// </summary>
internal sealed class RangeIndexRule : IRewriteRule
{
    public IEnumerable<Rewrite> Match(RewriteContext context)
    {
        PeriodResolver resolver =
            new(scan => scan.Table.IsRowSecurityActive ? [] : RangeKey.FindAll(scan, context.Dialect.GetKind));
        return context.Plan.Relations.SelectMany(resolver.Resolve).SelectMany(source => MatchSource(context, source));
    }

    private static IEnumerable<Rewrite> MatchSource(RewriteContext context, PeriodSource source)
    {
        (RelationNode relation, RangeKey key) = (source.Relation, (RangeKey)source.Index);
        if (relation.UnsupportedReason is not null || context.WindowAnalyzer.FindBestWindow(source) is not { } window)
        {
            context.RejectMissingWindow(source);
            yield break;
        }

        // A statement that uses the range operators is served without help.
        bool usesRanges = new[] { window.From, window.To }
            .Any(limit => limit?.GetSubtree().Any(part => part is ComparisonLimit { RangeType: not null }) == true);
        if (usesRanges || !ImpliesPredicate(context, source, key) || !context.CanEdit(relation.Block))
        {
            yield break;
        }

        string condition = WriteCondition(window, key);
        Rewrite? probe = window.IsCorrelated ? IndexJoinRule.CreateLateralFilter(context, window, condition) : null;
        Rewrite rewrite = probe ?? new(relation, RewriteKind.Condition, "condition", editor =>
            editor[relation].AddConjunct(window.Condition, condition));
        yield return rewrite with { Index = key.Index.Name };
    }

    private static string WriteCondition(TimeWindow window, RangeKey key)
    {
        (string range, string limits) = (key.Write(window.Source), WriteWindow(window, key));
        bool includesStart = key.Bounds is "" or "[)" or "[]", includesEnd = key.Bounds is "[]" or "(]";
        bool canTouch = key.Bounds is null || key.EndDefault is not null
            || !(includesStart || IsStrict(window.To, isStart: true))
            || !(includesEnd || IsStrict(window.From, isStart: false));
        IEnumerable<string?> arms =
        [
            $"{range} && {limits}",
            canTouch ? $"{range} -|- {limits}" : null,
            key.Bounds is null or "[]" ? null : $"{range} = 'empty'",
        ];
        string indexName = Identifier.Qualify(key.Index.Name.Schema, key.Index.Name.Name);
        return $"{Guards.RequireWindow(window, window.Source.Relation.Handle, indexName)} "
            + $"and ({string.Join(" or ", arms.OfType<string>())})";
    }

    /// <summary>
    /// A closed range between the limits. If they are in reverse order, the window's rows contain both. The type's
    /// extreme values become unbounded, since a discrete range cannot include its greatest value. If both limits are
    /// NULL, no row passes, and the range starts at the greatest value.
    /// </summary>
    private static string WriteWindow(TimeWindow window, RangeKey key)
    {
        (string from, string to) = LimitSql.WriteLimits(window);
        (string min, string max) = key.ElementType switch
        {
            "integer" => ($"'{int.MinValue:D}'", $"'{int.MaxValue:D}'"),
            "bigint" => ($"'{long.MinValue:D}'", $"'{long.MaxValue:D}'"),
            _ => ("'-infinity'", key.ElementType == "numeric" ? "'NaN'" : "'infinity'"),
        };
        return $"pg_catalog.{key.RangeType}("
            + $"nullif(greatest(least({from}, {to}, {max}), {min}), {min})::{key.ElementType}, "
            + $"nullif(least(greatest(coalesce(greatest({from}, {to}), {max}), {min}), {max}), {max})"
            + $"::{key.ElementType}, '[]')";
    }

    /// <summary>Whether no row of the window has a bound equal to the limit.</summary>
    private static bool IsStrict(Limit? limit, bool isStart) => limit?.GetSubtree().All(part => part switch
    {
        // A fractional limit is rounded down, after which a whole-number start can equal it.
        ComparisonLimit compared => compared.IsStrict && compared.Term.IsStart == isStart
            && (!isStart || compared.Term.Kind is ValueKind.TimestampTz or ValueKind.Decimal),
        _ => part is not OverlapsLimit,
    }) != false;

    /// <summary>
    /// Whether the statement has each conjunct of a partial index's predicate, apart from casts of literals.
    /// </summary>
    private static bool ImpliesPredicate(RewriteContext context, PeriodSource source, RangeKey key)
    {
        static Node Unwrap(Node node) =>
            node is { Kind: NodeKind.Cast, Text: "text" }
                or { Kind: NodeKind.Cast, Children: [{ Kind: NodeKind.String }] }
                ? Unwrap(node[0])
                : node;
        static bool IsSame(Node left, Node right) => (Unwrap(left), Unwrap(right)) is var (a, b)
            && a.Kind == b.Kind && a.Text == b.Text && a.Children.Length == b.Children.Length
            && a.Children.Zip(b.Children).All(pair => IsSame(pair.First, pair.Second));

        RelationNode relation = source.Relation;
        Node[] conjuncts = [.. relation.Block.GetFilterConjuncts(relation)
            .Where(conjunct => relation.Block.Source.GetDependencies(conjunct)?.Count == 1)];
        return key.Index.Predicate is not { } text
            || (source.IsDirect && RangeKey.ParseExpression(text) is { } predicate
                && predicate.Conjuncts().All(required => conjuncts.Any(conjunct => IsSame(required, conjunct))))
            || context.Reject(
                ReasonCode.UnsupportedShape,
                $"index \"{key.Index.Name.Name}\" is partial, and the statement lacks its condition {text}");
    }
}
