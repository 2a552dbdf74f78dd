using System.Data.Common;
using Npgsql;
using TemporalSql.Core;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Takes a SELECT that counts or ranks to the generated functions that a typed call would use. Those are bound to the
/// table and its columns and not to the statement's names, so the text fails unless all is as the catalog was read.
/// </summary>
/// <param name="index">The index.</param>
/// <param name="unchanged">
/// SQL that is true while the table's columns and the index are those of <paramref name="index"/>.
/// </param>
/// <param name="notNull">The columns that are declared NOT NULL.</param>
internal sealed class SideTableSql(IndexDefinition index, string unchanged, IReadOnlyCollection<string> notNull)
{
    public (string Text, DbParameter[] Parameters)? For(
        ParsedStatement statement, TimeWindow window, BoundSelect question, DbParameterCollection given)
    {
        // The functions take a window by the index's bounds, which is one ordinal off the box where those are strict.
        TemporalQuery query = question.Query;
        long margin = index.IncludesEnd ? 0 : 1;
        if (query is not { Predicate: TimePredicate.Overlapping, From: long from, To: long to } || index.IsDense
            || !IsOrdinary(from) || !IsOrdinary(to))
        {
            return null;
        }

        bool counts = question is { Count: not null, Offset: 0, Limit: > 0 } && index.CountsBySummary(query)
            && !question.NotNull.HasFlag(NotNull.Weight);
        bool ranks = query.Output == QueryOutput.Top && index.Key.Count == 1 && index.RanksBySlots(query)
            && !(question.NullWeightsLead && MayBeNull(index.Weight!) && !question.NotNull.HasFlag(NotNull.Weight));
        if (!counts && !ranks)
        {
            return null;
        }

        // The driver takes either names or numbers.
        List<NpgsqlParameter> added = [];
        string Bind(NpgsqlParameter parameter)
        {
            added.Add(parameter);
            bool isNumbered = given.Count > 0 && given[0].ParameterName.Length == 0;
            parameter.ParameterName = isNumbered ? "" : $"temporalsql_{added.Count}";
            return isNumbered ? $"${given.Count + added.Count}" : $"@{parameter.ParameterName}";
        }

        string Bound(long ordinal) => Bind(WireFormat.CreateParameter(ordinal, index.Start.Kind));

        string limits = $"{Bound(from - margin)}, {Bound(to + margin)}";
        string guard = Sql.Require($"{Sql.Is(window.Source.Reference, index)} and {unchanged}");
        if (counts)
        {
            return (Count(question, limits, guard), [.. added]);
        }

        string type = query.Filters?.Type is { } wanted ? Bind(new() { Value = wanted }) : "null::pg_catalog.text";
        string keys = TopKeys(statement.Text, window, limits, type, Bind(new() { Value = (long)query.K }));
        (int start, int end) = (window.Condition.Span.Start.Value, window.Condition.Span.End.Value);
        string text = statement.Text[statement.Parts[0]];
        return ($"{text[..start]}({text[start..end]}) and {guard} and {keys} {text[end..]}", [.. added]);
    }

    private bool IsOrdinary(long ordinal) => index.Start.Kind switch
    {
        ValueKind.Date => Ordinals.FitsDateOnly(ordinal),
        ValueKind.Timestamp or ValueKind.TimestampTz => Ordinals.FitsDateTime(ordinal),
        ValueKind.Time => ordinal is > 0 and < Ordinals.EndOfDay,
        _ => ordinal is > long.MinValue and < long.MaxValue,
    };

    private bool MayBeNull(ColumnDefinition column) => !notNull.Contains(column.Name);

    /// <summary>
    /// The summary counts rows with a NULL bound, which a bare comparison leaves out. They outlast any length.
    /// </summary>
    private string Count(BoundSelect question, string limits, string guard)
    {
        string[] nulls = [.. new[] { (NotNull.Start, Column: index.Start), (NotNull.End, Column: index.End) }
            .Where(bound => question.NotNull.HasFlag(bound.Item1) && MayBeNull(bound.Column))
            .Select(bound => $"{Sql.Column(bound.Column)} is null")];
        string forever =
            Ordinals.CountsMicroseconds(index.Start.Kind) ? "interval '100000 years'" : "9223372036854775807";
        string leftOut = nulls.Length == 0 ? "" : " - (select pg_catalog.count(*) "
            + $"from {Sql.Generated(index, "_lasting")}({limits}, {forever}, null) t "
            + $"where {string.Join(" or ", nulls)})";

        string type = question.Count!.Kind == ValueKind.Int32 ? "int4" : "int8";
        return $"select ({Sql.Generated(index, "_count")}({limits}){leftOut})::pg_catalog.{type} "
            + $"as {Identifier.Quote(question.Count.Name)} where {guard}";
    }

    /// <summary>
    /// The k heaviest rows of the window are the answer if there are that many and all pass the statement's condition.
    /// If not, every row of the window is handed to the statement, which filters and sorts them itself.
    /// </summary>
    private string TopKeys(string text, TimeWindow window, string limits, string type, string k)
    {
        TableReference table = window.Source.Reference;
        string key = Identifier.Quote(index.Key[0].Name), alias = Identifier.Quote(table.Alias ?? table.Name[^1]);
        string top = Sql.Generated(index, "_top"), condition = text[window.Condition.Span];
        return $"""
            {text[table.HandleSpan]}.{key} = any (array(
                with temporalsql_top as materialized (select * from {top}({limits}, {type}, {k}))
                select t.{key} from temporalsql_top t
                union all
                select t.{key} from {Sql.Generated(index, "_overlapping")}({limits}) t
                where (select pg_catalog.count(*) from temporalsql_top {alias} where {condition}) < {k}))
            """;
    }
}
