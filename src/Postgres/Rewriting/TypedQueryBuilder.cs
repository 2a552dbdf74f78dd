using System.Data.Common;
using System.Globalization;
using Npgsql;
using NpgsqlTypes;
using TemporalSql.Core;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Turns a query into SQL on the index's generated functions, choosing the one that applies the most filters.
/// </summary>
internal sealed class TypedQueryBuilder(DbCommand command, IndexDefinition index, TemporalQuery query)
{
    private readonly List<string> _conditions = [];
    private RowFilters _filters = query.Filters ?? RowFilters.None;

    private string Start => GetColumn(index.Start);

    private string End => GetColumn(index.End);

    private string Key => string.Join(", ", index.Key.Select(Sql.Column));

    public void Build()
    {
        if (index.CountsBySummary(query) && TryBindOverlap() is { } window)
        {
            command.CommandText = $"select {Sql.Generated(index, "_count")}({window})";
            return;
        }

        string source = BuildSource();
        AddFilterConditions();
        bool ranked = query.Output is QueryOutput.Top or QueryOutput.TopOverTime;
        _conditions.AddRange(ranked ? [$"{Sql.Column(index.Weight!)} is not null"] : []);
        string from = $"from {source} t{(_conditions.Count == 0 ? "" : " where ")}{string.Join(" and ", _conditions)}"
            + (ranked ? $" order by {Sql.Column(index.Weight!)} desc, {Key}" : "");

        command.CommandText = query.Output switch
        {
            QueryOutput.Count when query.K > 0 =>
                $"select pg_catalog.count(*) from (select {from} limit {Bind(query.K)}) c",
            QueryOutput.Count => $"select pg_catalog.count(*) {from}",
            QueryOutput.Any => $"select exists (select {from})",
            QueryOutput.Keys => $"select {GetSelectList(index.Key)} {from}",
            QueryOutput.Top => $"select {GetSelectList(index.Key)} {from} limit {Bind(query.K)}",

            // Naming the table makes the server expand a prepared t.* again when the columns change.
            QueryOutput.Rows => $"with unused as (select from {Sql.Table(index)}) select t.* {from}",
            _ => $"select {(_filters.Near is null ? "" : "distinct ")}{GetSelectList(index.CachedColumns)} {from}",
        };
    }

    /// <summary>What follows FROM. A filter that it applies is removed from <see cref="_filters"/>.</summary>
    private string BuildSource()
    {
        string BuildCall(string suffix, params string[] arguments) =>
            $"{Sql.Generated(index, suffix)}({string.Join(", ", arguments)})";

        if (index.IsStartOnly)
        {
            return BuildStartOnlySource();
        }

        if (index.ProbeWithoutFunctions is { } probe)
        {
            return BuildProbe(probe);
        }

        if (_filters.Near is { } near)
        {
            AddTimeConditions();
            string froms = BindBoundArray(near, window => window.From), tos = BindBoundArray(near, window => window.To);
            string overlapping = BuildCall("_overlapping", DecodeBound("w.lo"), DecodeBound("w.hi"));
            return $"rows from ({froms}, {tos}) w (lo, hi), lateral {overlapping}";
        }

        if (index.RanksBySlots(query))
        {
            string type = _filters.Type is { } requestedType ? Bind(requestedType)
                : index.Type?.Kind is ValueKind.Text or ValueKind.Other or null ? "null::pg_catalog.text"
                : "null::pg_catalog.int8";
            _filters = RowFilters.None;
            if (query.Output == QueryOutput.Top)
            {
                return query.Predicate == TimePredicate.At
                    ? BuildCall("_top_at", BindFrom(), type, Bind(query.K))
                    : BuildCall("_top", BindFrom(), BindTo(), type, Bind(query.K));
            }

            // The rows that ever hold a rank decide the ranks among themselves.
            IEnumerable<string> periodKey =
                index.Key.Select((_, i) => index.Key.Count == 1 ? "p.key" : $"p.key{i + 1}");
            string periods = BuildCall("_top_periods", BindFrom(), BindTo(), type, Bind(query.K));
            _conditions.Add($"({Key}) in (select {string.Join(", ", periodKey)} from {periods} p)");
            return Sql.Table(index);
        }

        if (_filters is { Duration: not null } or { DenseDuration: not null } && TryBindOverlap() is { } lasting)
        {
            (string minLength, string maxLength) = BindDurations();
            string call = BuildCall("_lasting", lasting, minLength, maxLength);
            _filters = _filters with { Duration = null, DenseDuration = null };
            return call;
        }

        if (_filters.Value is var (min, max) && TryBindOverlap() is { } valued)
        {
            _filters = _filters with { Value = null };
            return BuildCall("_valued", valued, BindValue(min), BindValue(max));
        }

        return query.Predicate switch
        {
            TimePredicate.At => BuildCall("_at", BindFrom()),
            TimePredicate.Overlapping => BuildCall("_overlapping", BindFrom(), BindTo()),
            _ => BuildCall("_related", $"'{Allen.Name(query.Relation)}'", BindFrom(), BindTo()),
        };
    }

    /// <summary>A key passed as arguments takes one descent. One with a NULL is left to the filter.</summary>
    private string BuildStartOnlySource()
    {
        bool isInstant = query.Predicate == TimePredicate.At;
        string[] key = [];
        if (_filters.Partition is { } partition && partition.All(value => value is not null))
        {
            key = [.. index.Partition.Zip(
                partition, (column, value) => Bind(WireFormat.CreateParameter(value!, column)))];
            _filters = _filters with { Partition = null };
        }

        if (index.ProbeWithoutFunctions is not { } probe)
        {
            string[] arguments = isInstant ? [BindFrom(), .. key] : [BindFrom(), BindTo(), .. key];
            return $"{Sql.Generated(index, isInstant ? "_at" : "_overlapping")}({string.Join(", ", arguments)})";
        }

        RequireLiveTable();
        _conditions.AddRange(isInstant ? [] : [$"coalesce({Start} < {BindTo()}, true)"]);
        string keyColumns = string.Concat(key.Select((value, i) => $", {value} as key{i + 1}"));
        return $"(select {BindFrom()} as lo, {BindTo()} as hi{keyColumns} offset 0) w, "
            + $"lateral ({(key.Length == 0 ? probe : index.KeyedProbeWithoutFunctions)})";
    }

    /// <summary>A probe names the table itself, so it lacks the generated functions' check for a table swap.</summary>
    private void RequireLiveTable() => _conditions.AddRange(index.SwapCheck is { } check ? [check] : []);

    /// <summary>Without functions, the B-trees find what touches a window and the predicate decides.</summary>
    private string BuildProbe(string probe)
    {
        RequireLiveTable();
        AddTimeConditions();
        if (_filters.Near is { } near)
        {
            string froms = BindBoundArray(near, window => window.From), tos = BindBoundArray(near, window => window.To);
            string windows = $"rows from ({froms}, {tos})";
            return $"{windows} n (lo, hi), lateral (select {DecodeBound("n.lo")}, {DecodeBound("n.hi")} offset 0) "
                + $"w (lo, hi), lateral ({probe})";
        }

        if (query.Predicate == TimePredicate.Related)
        {
            // A reversed row can stand in a relation to a window that it does not touch.
            _conditions.Add(Sql.HasPeriod(index));
            return Sql.Table(index);
        }

        return $"(select {BindFrom()}, {BindTo()} offset 0) w (lo, hi), lateral ({probe})";
    }

    /// <summary>The time predicate as the two bounds of an overlap; null if it is none.</summary>
    private string? TryBindOverlap() => query switch
    {
        { Predicate: TimePredicate.Overlapping } => $"{BindFrom()}, {BindTo()}",
        { Predicate: TimePredicate.At } when index.IncludesEnd => $"{BindFrom()}, {BindTo()}",
        { Predicate: TimePredicate.At, To: > Ordinals.NegativeInfinity and < Ordinals.Infinity and long at }
            when !index.IsDense && (index.Start.Kind, at) != (ValueKind.Time, Ordinals.EndOfDay) =>
            $"{BindFrom()}, {BindBound(at + 1, null)}",
        _ => null,
    };

    /// <summary>
    /// The time predicate as conditions. An open start or from lies before every value, and an open end or to after.
    /// </summary>
    private void AddTimeConditions()
    {
        if (query.Predicate != TimePredicate.Related)
        {
            string startsBy = index.IncludesEnd || query.Predicate == TimePredicate.At ? "<=" : "<";
            _conditions.Add($"coalesce({Start} {startsBy} {BindTo()}, true)");
            _conditions.Add($"coalesce({End} {(index.IncludesEnd ? ">=" : ">")} {BindFrom()}, true)");
            return;
        }

        foreach (EndpointTest test in Allen.Tests(query.Relation))
        {
            string column = test.OfStart ? Start : End;
            bool windowIsOpen = (test.WithFrom ? query.From : query.To) is null;
            bool ifNull = test.HoldsWhenOpen(rowIsOpen: true, windowIsOpen);
            _conditions.Add(windowIsOpen
                ? $"case when {column} is null then {ifNull} else {test.HoldsWhenOpen(false, windowIsOpen)} end"
                : $"coalesce({column} {test.Operator} {(test.WithFrom ? BindFrom() : BindTo())}, {ifNull})");
        }
    }

    private void AddFilterConditions()
    {
        foreach ((ColumnDefinition column, object? value) in index.Partition.Zip(_filters.Partition ?? []))
        {
            string test = value is null ? "is null" : $"= {Bind(WireFormat.CreateParameter(value, column))}";
            _conditions.Add($"{Sql.Column(column)} {test}");
        }

        if (_filters.Value is var (min, max))
        {
            string column = Sql.Column(index.Value!);
            _conditions.Add($"{column} is not null");
            _conditions.AddRange(min is null ? [] : [$"{column} >= {BindValue(min)}"]);
            _conditions.AddRange(max is null ? [] : [$"{column} <= {BindValue(max)}"]);
        }

        if (_filters.Type is { } type)
        {
            // An enum is compared by its label, so that an unknown one matches nothing here as in memory.
            _conditions.Add($"{Sql.Column(index.Type!)}{(type is string ? "::pg_catalog.text" : "")} = {Bind(type)}");
        }

        if (_filters.LatestStart is long latest)
        {
            _conditions.Add($"coalesce({ToOrdinal(Start)} <= {Bind(latest)}{OrInfinite(Start, '-')}, true)");
        }

        if (_filters.EarliestEnd is long earliest)
        {
            _conditions.Add($"coalesce({ToOrdinal(End)} >= {Bind(earliest)}{OrInfinite(End, ' ')}, true)");
        }

        if (_filters is { Duration: not null } or { DenseDuration: not null })
        {
            _conditions.Add(GetDurationTest(Start, End, BindDurations()));
        }

        if (_filters.DenseShared is { } shared)
        {
            _conditions.Add(GetDurationTest(
                $"greatest({Start}, {BindFrom()})", $"least({End}, {BindTo()})",
                (BindDenseLength(shared), BindDenseLength(null))));
        }
    }

    private string GetColumn(ColumnDefinition column) =>
        index.IsOlderFormat ? OlderFormatSql.GetColumn(column) : Sql.Column(column);

    private string GetSelectList(IEnumerable<ColumnDefinition> columns) =>
        string.Join(", ", columns.Select(column => Sql.CastToWireType(GetColumn(column), column)));

    private string ToOrdinal(string bound) =>
        index.IsOlderFormat ? OlderFormatSql.ToNumber(bound, index.Start.Kind) : $"temporalsql._ordinal({bound})";

    private string GetDurationTest(string start, string end, (string Min, string Max) limits) => index.IsOlderFormat
        ? OlderFormatSql.GetDurationTest(start, end, limits.Min, limits.Max, index.Start.Kind)
        : $"temporalsql._lasts({start}, {end}, {limits.Min}, {limits.Max})";

    private (string Min, string Max) BindDurations()
    {
        static NpgsqlParameter Interval(long? length) => new()
        {
            NpgsqlDbType = NpgsqlDbType.Interval,
            Value = length is long microseconds ? new NpgsqlInterval(0, 0, microseconds) : DBNull.Value,
        };

        string Length(long? length) =>
            Bind(Ordinals.CountsMicroseconds(index.Start.Kind)
                ? Interval(length)
                : WireFormat.CreateParameter(length, ValueKind.Int64));

        if (_filters.Duration is var (shortest, longest))
        {
            return (Length(shortest), Length(longest));
        }

        (string? min, string? max) = _filters.DenseDuration!.Value;
        return (BindDenseLength(min), BindDenseLength(max));
    }

    /// <summary>One bound of each window, as a set of rows.</summary>
    private string BindBoundArray(
        IReadOnlyList<(object? From, object? To)> windows, Func<(object? From, object? To), object?> boundOf)
    {
        static double? Decode(object? bound) => bound is long ordinal ? FloatOrder.Decode(ordinal) : null;

        IEnumerable<object?> bounds = windows.Select(boundOf);
        string array = index.Start.Kind switch
        {
            ValueKind.Decimal or ValueKind.Address =>
                $"{Bind(bounds.Select(bound => (string?)bound).ToArray())}::{Sql.ArgumentType(index.Start)}[]",
            ValueKind.Double => Bind(bounds.Select(Decode).ToArray()),
            _ => Bind(bounds.Select(bound => (long?)bound).ToArray()),
        };
        return $"pg_catalog.unnest({array})";
    }

    private string DecodeBound(string ordinal) =>
        !Ordinals.HasInfinities(index.Start.Kind) && index.Start.Kind != ValueKind.Time ? ordinal
        : index.IsOlderFormat ? OlderFormatSql.FromOrdinal(ordinal, index.Start.Kind)
        : $"temporalsql._from_ordinal({ordinal}, null::{index.Start.TypeName})";

    private string OrInfinite(string column, char sign) =>
        Ordinals.HasInfinities(index.Start.Kind) ? $" or {column} = '{sign}infinity'" : "";

    private string BindFrom() => BindBound(query.From, query.Exact?.From);

    private string BindTo() => BindBound(query.To, query.Exact?.To);

    private string BindBound(long? ordinal, string? exact) => Scale.IsNeededFor(index.Start.Kind)
        ? BindText(exact, Sql.ArgumentType(index.Start))
        : Bind(WireFormat.CreateParameter(ordinal, index.Start.Kind));

    private string BindValue(object? storedValue) => index.Value!.Kind switch
    {
        ValueKind.Decimal => BindText((string?)storedValue, index.Value.TypeName),
        ValueKind.Single or ValueKind.Double => Bind(WireFormat.CreateParameter((long?)storedValue, ValueKind.Double)),
        _ => Bind(WireFormat.CreateParameter((long?)storedValue, ValueKind.Int64)),
    };

    private string BindDenseLength(string? digits) =>
        BindText(digits, index.Start.Kind == ValueKind.Address ? "numeric" : index.Start.TypeName);

    private string BindText(string? value, string type)
    {
        NpgsqlParameter text = new() { Value = (object?)value ?? DBNull.Value, NpgsqlDbType = NpgsqlDbType.Text };
        return $"{Bind(text)}::{type}";
    }

    private string Bind(object value)
    {
        command.Parameters.Add(value as NpgsqlParameter ?? new NpgsqlParameter { Value = value });
        return string.Create(CultureInfo.InvariantCulture, $"${command.Parameters.Count}");
    }
}
