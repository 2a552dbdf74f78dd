using System.Collections.Immutable;
using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>Writes a query for a superset of each group's first rows, each of them once.</summary>
/// <param name="match">The scan.</param>
/// <param name="index">The B-tree to descend.</param>
/// <param name="keyColumns">Its leading columns that are group keys or have a value.</param>
/// <param name="minEnd">
/// SQL for the least end that the conditions allow, if the order is by the end of a TIDE index.
/// </param>
/// <param name="editor">Copies the statement's expressions.</param>
internal sealed class TopPerGroupSql(
    TopPerGroupMatch match, OrderedIndex index, string[] keyColumns, string? minEnd, SqlEditor editor)
{
    private const string Value = "temporalsql_value", ClassNumber = "temporalsql_class";

    private readonly ScanNode _scan = match.Scan;

    private string Table => $"{_scan.Block.Source[_scan.Reference.NameSpan]} {_scan.Handle}";

    private string OrderColumn => _scan.Qualify(match.OrderColumn);

    /// <summary>The conditions from USING and from an enclosing query, which are in no conjunct's text.</summary>
    private IEnumerable<string> Conditions => match.Conjuncts.Select(editor.Copy)
        .Concat(match.Equalities.Where(equality => equality.IsImplicit).Select(WriteEquality));

    public string Write()
    {
        // A selector's group columns need a value even where the B-tree does not have them.
        string[] columns = [.. keyColumns.Union(match.Top.Selector is null ? [] : match.GroupColumns)];
        string rows = WriteKeys(columns, new([index.Predicate], []));
        if (index.WidePredicate is { } isWide)
        {
            rows = WriteUnion(rows, WideRowsSql.Write(_scan, isWide, Conditions));
        }

        IEnumerable<string> indexed = index.Columns.Union(match.GroupColumns)
            .Append(index.Classes?.Table.Index.End.Name).OfType<string>();
        string guard = Guards.RequireTypes(indexed
            .Select(name => (_scan.Qualify(name), _scan.FindColumn(name)!.TypeName))
            .Where(column => _scan.Table.Columns.Any(
                each => each.Definition.TypeName == column.TypeName && each.Definition.Kind != ValueKind.Other)));
        return $"select * from ({rows}) {_scan.Handle} where {guard} offset 0";
    }

    private static string WriteAllClasses(TideClasses classes) =>
        FormattableString.Invariant(
            $"'{{-1,{string.Join(',', Enumerable.Range(0, classes.OpenClass + 1))}}}'::integer[]");

    private static string WriteUnion(params IEnumerable<string> queries) =>
        string.Join(" union all ", queries.Select(query => $"({query})"));

    private static string WriteLateral(string outer, string query) =>
        $"select temporalsql_rows.* from {outer}, lateral ({query}) temporalsql_rows";

    private string WriteEquality(KeyEquality equality) => $"{_scan.Qualify(equality.Column)} = {equality.Value}";

    private string WriteSelect(IEnumerable<string> conditions, string columns = "*") =>
        $"select {columns} from {Table} where {string.Join(" and ", conditions)}";

    /// <summary>Gives the first of <paramref name="columns"/> each of its values in turn, and recurses.</summary>
    private string WriteKeys(ReadOnlySpan<string> columns, KeyPrefix prefix)
    {
        if (columns is not [string name, .. var rest])
        {
            return WriteGroup(prefix);
        }

        (string column, string alias) = (_scan.Qualify(name), $"temporalsql_key{rest.Length}");
        KeyPrefix matching = prefix.Add($"{column} = {alias}.{Value}", name, $"{alias}.{Value}");
        IEnumerable<string> equalities = match.Equalities.Where(each => each.Column == name).Select(WriteEquality);
        if (!match.GroupColumns.Contains(name))
        {
            return WriteKeys(rest, prefix with { Conditions = prefix.Conditions.AddRange(equalities) });
        }

        if (match.FindFixedValue(name) is { } fixedValue)
        {
            return WriteLateral($"(select {fixedValue.Value}) {alias} ({Value})", WriteKeys(rest, matching));
        }

        // Each step descends to the next distinct value, and the last yields NULL, which equals no row.
        string[] filters = [.. prefix.Conditions, .. equalities, .. match.GetKeyFilters(name).Select(editor.Copy)];
        string WriteNext(string condition) => $"({WriteSelect([.. filters, condition], column)} order by 1 limit 1)";
        string values = $"with recursive temporalsql_keys ({Value}) as ({WriteNext($"{column} is not null")} union all "
            + $"select {WriteNext($"{column} > temporalsql_keys.{Value}")} "
            + $"from temporalsql_keys where {Value} is not null) "
            + "table temporalsql_keys";
        string typedNull = $"({WriteSelect(["false"], column)})";
        KeyPrefix nullKey = prefix.Add($"{column} is null", name, typedNull);
        return WriteUnion(
            WriteLateral($"({values}) {alias}", WriteKeys(rest, matching)),
            match.Top.AntiJoinFilters is null
                ? WriteKeys(rest, nullKey)
                : WriteSelect([.. nullKey.Conditions, .. Conditions]));
    }

    private string WriteGroup(KeyPrefix key)
    {
        if (match.Top.Selector is { } selector)
        {
            return WriteSelected(key, selector);
        }

        if (index.Classes is { } classes)
        {
            return minEnd is null ? WriteFirstByStart(key, classes) : WriteFirstByEnd(key, classes);
        }

        // NULLs are returned whole, so that the B-tree's own order serves either position of them.
        string[] conditions = [.. key.Conditions, .. Conditions];
        return match.GetOrderLimits().Any()
            ? WriteFirst(conditions, OrderColumn)
            : WriteUnion(
                WriteFirst([.. conditions, $"{OrderColumn} is not null"], OrderColumn),
                WriteSelect([.. conditions, $"{OrderColumn} is null"]));
    }

    private string WriteFirst(IEnumerable<string> conditions, string order) =>
        $"{WriteSelect(conditions)} order by {order}{(match.Top.Order.Descending ? " desc" : "")} "
        + FormattableString.Invariant($"fetch first {match.Top.Count} rows with ties");

    /// <summary>
    /// Evaluates the selector's subquery once for the key, and looks up the rows that have its result.
    /// </summary>
    private string WriteSelected(KeyPrefix key, Node selector)
    {
        string selected = $"temporalsql_selected.{Value}";
        string subquery = editor.Copy(selector.Children.First(child => child.Query is not null));

        // A row of the key's values takes the scan's name, so that rewrites inside the subquery can reference it too.
        string keyRow = string.Join(", ", key.Values.Select(each => $"{each.Value} as {Identifier.Quote(each.Key)}"));
        string[] inClasses = index.Classes is { } classes && index.Columns[^1] == match.OrderColumn
            ? [$"{classes.Class} = any ({WriteAllClasses(classes)})",
               $"{classes.Start} in ({selected}, {classes.Lowest})"]
            : [];
        return WriteLateral(
            $"(select {subquery} from (select {keyRow}) {_scan.Handle} offset 0) temporalsql_selected ({Value})",
            $"{WriteSelect([.. key.Conditions, $"{OrderColumn} = {selected}", .. inClasses])} offset 0");
    }

    /// <summary>Takes the first rows of each class, and all rows whose indexed start is not their start.</summary>
    private string WriteFirstByStart(KeyPrefix key, TideClasses classes)
    {
        string[] conditions = [.. key.Conditions, .. Conditions];
        IEnumerable<string> limits = match.GetOrderLimits()
            .Where(limit => limit.Operator != "<>" && classes.Table.Index.Start.Kind != ValueKind.Timestamp)
            .Select(limit => $"{classes.Start} {limit.Operator} {editor.Copy(limit.Right)}");
        string isExact = $"({ClassNumber} < {classes.OpenClass} or {classes.Start} > {classes.Lowest})";
        return WriteUnion(
            WriteLateral(
                $"pg_catalog.unnest({WriteAllClasses(classes)}) {ClassNumber}",
                WriteFirst([$"{classes.Class} = {ClassNumber}", isExact, .. limits, .. conditions], classes.Start)),
            WriteSelect(
                [$"{classes.Class} = {classes.OpenClass}", $"{classes.Start} = {classes.Lowest}", .. conditions]));
    }

    /// <summary>
    /// Finds the matching row with the least start in each class. A matching row of that class with an end no later
    /// starts between that row's bounds. Reversed and open rows are returned whole. The conditions remain in the
    /// statement.
    /// </summary>
    private string WriteFirstByEnd(KeyPrefix key, TideClasses classes)
    {
        string[] inClass = [.. key.Conditions, $"{classes.Class} = ({ClassNumber} - 1)::integer"];
        string first = WriteSelect(
            [.. inClass, $"{classes.Start} >= {classes.MinStart}", .. Conditions], $"{classes.Start}, {OrderColumn}");
        return WriteUnion(
            WriteLateral(
                $"(select {minEnd}) temporalsql_window (temporalsql_from), "
                    + $"pg_catalog.unnest({classes.MaxLengths}) "
                    + $"with ordinality temporalsql_classes (temporalsql_length, {ClassNumber}), "
                    + $"lateral ({first} order by 1 limit 1) temporalsql_first (temporalsql_start, temporalsql_end)",
                WriteSelect(
                [
                    .. inClass,
                    $"{classes.Start} between temporalsql_start and temporalsql_end",
                    $"{OrderColumn} <= temporalsql_end",
                ]) + " offset 0"),
            WriteSelect([.. key.Conditions, $"{classes.Class} in (-1, {classes.OpenClass})"]));
    }

    /// <summary>The conditions on the B-tree's leading columns so far, and SQL for each group column's value.</summary>
    private sealed record KeyPrefix(ImmutableList<string> Conditions, ImmutableDictionary<string, string> Values)
    {
        public KeyPrefix Add(string condition, string column, string value) =>
            new(Conditions.Add(condition), Values.Add(column, value));
    }
}
