using System.Data.Common;
using Microsoft.Data.SqlClient;
using TemporalSql.Core;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.Rewriting;

/// <summary>Turns a query into SQL on the index's generated functions.</summary>
internal sealed class TypedQueryBuilder(DbCommand command, IndexDefinition index)
{
    private readonly List<string> _filters = [];

    public void Write(in TemporalQuery query)
    {
        RowFilters filters = query.Filters ?? RowFilters.None;
        bool at = query.Predicate == TimePredicate.At;
        string window = BindColumnValue(query.From, index.Start)
            + (at ? "" : $", {BindColumnValue(query.To, index.Start)}");
        if (query is { Output: QueryOutput.Count, Predicate: TimePredicate.Overlapping, Filters: null })
        {
            command.CommandText = $"select t.n from {Sql.Generated(index, "_count")}({window}) t";
            return;
        }

        if (query is { Output: QueryOutput.Top, Predicate: not TimePredicate.Related }
            && filters with { Type = null } == RowFilters.None)
        {
            string type = filters.Type is null ? "null" : BindColumnValue(filters.Type, index.Type!);
            string top = $"{Sql.Generated(index, at ? "_top_at" : "_top")}({window}, {type}, {Bind(query.K)})";
            command.CommandText =
                $"select {WireFormat.GetSelectList(index.Key)} from {top} t order by t.temporalsql_rank";
            return;
        }

        AddFilters(filters);
        bool ranked = query.Output is QueryOutput.Top or QueryOutput.TopOverTime;
        _filters.AddRange(ranked ? [$"{GetColumnSql(index.Weight!)} is not null"] : []);
        string source = query.Predicate == TimePredicate.Related
            ? $"{Sql.Generated(index, "_related")}('{Allen.Name(query.Relation)}', {window})"
            : $"{Sql.Generated(index, at ? "_at" : "_overlapping")}({window})";

        string from = $"from {source} t{(_filters.Count == 0 ? "" : " where ")}{string.Join(" and ", _filters)}"
            + (ranked ? $" order by {GetRankOrderSql()}" : "");

        command.CommandText = query.Output switch
        {
            QueryOutput.Count => $"select count_big(*) {from}",
            QueryOutput.Any => $"select convert(bit, iif(exists (select 1 {from}), 1, 0))",
            QueryOutput.Keys => $"select {WireFormat.GetSelectList(index.Key)} {from}",
            QueryOutput.Top => $"select top ({Bind(query.K)}) {WireFormat.GetSelectList(index.Key)} {from}",
            QueryOutput.Rows => $"select * {from}",
            _ => $"select {WireFormat.GetSelectList(index.CachedColumns)} {from}",
        };
    }

    private static string GetColumnSql(ColumnDefinition column) => $"t.{Sql.Quote(column.Name)}";

    private static string GetOrdinalSql(ColumnDefinition column) =>
        WireFormat.GetOrdinalSql(GetColumnSql(column), column.Kind);

    /// <summary>The server refuses a column twice in one ORDER BY.</summary>
    private string GetRankOrderSql() => string.Join(
        ", ",
        index.Key.Where(key => key != index.Weight).Select(GetColumnSql)
            .Prepend($"{GetColumnSql(index.Weight!)} desc"));

    private string Bind(object value)
    {
        SqlParameter parameter = value as SqlParameter ?? new SqlParameter { Value = value };
        parameter.ParameterName = $"@p{command.Parameters.Count}";
        command.Parameters.Add(parameter);
        return parameter.ParameterName;
    }

    private string BindColumnValue(object? value, ColumnDefinition column) =>
        Bind(WireFormat.CreateParameter(value, column));

    private void AddFilters(RowFilters filters)
    {
        foreach ((ColumnDefinition column, object? value) in index.Partition.Zip(filters.Partition ?? []))
        {
            string test = value is null
                ? "is null"
                : $"= {BindColumnValue(column.Handler.TryGetOrdinal(value) ?? value, column)}";
            _filters.Add($"{GetColumnSql(column)} {test}");
        }

        if (filters.Value is var (min, max))
        {
            _filters.Add($"{GetColumnSql(index.Value!)} is not null");
            _filters.AddRange(
                min is null ? [] : [$"{GetColumnSql(index.Value!)} >= {BindColumnValue(min, index.Value!)}"]);
            _filters.AddRange(
                max is null ? [] : [$"{GetColumnSql(index.Value!)} <= {BindColumnValue(max, index.Value!)}"]);
        }

        _filters.AddRange(
            filters.Type is { } type ? [$"{GetColumnSql(index.Type!)} = {BindColumnValue(type, index.Type!)}"] : []);
        if (filters.LatestStart is long latest)
        {
            _filters.Add($"({GetOrdinalSql(index.Start)} <= {Bind(latest)} or {GetColumnSql(index.Start)} is null)");
        }

        if (filters.EarliestEnd is long earliest)
        {
            _filters.Add($"({GetOrdinalSql(index.End)} >= {Bind(earliest)} or {GetColumnSql(index.End)} is null)");
        }

        if (filters.Duration is var (shortest, longest))
        {
            string length = $"convert(decimal(20, 0), {GetOrdinalSql(index.End)}) - {GetOrdinalSql(index.Start)}";
            _filters.Add(longest is long maxDuration
                ? $"{length} between {Bind(shortest)} and {Bind(maxDuration)}"
                : $"({length} >= {Bind(shortest)} "
                    + $"or {GetColumnSql(index.Start)} is null or {GetColumnSql(index.End)} is null)");
        }
    }
}
