using System.Data.Common;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Rewriting;

/// <summary>What differs between databases in binding and rewriting a statement.</summary>
internal interface IRewriteDialect
{
    /// <summary>The rules, in order of precedence where two match one relation.</summary>
    IReadOnlyList<IRewriteRule> Rules { get; }

    /// <summary>Maps the name of a type in a statement to its kind.</summary>
    ValueKind GetKind(string typeName);

    /// <summary>An item of FROM that stands for a view, given the edited text of its definition.</summary>
    string InlineView(ViewMention mention, string definition);

    /// <summary>
    /// A query for the rows of <paramref name="query"/> that fails if a function has become volatile.
    /// </summary>
    string RequireStableFunctions(LogicalPlan plan, string query) => query;

    /// <summary>Why <paramref name="source"/> is not rewritten with a temporal index; null if it may be.</summary>
    string? GetUnsupportedReason(IndexedTable table, PeriodSource source);

    /// <summary>A SELECT on the window's table alone, from the side tables; null if they cannot answer it.</summary>
    (string Text, DbParameter[] Parameters)? WriteSideTableQuery(
        TimeWindow window, BoundSelect select, DbParameterCollection parameters) => null;
}
