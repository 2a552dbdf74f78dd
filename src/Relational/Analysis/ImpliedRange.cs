using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>The window that a condition implies, and how AND and OR combine two.</summary>
/// <param name="From">The earliest end of a row that passes; null if there is no limit.</param>
/// <param name="To">The latest start.</param>
/// <param name="AdmitsNull">Whether a row whose range column is NULL may pass. No B-tree holds those.</param>
internal sealed record ImpliedRange(Limit? From, Limit? To, bool AdmitsNull)
{
    // Each limit is copied into every arm of the condition, and further ones seldom narrow it.
    private const int MaxCombinedLimits = 4;

    public static ImpliedRange Unlimited { get; } = new(null, null, AdmitsNull: true);

    public static ImpliedRange Empty { get; } = new(Limit.NoRow, Limit.NoRow, AdmitsNull: false);

    /// <summary>Whether a limit says more than that some condition that does not depend on the row must hold.</summary>
    public static bool IsSelective(Limit? limit) => limit switch
    {
        null => false,
        ConditionalLimit conditional => IsSelective(conditional.Then),
        AnyOf any => any.Parts.Length == 0 || Array.Exists(any.Parts, IsSelective),
        _ => true,
    };

    public static ImpliedRange AllOf(ImpliedRange[] parts) => Array.Exists(parts, part => part == Empty) ? Empty : new(
        PickTightest(parts.Select(part => part.From)),
        PickTightest(parts.Select(part => part.To)),
        Array.TrueForAll(parts, part => part.AdmitsNull));

    public static ImpliedRange AnyOf(ImpliedRange[] parts)
    {
        ImpliedRange[] possible = Array.FindAll(parts, part => part != Empty);
        return possible.Length == 0 ? Empty : new(
            PickLoosest(Array.ConvertAll(possible, part => part.From)),
            PickLoosest(Array.ConvertAll(possible, part => part.To)),
            Array.Exists(possible, part => part.AdmitsNull));
    }

    private static Limit? PickLoosest(Limit?[] limits) =>
        Array.Exists(limits, limit => limit is null) ? null : limits.Length == 1 ? limits[0] : new AnyOf(limits!);

    private static Limit? PickTightest(IEnumerable<Limit?> limits)
    {
        ILookup<bool, Limit> narrows = limits.OfType<Limit>().ToLookup(IsSelective);
        Limit[] kept = [.. narrows[true]
            .OrderBy(limit => limit is not ComparisonLimit { Term.IsPlain: true })
            .Take(MaxCombinedLimits)];
        if (kept.Length == 0)
        {
            return narrows[false].FirstOrDefault();
        }

        // In "@text <> '' and s < @text::date" the first part keeps the second from failing, and so must in the copy.
        Limit tightest = kept.Length == 1 ? kept[0] : new AllOf(kept);
        HashSet<string> computedFrom =
            [.. tightest.GetCopiedNodes().Where(node => node.Children.Length > 0).SelectMany(GetVariables)];
        return narrows[false].OfType<ConditionalLimit>()
            .Where(guard => GetVariables(guard.Condition).Any(computedFrom.Contains))
            .Take(MaxCombinedLimits)
            .Reverse()
            .Aggregate(tightest, (then, guard) => guard with { Then = then });
    }

    private static IEnumerable<string> GetVariables(Node node) => node.SelfAndDescendants()
        .Where(part => part.Kind is NodeKind.Parameter or NodeKind.Column)
        .Select(part => part.Text);
}
