using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Writes a sweep. The points are sorted into arrays, and each row is reduced to the span of array positions that it
/// matches. A span adds its totals at its first position and subtracts them after its last.
/// </summary>
internal sealed class SweepSql
{
    private const string RowCount = "temporalsql_total0";

    // The ends of a span whose bound is NULL. They lie beyond every position, so only they match a NULL point.
    private const string OpenFirst = "-1", OpenLast = "2147483647";

    private readonly SweepMatch _match;
    private readonly TimeWindow? _probed;
    private readonly SqlEditor _editor;
    private readonly Func<string, ValueKind> _getKind;
    private readonly ScanNode _scan;
    private readonly List<SweepTotal> _totals = [];
    private readonly SweepLimit? _start, _end;

    /// <param name="match">The scan.</param>
    /// <param name="probed">The window through which the rows are read; null to leave that to the server.</param>
    /// <param name="editor">Copies the statement's expressions.</param>
    /// <param name="getKind">Maps the name of a type to its kind.</param>
    public SweepSql(SweepMatch match, TimeWindow? probed, SqlEditor editor, Func<string, ValueKind> getKind)
    {
        (_match, _probed, _editor, _getKind, _scan) = (match, probed, editor, getKind, match.Scan);
        (_start, _end) =
            (Array.Find(match.Limits, limit => limit.IsStart), Array.Find(match.Limits, limit => !limit.IsStart));
        _totals.Add(new(RowCount, "pg_catalog.count(*)", null, null));
        foreach (Node aggregate in match.Aggregates)
        {
            GetTotals(aggregate);
        }
    }

    private SqlSource Source => _scan.Block.Source;

    private string Table => $"{Source[_scan.Reference.NameSpan]} {_scan.Handle}";

    /// <summary>Whether both limits have one point, so that one array serves both.</summary>
    private bool IsInstant => _start is null || _end is null
        || (Source.AreEquivalent(_start.Point, _end.Point) && HaveSameType(_start.Bound, _end.Bound));

    private string[] PointColumns => IsInstant ? ["temporalsql_hi"] : ["temporalsql_hi", "temporalsql_lo"];

    private IEnumerable<string> GroupColumns => _match.GroupColumns.Select(Identifier.Quote);

    private IEnumerable<string> TotalColumns => _totals.Select(total => total.Column);

    /// <summary>
    /// A query for the point columns, the group columns and the totals. Several rows can share a point and group.
    /// </summary>
    public string WriteTotals()
    {
        string totals = $"with {WritePoints()}, {WriteSpans()} {WriteRunningTotals()}"
            + (IsInstant && !_match.Limits.Any(_match.MatchesNullPoint) ? "" : WriteUnorderedPoints());
        return _match.Points.Block == _scan.Block
            ? $"with temporalsql_totals as materialized ({totals}) table temporalsql_totals"
            : WriteLookup(totals);
    }

    /// <summary>Arrays compare NULL elements as equal, and unlike IS NOT DISTINCT FROM they can be hashed.</summary>
    public string WriteJoinCondition(SweepLimit limit) => _match.MatchesNullPoint(limit)
        ? $"array[{_scan.Handle}.{GetPointColumn(limit)}] = array[{WritePoint(limit)}]"
        : $"{_scan.Handle}.{GetPointColumn(limit)} = {WritePoint(limit)}";

    /// <summary>The aggregate over the totals, with the type that it has over rows.</summary>
    public string WriteAggregate(Node aggregate)
    {
        SweepTotal[] totals = GetTotals(aggregate);
        string[] sums = Array.ConvertAll(totals, total => $"pg_catalog.sum({WriteContribution(total)})");
        return aggregate.Text switch
        {
            "count" => $"coalesce({sums[0]}, 0)::bigint",
            "sum" => $"{sums[0]}::{totals[0].TypeName}",
            _ => $"{sums[0]} / nullif({sums[1]}::bigint, 0)",
        };
    }

    private static string Join(params IEnumerable<string?> items) => string.Join(", ", items.OfType<string>());

    private static string WriteArray(string pointColumn) => $"(select {pointColumn} from temporalsql_arrays)";

    private bool HaveSameType(Node left, Node right) => left == right
        || (Source.FindColumn(left) is { } column && column.TypeName == Source.FindColumn(right)?.TypeName);

    private string GetPointColumn(SweepLimit limit) => limit.IsStart ? PointColumns[0] : PointColumns[^1];

    private SweepTotal[] GetTotals(Node aggregate)
    {
        CallSyntax call = aggregate.Call!;
        Node argument = call.Arguments[0];
        SweepTotal GetTotal(string function)
        {
            string filter = call.Filter is null ? "" : $" filter (where {Source[call.Filter.Span]})";
            string sql = $"pg_catalog.{function}({Source[argument.Span]}){filter}";
            if (_totals.Find(total => total.Aggregate == sql) is not { } known)
            {
                ValueKind? kind = function == "sum" ? SweepMatch.InferExactKind(argument, Source, _getKind) : null;
                _totals.Add(
                    known = new($"temporalsql_total{_totals.Count}", sql, kind, call.Filter is null ? argument : null));
            }

            return known;
        }

        return call.Name == "avg" ? [GetTotal("sum"), GetTotal("count")] : [GetTotal(call.Name)];
    }

    /// <summary>
    /// Where an outer join supplies NULLs, they contribute what the aggregate gives for one such row.
    /// </summary>
    private string WriteContribution(SweepTotal total) =>
        !_scan.Block.IsNullable(_scan) || total.Argument?.Kind == NodeKind.Column
            ? $"{_scan.Handle}.{total.Column}"
            : $"case when {_scan.Handle}.{RowCount} is not null then {_scan.Handle}.{total.Column} "
                + $"else (select {total.Aggregate} from (select) temporalsql_row left join {Table} on false) end";

    private string WriteBound(SweepLimit limit) =>
        limit.IsRange
            ? $"pg_catalog.{(limit.IsStart ? "lower" : "upper")}{_editor.Copy(limit.Bound)}"
            : _editor.Copy(limit.Bound);

    /// <summary>The point in the type of its comparison. The planner drops the branch that is never taken.</summary>
    private string WritePoint(SweepLimit limit) =>
        $"case when true then {_editor.Copy(limit.Point)} else (select {WriteBound(limit)} from {Table}) end";

    private string WritePoints()
    {
        IEnumerable<string> points = _match.Limits.DistinctBy(GetPointColumn)
            .Select(limit => $"{WritePoint(limit)} as {GetPointColumn(limit)}");
        IEnumerable<string> arrays = PointColumns.Select(column =>
            $"pg_catalog.array_agg(distinct {column} order by {column}) "
            + $"filter (where {column} is not null) as {column}");
        if (_probed is not null)
        {
            (string from, string to) = LimitSql.WriteLimits(_probed);
            points = points.Append($"{from} as temporalsql_from, {to} as temporalsql_to");
            arrays = arrays.Append("pg_catalog.min(temporalsql_from) as temporalsql_from, "
                + "pg_catalog.max(temporalsql_to) as temporalsql_to");
        }

        // A float is compared with a rounded copy of an exact number, so the server must refuse a float point.
        IEnumerable<string> guards = _match.Limits
            .Where(limit => SweepMatch.InferExactKind(limit.Bound, Source, _getKind) is not null)
            .Select(limit => $"(true or pg_catalog.numeric_uplus({WritePoint(limit)}) is null)");
        string filters = string.Join(
            " and ", _match.PointFilters.Select(filter => $"({Source[filter.Span]})").Concat(guards).Append("true"));
        return $"temporalsql_points as (select {Join(points)} from {Source[_match.Points.Reference.Span]} "
            + $"where {filters}), "
            + $"temporalsql_arrays as materialized (select {Join(arrays)} from temporalsql_points)";
    }

    /// <summary>
    /// Groups the rows by span. A row matches the positions after temporalsql_first, up to temporalsql_last.
    /// </summary>
    private string WriteSpans()
    {
        (string, string) limits = (WriteArray("temporalsql_from"), WriteArray("temporalsql_to"));
        string rows = _probed is null
            ? Table
            : $"({ProbeSql.Write(_probed, limits, [], isRepeated: false)}) {_scan.Handle}";
        IEnumerable<string> conditions =
            _match.Filters.Select(_editor.Copy).Concat(_match.Limits.Select(WriteRowFilter));
        IEnumerable<string> buckets = _match.Limits.Select(limit =>
            $"pg_catalog.width_bucket({WriteBound(limit)}, {WriteArray(GetPointColumn(limit))}) "
            + $"as {GetBucketColumn(limit)}");
        string first = $"coalesce({(_start is null ? "null" : WritePosition(_start))}, {OpenFirst})";
        string last = $"coalesce({(_end is null ? "null" : WritePosition(_end))}, {OpenLast})";
        string guard = Guards.RequireTypes(
            _totals.Where(total => total.SumKind is not null).Select(total => (total.Aggregate, total.TypeName)));
        IEnumerable<string> outputs = _totals.Select(total => $"{total.Aggregate} as {total.Column}");
        string[] columns =
            [$"{first} as temporalsql_first", $"{last} as temporalsql_last", .. GroupColumns, .. outputs];
        return $"temporalsql_spans as (select {Join(columns)} "
            + $"from (select *, {Join(buckets)} from {rows} "
            + $"where {string.Join(" and ", conditions)} offset 0) {_scan.Handle} "
            + $"group by {Join(["1", "2", .. GroupColumns])} having {guard})";
    }

    private static string GetBucketColumn(SweepLimit limit) =>
        limit.IsStart ? "temporalsql_start_bucket" : "temporalsql_end_bucket";

    /// <summary>
    /// Discards the rows that can match no point, among them those whose NULL bound fails the comparison.
    /// </summary>
    private string WriteRowFilter(SweepLimit limit)
    {
        (string bound, string column) = (WriteBound(limit), GetPointColumn(limit));
        string test = limit.IsStart
            ? $"{bound} <= {WriteArray($"{column}[pg_catalog.cardinality({column})]")}"
            : $"{bound} >= {WriteArray($"{column}[1]")}";
        test = limit.PassesNull ? $"({test} or {bound} is null)" : test;
        return limit.IsRange ? $"not pg_catalog.isempty{_editor.Copy(limit.Bound)} and {test}" : test;
    }

    /// <summary>
    /// The number of points that a start comes too late for, or that an end comes late enough for. The bucket counts
    /// the points up to and including the bound, so an equal point is subtracted where it belongs to the other side.
    /// </summary>
    private string WritePosition(SweepLimit limit)
    {
        string bucket = GetBucketColumn(limit);
        string isEqual = $"{WriteArray(GetPointColumn(limit))}[{bucket}] = {WriteBound(limit)}";
        if (limit is { IsRange: true, IsInclusive: true })
        {
            string isInclusive = limit.IsStart ? "pg_catalog.lower_inc" : "not pg_catalog.upper_inc";
            isEqual += $" and {isInclusive}{_editor.Copy(limit.Bound)}";
        }
        else if (limit.IsInclusive != limit.IsStart)
        {
            return bucket;
        }

        return $"case when {isEqual} then {bucket} - 1 else {bucket} end";
    }

    /// <summary>Each total holds from its position to the next at which a span of its group begins or ends.</summary>
    private string WriteRunningTotals()
    {
        string[] classes =
            [.. _totals.Where(total => total.Class is not null).Select(total => $"{total.Column}_class")];
        string[] partition = [.. GroupColumns, .. classes];
        IEnumerable<string> deltas =
        [
            "temporalsql_position",
            .. GroupColumns,
            .. _totals.Where(total => total.Class is not null)
                .Select(total => $"{total.Class} as {total.Column}_class"),
            .. _totals.Select(total => $"pg_catalog.sum({total.Signed}) as {total.Column}"),
        ];
        IEnumerable<string> pointCounts =
            PointColumns.Select(column => WriteArray($"coalesce(pg_catalog.cardinality({column}), 0)"));
        (string first, string last) =
            ("greatest(temporalsql_first, 0)", $"least(temporalsql_last, {Join(pointCounts)})");
        string spans = $"from temporalsql_spans where {first} < {last}";
        string changes = $"select {Join(deltas)} "
            + $"from (select *, {first} as temporalsql_position, 1 as temporalsql_sign {spans} "
            + $"union all select *, {last}, -1 {spans}) s group by {Join(["temporalsql_position", .. partition])}";
        IEnumerable<string> sums = TotalColumns.Select(column => $"pg_catalog.sum({column}) over w as {column}");
        string[] runningColumns =
        [
            "temporalsql_position", "pg_catalog.lead(temporalsql_position) over w as temporalsql_next",
            .. GroupColumns, .. sums,
        ];
        string running = $"select {Join(runningColumns)} "
            + $"from ({changes}) s window w as ({(partition.Length == 0 ? "" : $"partition by {Join(partition)} ")}"
            + "order by temporalsql_position rows unbounded preceding)";
        IEnumerable<string> points = PointColumns.Select(column =>
            $"{WriteArray(column)}[pg_catalog.generate_series(temporalsql_position + 1, temporalsql_next)] "
            + $"as {column}");
        return $"select {Join([.. points, .. GroupColumns, .. TotalColumns])} from ({running}) s where {RowCount} > 0";
    }

    /// <summary>
    /// A window whose two ends have different positions, as after a clock change or at a month's end, is no single
    /// position of the sweep, nor is one with a NULL end. It is compared with each span.
    /// </summary>
    private string WriteUnorderedPoints()
    {
        static string WritePointPosition(string column, string ifNull) =>
            $"coalesce(pg_catalog.width_bucket({column}, {WriteArray(column)}), {ifNull})";
        string[] positions = [WritePointPosition(PointColumns[0], "0"), WritePointPosition(PointColumns[^1], OpenLast)];
        IEnumerable<string> totals =
            _totals.Select(total => $"{total.Column}::{(total.SumKind is null ? "float8" : "numeric")}");
        return $" union all select {Join([.. PointColumns, .. GroupColumns, .. totals])} "
            + $"from (select distinct {Join(PointColumns)}, {positions[0]} as temporalsql_hi_position, "
            + $"{positions[1]} as temporalsql_lo_position "
            + $"from temporalsql_points where {positions[0]} <> {positions[1]}) p "
            + "join temporalsql_spans on temporalsql_first < temporalsql_hi_position "
            + "and temporalsql_lo_position <= temporalsql_last";
    }

    /// <summary>
    /// A correlated subquery cannot hash the totals. They become sorted arrays, which the server computes once, and
    /// each outer row takes its slice by a binary search. A NULL point takes the last slice.
    /// </summary>
    private string WriteLookup(string totals)
    {
        string[] columns = [.. PointColumns, .. GroupColumns, .. TotalColumns];
        string key = PointColumns[0];
        IEnumerable<string> arrays = columns.Append("temporalsql_rank")
            .Select(column => $"pg_catalog.array_agg({column} order by temporalsql_number) as {column}")
            .Append($"pg_catalog.array_agg({key} order by temporalsql_number) "
                + $"filter (where {key} is not null) as temporalsql_keys");
        string WriteColumn(string column) => $"(select {column} from temporalsql_lookup)";
        IEnumerable<string> slices = columns.Select(column =>
            $"pg_catalog.unnest({WriteColumn(column)}"
            + $"[{WriteColumn("temporalsql_rank")}[temporalsql_slice] : temporalsql_slice]) as {column}");
        return $"with temporalsql_lookup as materialized (select {Join(arrays)} from (select *, "
            + "pg_catalog.rank() over w as temporalsql_rank, pg_catalog.row_number() over w as temporalsql_number "
            + $"from ({totals}) t window w as (order by {key} nulls last)) t) "
            + $"select {Join(slices)} from (select coalesce(pg_catalog.width_bucket({WritePoint(_start ?? _end!)}, "
            + $"{WriteColumn("temporalsql_keys")}), {WriteColumn($"pg_catalog.cardinality({key})")}) "
            + "as temporalsql_slice offset 0) s";
    }
}
