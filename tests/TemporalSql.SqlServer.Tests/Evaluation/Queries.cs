using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Evaluation;

/// <summary>Evaluates a SELECT by nested loops over all rows. Hints mean nothing here.</summary>
public sealed class Queries
{
    private readonly Func<string, object?[]?, Relation> _resolve;
    private readonly Dictionary<QuerySpecification, bool> _aggregates = [];

    /// <param name="resolve">
    /// Gives the rows of a table or view by its last name, or with arguments of a function.
    /// </param>
    public Queries(Func<string, object?[]?, Relation> resolve) =>
        (_resolve, Expressions) = (resolve, new Expressions(Run));

    public Expressions Expressions { get; }

    /// <summary>Rows of an indexed view that met a join's ON, which is the range that a seek would read.</summary>
    public long EntriesRead { get; set; }

    public Relation Run(SelectStatement select, Scope scope)
    {
        scope = scope with { Tables = new(scope.Tables) };
        foreach (CommonTableExpression common in select.WithCtesAndXmlNamespaces?.CommonTableExpressions ?? [])
        {
            scope.Tables[common.ExpressionName.Value] = Run(common.QueryExpression, scope);
        }

        return Run(select.QueryExpression, scope);
    }

    public Relation Run(QueryExpression query, Scope scope)
    {
        if (query is BinaryQueryExpression { BinaryQueryExpressionType: var operation } set)
        {
            (Relation a, Relation b) = (Run(set.FirstQueryExpression, scope), Run(set.SecondQueryExpression, scope));
            return new(a.Rows.Count > 0 || a.Columns.Length > 0 ? a.Columns : b.Columns, (operation, set.All) switch
            {
                (BinaryQueryExpressionType.Union, true) => [.. a.Rows, .. b.Rows],
                (BinaryQueryExpressionType.Except, false) =>
                    [.. a.Rows.ExceptBy(b.Rows.Select(Values.Identity), Values.Identity)],
                _ => throw new NotSupportedException($"{operation}"),
            });
        }

        QuerySpecification select = (QuerySpecification)query;
        List<Scope> rows = Rows(select, scope);
        if (select.SelectElements is [SelectStarExpression])
        {
            return new(rows.FirstOrDefault()?.Columns ?? [], [.. rows.Select(row => row.Row)]);
        }

        SelectScalarExpression[] outputs = [.. select.SelectElements.Cast<SelectScalarExpression>()];
        return new(
            Array.ConvertAll(outputs, NameOf),
            [.. rows.Select(row => Array.ConvertAll(outputs, output => Expressions.Value(output.Expression, row)))]);
    }

    /// <summary>The rows that a SELECT's outputs are evaluated on.</summary>
    public List<Scope> Rows(QuerySpecification select, Scope scope)
    {
        List<Scope> found = [.. (select.FromClause is null
            ? [scope]
            : From(select.FromClause.TableReferences.Single(), scope))
            .Where(row => Expressions.Test(select.WhereClause?.SearchCondition, row) == true)];
        string GroupOf(Scope row) => Values.Identity(select.GroupByClause.GroupingSpecifications
            .Select(key => Expressions.Value(((ExpressionGroupingSpecification)key).Expression, row)));

        List<Scope> rows = select.GroupByClause is not null
            ? [.. found.GroupBy(GroupOf).Select(group => group.First() with { Peers = [.. group] })]
            : Aggregates(select) ? [scope with { Peers = found }] : found.ConvertAll(row => row with { Peers = found });
        rows = select.OrderByClause is null ? rows : Expressions.Sort(rows, select.OrderByClause);
        return Expressions.Value(select.TopRowFilter?.Expression, scope) is Number top
            ? [.. rows.Take(int.CreateSaturating(top.Value))]
            : rows;
    }

    private static string NameOf(SelectScalarExpression output) => output.ColumnName?.Value
        ?? (output.Expression as ColumnReferenceExpression)?.MultiPartIdentifier.Identifiers[^1].Value
        ?? "";

    private bool Aggregates(QuerySpecification select)
    {
        static bool Within(ScalarExpression part) => part is FunctionCall call
            && (call.FunctionName.Value.ToLowerInvariant()
                    is "count" or "count_big" or "min" or "max" or "sum" or "string_agg"
                || call.Parameters.Any(Within));
        return _aggregates.TryGetValue(select, out bool known)
            ? known
            : _aggregates[select] =
                select.SelectElements.OfType<SelectScalarExpression>().Any(output => Within(output.Expression));
    }

    private IEnumerable<Scope> From(TableReference source, Scope scope)
    {
        if (source is UnqualifiedJoin apply
            && apply.UnqualifiedJoinType is UnqualifiedJoinType.CrossApply or UnqualifiedJoinType.CrossJoin)
        {
            return From(apply.FirstTableReference, scope).SelectMany(row => From(apply.SecondTableReference, row));
        }

        if (source is not QualifiedJoin join
            || join.QualifiedJoinType is not (QualifiedJoinType.Inner or QualifiedJoinType.LeftOuter))
        {
            (string alias, Relation table) = Table(source, scope);
            return table.Rows.Select(row => scope.With(alias, table.Columns, row));
        }

        (string name, Relation right) = Table(join.SecondTableReference, scope);
        return From(join.FirstTableReference, scope).SelectMany(left =>
        {
            Scope[] matches = [.. right.Rows.Select(row => left.With(name, right.Columns, row))
                .Where(row => Expressions.Test(join.SearchCondition, row) == true)];
            EntriesRead += right.IsIndexedView ? matches.Length : 0;
            return matches.Length > 0 || join.QualifiedJoinType == QualifiedJoinType.Inner
                ? matches
                : [left.With(name, right.Columns, new object?[right.Columns.Length])];
        });
    }

    private (string Alias, Relation Rows) Table(TableReference source, Scope scope)
    {
        object?[] Evaluate(IEnumerable<ScalarExpression> values) =>
            [.. values.Select(value => Expressions.Value(value, scope))];
        (string? name, Relation table) = source switch
        {
            NamedTableReference { TemporalClause: null, SchemaObject.BaseIdentifier.Value: var known } =>
                (known, scope.Tables.GetValueOrDefault(known) ?? _resolve(known, null)),
            VariableTableReference variable => (null, scope.Tables[variable.Variable.Name]),
            SchemaObjectFunctionTableReference call =>
                (null, _resolve(call.SchemaObject.BaseIdentifier.Value, Evaluate(call.Parameters))),
            GlobalFunctionTableReference { Name.Value: "string_split" } split
                when Evaluate(split.Parameters) is [string text, string separator] =>
                (null, new Relation(["value"], [.. text.Split(separator).Select(part => new object?[] { part })])),
            InlineDerivedTable list =>
                (null, new Relation([], [.. list.RowValues.Select(row => Evaluate(row.ColumnValues))])),
            QueryDerivedTable derived => ((string?)null, Run(derived.QueryExpression, scope)),
            _ => throw new NotSupportedException(source.GetType().Name),
        };
        return (((TableReferenceWithAlias)source).Alias?.Value ?? name!,
            source is TableReferenceWithAliasAndColumns { Columns.Count: > 0 } renamed
                ? table with { Columns = [.. renamed.Columns.Select(column => column.Value)] }
                : table);
    }
}
