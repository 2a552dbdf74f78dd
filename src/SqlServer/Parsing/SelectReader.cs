using Microsoft.SqlServer.TransactSql.ScriptDom;
using TemporalSql.Relational.Syntax;
using Source = Microsoft.SqlServer.TransactSql.ScriptDom.TableReference;
using TableReference = TemporalSql.Relational.Syntax.TableReference;

namespace TemporalSql.SqlServer.Parsing;

/// <summary>Converts ScriptDom's queries into blocks, and adds each to its statement.</summary>
internal sealed class SelectReader
{
    private readonly ParsedStatement _statement;
    private readonly ExpressionReader _expressions;

    private SelectReader(ParsedStatement statement) => (_statement, _expressions) = (statement, new(ReadQuery));

    /// <summary>Returns why the statement must run as written; null if its blocks were added.</summary>
    public static string? Read(SelectStatement select, ParsedStatement statement)
    {
        if (select.All<TSqlFragment>().Exists(part => part is NextValueForExpression or SelectSetVariable))
        {
            return "it draws from a sequence or sets a variable";
        }

        if (select.All<GlobalVariableExpression>().Exists(
            variable => variable.Name.ToLowerInvariant() is "@@rowcount" or "@@error"))
        {
            return "it asks about the statement before it";
        }

        SelectReader reader = new(statement);
        SelectBlock root = reader.ReadQuery(select.QueryExpression);
        foreach (CommonTableExpression table in select.WithCtesAndXmlNamespaces?.CommonTableExpressions ?? [])
        {
            SelectBlock query = reader.ReadQuery(table.QueryExpression);
            root.CommonTables.Add(new(table.ExpressionName.Value, GetNames(table.Columns), query, IsRecursive: true));
        }

        statement.Roots.Add(root);
        return null;
    }

    private static string[] GetNames(IEnumerable<Identifier> names) => [.. names.Select(name => name.Value)];

    private SelectBlock ReadQuery(QueryExpression query)
    {
        SelectBlock block = query switch
        {
            QueryParenthesisExpression inner => ReadQuery(inner.QueryExpression),
            BinaryQueryExpression both =>
                new() { Branches = { ReadQuery(both.FirstQueryExpression), ReadQuery(both.SecondQueryExpression) } },
            _ => ReadSelect((QuerySpecification)query),
        };
        block.Limit ??= _expressions.ReadOptional(query.OffsetClause?.FetchExpression);
        block.Offset ??= _expressions.ReadOptional(query.OffsetClause?.OffsetExpression);
        block.HasOpaqueClause |= query.ForClause is not null;

        // NULL sorts as the least value.
        block.Order.AddRange(query.OrderByClause?.OrderByElements.Select(key => new SortKey(
            _expressions.Read(key.Expression),
            Descending: key.SortOrder == SortOrder.Descending,
            NullsFirst: key.SortOrder != SortOrder.Descending)) ?? []);
        return block;
    }

    private SelectBlock ReadSelect(QuerySpecification query)
    {
        SelectBlock block = new()
        {
            Where = _expressions.ReadOptional(query.WhereClause?.SearchCondition),
            GroupBy = [.. query.GroupByClause?.GroupingSpecifications.Select(key =>
                _expressions.Read(key is ExpressionGroupingSpecification plain ? plain.Expression : key)) ?? []],
            Having = _expressions.ReadOptional(query.HavingClause?.SearchCondition),
            IsDistinct = query.UniqueRowFilter == UniqueRowFilter.Distinct,
            Limit = _expressions.ReadOptional(query.TopRowFilter?.Expression),
            HasTies = query.TopRowFilter?.WithTies == true,
            HasOpaqueClause = query.WindowClause is not null || query.TopRowFilter?.Percent == true,
        };
        _statement.Blocks.Add(block);
        block.Outputs.AddRange(query.SelectElements.Select(element => element is SelectScalarExpression output
            ? (_expressions.Read(output.Expression), output.ColumnName?.Value)
            : (new Node(NodeKind.Star, "*", element.GetSpan())
            {
                Qualifier = GetNames((element as SelectStarExpression)?.Qualifier?.Identifiers ?? []),
            }, null)));

        bool hasStar = query.SelectElements.Any(element => element is SelectStarExpression)
            || query.All<FunctionCall>()
                .Exists(call => ExpressionReader.GetName(call) is "checksum" or "binary_checksum");
        block.From = query.FromClause?.TableReferences.Select(source => ReadFromItem(source, hasStar))
            .Aggregate((left, right) =>
                new JoinClause(JoinKind.Inner, left, right) { IsComma = true, Span = left.Span.Start..right.Span.End });
        return block;
    }

    private FromItem ReadFromItem(Source source, bool hasStar, bool isLateral = false)
    {
        if (source is JoinParenthesisTableReference parenthesised)
        {
            return ReadFromItem(parenthesised.Join, hasStar, isLateral);
        }

        if (source is not JoinTableReference join)
        {
            FromItem item =
                source is NamedTableReference table ? ReadNamed(table, hasStar) : ReadDerived(source, isLateral);
            return item with { Span = source.GetSpan() };
        }

        JoinKind kind = join switch
        {
            QualifiedJoin { QualifiedJoinType: QualifiedJoinType.LeftOuter }
                or UnqualifiedJoin { UnqualifiedJoinType: UnqualifiedJoinType.OuterApply } => JoinKind.Left,
            QualifiedJoin { QualifiedJoinType: QualifiedJoinType.RightOuter } => JoinKind.Right,
            QualifiedJoin { QualifiedJoinType: QualifiedJoinType.FullOuter } => JoinKind.Full,
            _ => JoinKind.Inner,
        };
        bool isApply = join is UnqualifiedJoin { UnqualifiedJoinType: not UnqualifiedJoinType.CrossJoin };
        return new JoinClause(
            kind,
            ReadFromItem(join.FirstTableReference, hasStar),
            ReadFromItem(join.SecondTableReference, hasStar, isApply))
        {
            Condition = _expressions.ReadOptional((join as QualifiedJoin)?.SearchCondition),
            Span = join.GetSpan(),
        };
    }

    /// <summary>A derived table, or any other source, which is kept as an opaque expression.</summary>
    private TableReference ReadDerived(Source source, bool isLateral)
    {
        Identifier? alias = (source as TableReferenceWithAlias)?.Alias;
        SelectBlock? subquery = source is QueryDerivedTable derived ? ReadQuery(derived.QueryExpression) : null;
        return new([alias?.Value ?? ""], source.GetSpan(), alias?.Value, alias?.GetSpan() ?? source.GetSpan())
        {
            Subquery = subquery,
            Function = subquery is null ? _expressions.Read(source) : null,
            IsLateral = isLateral,
            ColumnNames = GetNames((source as TableReferenceWithAliasAndColumns)?.Columns ?? []),
        };
    }

    private TableReference ReadNamed(NamedTableReference table, bool hasStar)
    {
        TemporalClause? clause = table.TemporalClause;
        string? test = clause?.TemporalClauseType switch
        {
            TemporalClauseType.AsOf or TemporalClauseType.Between => "<=",
            TemporalClauseType.FromTo => "<",
            _ => null,
        };
        ScalarExpression? last = clause?.EndTime ?? clause?.StartTime;
        Range span = table.SchemaObject.GetSpan();
        bool hasHint = table.TableHints.Count > 0 || table.TableSampleClause is not null;
        return new(GetNames(table.SchemaObject.Identifiers), span, table.Alias?.Value, table.Alias?.GetSpan() ?? span)
        {
            SystemTime = test is null ? null : new Node(
                NodeKind.Other, test, span.Start..last!.GetSpan().End,
                _expressions.Read(clause!.StartTime), _expressions.Read(last!)),
            UnsupportedReason = hasHint ? "it has a table hint or is sampled"
                : clause is not null && test is null ? "only AS OF, FROM and BETWEEN are served of FOR SYSTEM_TIME"
                : clause is not null && hasStar
                    ? "* under FOR SYSTEM_TIME depends on which columns are hidden. Name the columns"
                : null,
        };
    }
}
