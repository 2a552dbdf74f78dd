using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.Rewriting;

internal sealed class SqlServerRewriteDialect : IRewriteDialect
{
    public static SqlServerRewriteDialect Instance { get; } = new();

    public IReadOnlyList<IRewriteRule> Rules { get; } = [new ImpliedPredicateRule()];

    public ValueKind GetKind(string typeName) => ConstantEvaluator.GetValueKind(typeName);

    public string? GetUnsupportedReason(IndexedTable table, PeriodSource source) =>
        ((SqlServerTable)table).GetUnsupportedReason(source);

    public string InlineView(ViewMention mention, string definition) =>
        throw new NotSupportedException("The SQL Server catalog has no view definitions, so none can be inlined.");
}
