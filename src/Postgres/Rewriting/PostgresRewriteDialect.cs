using System.Data.Common;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

internal sealed class PostgresRewriteDialect : IRewriteDialect
{
    public static PostgresRewriteDialect Instance { get; } = new();

    public IReadOnlyList<IRewriteRule> Rules { get; } =
    [
        new SweepAggregateRule(),
        new TopPerGroupRule(),
        new IndexJoinRule(),
        new StartLookupRule(),
        new ImpliedPredicateRule(),
        new RangeIndexRule(),
    ];

    public ValueKind GetKind(string typeName) => ConstantEvaluator.GetValueKind(typeName);

    public string? GetUnsupportedReason(IndexedTable table, PeriodSource source) =>
        (table as PostgresTable)?.GetUnsupportedReason(source);

    public (string Text, DbParameter[] Parameters)? WriteSideTableQuery(
        TimeWindow window, BoundSelect select, DbParameterCollection parameters) =>
        (window.Table as PostgresTable)?.SideTables
            ?.For(window.Source.Relation.Block.Source.Statement, window, select, parameters);

    public string RequireStableFunctions(LogicalPlan plan, string query) =>
        plan.Catalog.IsInstalled && plan.Functions.Select(Guards.RequireStable).ToArray() is [_, ..] guards
            ? $"select * from ({query}) temporalsql_guarded where {string.Join(" and ", guards)}"
            : query;

    public string InlineView(ViewMention mention, string definition)
    {
        string alias = Identifier.Quote(mention.Reference.Alias ?? mention.Reference.Name[^1]);
        return $" (select * from ({definition}) temporalsql_view where {Guards.RequireView(mention)}) {alias} ";
    }
}
