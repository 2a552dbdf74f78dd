using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>The items of FROM that an expression can reference, and those of the enclosing queries.</summary>
internal sealed record NameScope(IReadOnlyList<RelationNode> Relations, NameScope? Outer)
{
    /// <summary>The relation that a column reference or a qualified star means; null if that is not certain.</summary>
    public RelationNode? Resolve(Node column) => column.Qualifier.Length > 0
        ? Relations.FirstOrDefault(relation => relation.Reference.Owns(column)) ?? Outer?.Resolve(column)
        : Relations.Where(relation => relation.GetOrdinal(column.Text) >= 0).ToArray() switch
        {
            [RelationNode only] => only,

            // USING has merged the columns. The result is the left input's unless the join can replace that by NULLs.
            [RelationNode first, ..] => first.Block.Joins.Any() && !first.Block.IsNullable(first) ? first : null,
            _ when Relations.Any(relation => relation.HasUnknownColumns || relation.ColumnNames.Contains(null)) => null,
            _ => Outer?.Resolve(column),
        };
}
