using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// A condition that sets a column of a relation equal to a value that does not depend on that relation.
/// </summary>
/// <param name="Column">The relation's name for the column.</param>
/// <param name="Value">The value's SQL, in the scope of the condition.</param>
/// <param name="Dependencies">The relations that the value references.</param>
internal sealed record KeyEquality(string Column, string Value, IReadOnlyCollection<RelationNode> Dependencies)
{
    /// <summary>The value's column, if it is nothing more than one.</summary>
    public (RelationNode Relation, string Name)? ValueColumn { get; init; }

    /// <summary>Whether it comes from USING, and so is in no condition's text.</summary>
    public bool IsImplicit { get; init; }

    /// <summary>The equalities among the conditions that filter <paramref name="relation"/>.</summary>
    public static List<KeyEquality> FindAll(LogicalPlan plan, RelationNode relation)
    {
        (QueryBlock block, SqlSource source) = (relation.Block, relation.Block.Source);
        StabilityAnalyzer stability = new(plan);
        IEnumerable<KeyEquality> written =
            from test in block.GetFilterConjuncts(relation).SelectMany(Comparisons.GetOrientations)
            where test.Operator == "=" && source.FindRelation(test.Left) == relation && stability.IsStable(test.Right)
            let dependencies = source.GetDependencies(test.Right)
            where dependencies?.Contains(relation) == false
            select new KeyEquality(test.Left.Text, $"({source[test.Right.Span]})", dependencies!)
            {
                ValueColumn = source.FindRelation(test.Right) is { } other ? (other, test.Right.Text) : null,
            };
        IEnumerable<KeyEquality> merged =
            from step in block.GetJoinsAbove(relation).Take(1)
            where block.GetFilteringJoins(relation).Contains(step.Join)
            from column in step.Join.Clause!.UsingColumns
            let scope = new NameScope(
                [.. (step.IsLeft ? step.Join.Right : step.Join.Left).GetSubtree().OfType<RelationNode>()], null)
            let other = scope.Resolve(new(NodeKind.Column, column, default))
            where other is not null
            select new KeyEquality(column, other.Qualify(column), [other])
            {
                ValueColumn = (other, column),
                IsImplicit = true,
            };
        return [.. written, .. merged];
    }
}
