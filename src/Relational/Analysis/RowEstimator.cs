namespace TemporalSql.Relational.Analysis;

/// <summary>Rough row counts, which decide only the order in which rewrites are tried.</summary>
internal static class RowEstimator
{
    // The share of rows that a condition on one relation is assumed to keep. Chosen, not measured.
    private const double ConjunctSelectivity = 0.1;

    /// <summary>The rows of a relation that pass the conditions on it alone; 0 if its size is unknown.</summary>
    public static double EstimateFilteredRows(LogicalPlan plan, RelationNode relation)
    {
        int conjunctCount = relation.Block.GetFilterConjuncts(relation)
            .Count(conjunct => relation.Block.Source.GetDependencies(conjunct)?.Count == 1);

        // An enclosing query is likely to filter on the first column that a view or subquery returns.
        bool isSubquery = plan.Relations.OfType<SubqueryNode>().Any(subquery => subquery.Query == relation.Block);
        conjunctCount += isSubquery && relation.Block.Columns?[0].Origin?.Relation == relation ? 1 : 0;
        return ((relation as ScanNode)?.Table.RowCount ?? 0) * Math.Pow(ConjunctSelectivity, conjunctCount);
    }
}
