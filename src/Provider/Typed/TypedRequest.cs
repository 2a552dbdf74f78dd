using System.Data.Common;
using System.Globalization;
using TemporalSql.Core;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Operators;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Typed;

/// <summary>A typed call, before the index's column types are known.</summary>
internal sealed record TypedRequest<T>(TimePredicate Predicate, T? From, T? To, DbConnection? Connection)
    : ITypedRequest
    where T : struct
{
    public AllenRelation Relation { get; init; }

    public object?[]? Partition { get; init; }

    public (object? Min, object? Max)? Value { get; init; }

    public object? Type { get; init; }

    public (Length Min, Length? Max)? Duration { get; init; }

    public Length? Shared { get; init; }

    /// <summary>The rows of a join's other input, if they are few enough to probe for.</summary>
    public RowSet? Near { get; init; }

    public int K { get; init; }

    public string? ForcedPath { get; init; }

    public TemporalQuery Bind(IndexDefinition index, QueryOutput output)
    {
        if (index.IsStartOnly && FindCallThatNeedsEnd(output) is { } call)
        {
            throw new ArgumentException(
                $"Index \"{index.Name}\" has no end column, so it does not support {call}. "
                + "Use At or Overlapping for counts, keys or rows, or create an index with an end column.");
        }

        if (output is QueryOutput.Top or QueryOutput.TopOverTime)
        {
            RequireColumn(index.Weight, "weight_column", index);
        }

        (string?, string?)? exact = Scale.IsNeededFor(index.Start.Kind)
            ? ((string?)ToStoredValue(From, index.Start), (string?)ToStoredValue(To, index.Start))
            : null;
        (long? from, long? to) = (ToOrdinal(From, index.Start), ToOrdinal(To, index.Start));
        bool hasFilters = Partition is not null || Value is not null || Type is not null
            || Duration is not null || Shared is not null || Near is not null;
        return new(Predicate, from, to)
        {
            Relation = Relation,
            Output = output,
            K = K,
            Exact = exact,
            Filters = hasFilters ? BindFilters(index, from, to) : null,
        };
    }

    private static long? ToOrdinal(T? bound, ColumnDefinition column) => (bound, column.Kind) switch
    {
        (null, _) => null,
        (T value, ValueKind.Decimal or ValueKind.Double) => column.Handler.GetRank(ToStoredValue(value, column)!),

        // An address has an ordinal only among others, and nothing that answers for addresses asks for one.
        (_, ValueKind.Address) => 0,
        (T value, _) => column.GetOrdinal(value),
    };

    private static ColumnDefinition RequireColumn(ColumnDefinition? column, string argument, IndexDefinition index) =>
        column ?? throw new ArgumentException(
            $"Index \"{index.Name}\" has no {argument}. Create it again with {argument} => '...'.");

    private static object? ToStoredValue(object? value, ColumnDefinition column) => (value, column.Kind) switch
    {
        (null, _) => null,
        (decimal or int or long or short, ValueKind.Decimal) => Convert.ToString(value, CultureInfo.InvariantCulture),
        (IPBound address, ValueKind.Address) => address.ToString(),
        (string or Enum, ValueKind.Text or ValueKind.Other) => value.ToString(),
        (Enum, _) => column.GetOrdinal(Convert.ToInt64(value, CultureInfo.InvariantCulture)),
        _ => column.GetOrdinal(value),
    };

    private string? FindCallThatNeedsEnd(QueryOutput output) => this switch
    {
        { Predicate: TimePredicate.Related } => "Related",
        { Duration: not null } => "Lasting",
        { Shared: not null } => "SharingAtLeast",
        { Value: not null } => "WithValue",
        { Type: not null } => "OfType",
        _ when output is QueryOutput.Top or QueryOutput.TopOverTime => "TopAsync or TopOverTimeAsync",
        _ when output is QueryOutput.Bounds => "GapsAsync, BusyAsync, OccupancyAsync or JoinAsync",
        _ => null,
    };

    private RowFilters BindFilters(IndexDefinition index, long? from, long? to)
    {
        RowFilters filters = new()
        {
            Partition = Partition is null ? null : ValidatePartition(Partition, index),
            Value = Value is var (min, max) && RequireColumn(index.Value, "value_column", index) is var column
                ? (ToStoredValue(min, column), ToStoredValue(max, column))
                : null,
            Type = Type is null ? null : ToStoredValue(Type, RequireColumn(index.Type, "type_column", index)),
            Near = Near is not null && Near.ComparesWith(index) && Near.Index.IncludesEnd == index.IncludesEnd
                ? Near.Bounds
                : null,
        };
        if (index.IsDense)
        {
            return filters with
            {
                DenseDuration = Duration is var (minLength, maxLength)
                    ? (minLength.Digits(index.Start), maxLength?.Digits(index.Start))
                    : null,
                DenseShared = Shared?.Digits(index.Start),
            };
        }

        filters = filters with
        {
            Duration = Duration is var (shortest, longest)
                ? (shortest.In(index.Start, roundUp: true), longest?.In(index.Start, roundUp: false))
                : null,
        };
        if (Shared?.In(index.Start, roundUp: true) is not long shared)
        {
            return filters;
        }

        // min(end, to) - max(start, from) ≥ shared holds just when each of the four differences does.
        bool infinite = Ordinals.HasInfinities(index.Start.Kind);
        from = infinite && from == Ordinals.NegativeInfinity ? null : from;
        to = infinite && to == Ordinals.Infinity ? null : to;
        Int128? latest = (Int128?)to - shared, earliest = (Int128?)from + shared;
        bool impossible = (Int128?)to - from < shared || latest < long.MinValue || earliest > long.MaxValue
            || (infinite && (from == Ordinals.Infinity || to == Ordinals.NegativeInfinity));
        return impossible ? filters with { Duration = (1, 0) } : filters with
        {
            LatestStart = (long?)latest,
            EarliestEnd = (long?)earliest,
            Duration = (Math.Max(shared, filters.Duration?.Min ?? 0), filters.Duration?.Max),
        };
    }

    private static object?[] ValidatePartition(object?[] values, IndexDefinition index)
    {
        if (values.Length != index.Partition.Count)
        {
            throw new ArgumentException(index.Partition.Count == 0
                ? $"Index \"{index.Name}\" has no partition columns. Create it with partition_by, or leave out In."
                : $"In was given {values.Length} values. Pass one for each partition column of index \"{index.Name}\": "
                    + $"{string.Join(", ", index.Partition.Select(column => column.Name))}.");
        }

        foreach ((object? value, ColumnDefinition column) in values.Zip(index.Partition))
        {
            bool fits = value is null || column.Kind switch
            {
                ValueKind.Uuid => value is Guid,
                ValueKind.Text => value is string,
                ValueKind.Decimal or ValueKind.Other => true,
                _ => column.Handler.TryGetOrdinal(value) is not null,
            };
            if (!fits)
            {
                throw column.CreateMismatchError(value);
            }
        }

        return values;
    }
}
