using TemporalSql.Core;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Provider.Planning;

/// <summary>The index's B-trees and side tables in the database.</summary>
internal sealed class DatabasePath(IndexDefinition index) : IAccessPath
{
    public string Name => index.Layout;

    public AnswerSource Source => AnswerSource.Database;

    public Cost Estimate(in TemporalQuery query, in Cardinality rows) =>
        query.Output is QueryOutput.Keys or QueryOutput.Top or QueryOutput.TopOverTime && index.Key.Count == 0
            ? Cost.Unable(
                $"Table \"{index.Table}\" has no primary key, so it has no keys to return. Ask for rows or a count.")
            : CostModel.EstimateDatabaseCost(index, query, rows);
}
