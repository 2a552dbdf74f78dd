using TemporalSql.Core;
using TemporalSql.InMemory.TypedTree;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Operators;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Typed;

/// <summary>
/// The answers that are periods. They are worked out on closed stretches of instants, from either path's rows.
/// </summary>
internal sealed class OverTime<T>
    where T : struct
{
    private readonly RowSet _matches;
    private readonly InstantWindow _instants;
    private readonly Scale? _scale;
    private readonly ValueConverter<T>? _converter;

    private OverTime(RowSet matches, TemporalQuery query)
    {
        if (query.Exact is var (from, to))
        {
            _scale = Scale.Create(matches.Index.Start.Kind, [.. matches.Texts, from, to], matches.Index.IncludesEnd);
            query = query with
            {
                From = from is null ? null : _scale.GetOrdinal(from, isEnd: false),
                To = to is null ? null : _scale.GetOrdinal(to, isEnd: true),
            };
        }

        (_matches, _instants) = (matches.WithScale(_scale), new InstantWindow(matches.Index, query));
        _converter = FindConverter(matches.Index);
    }

    private Interval Window => _instants.Window;

    private IEnumerable<Interval> Rows => _matches.Rows.Select(Held);

    public static async ValueTask<IReadOnlyList<Period<T>>> PeriodsAsync(
        QueryResult answer,
        Func<IEnumerable<Interval>, long, long, IReadOnlyList<Interval>> find,
        CancellationToken cancellation)
    {
        OverTime<T> time = new(await answer.ReadMatchesAsync(cancellation).ConfigureAwait(false), answer.Query);
        return time._instants.IsEmpty
            ? []
            : [.. find(time.Rows, time.Window.Start, time.Window.End)
                .Select(part => time.Period(part.Start, part.End))];
    }

    public static async ValueTask<Occupancy<T>> OccupancyAsync(QueryResult answer, CancellationToken cancellation)
    {
        OverTime<T> time = new(await answer.ReadMatchesAsync(cancellation).ConfigureAwait(false), answer.Query);
        return new(time._instants.IsEmpty
            ? []
            : [.. Coverage.Alive(time.Rows, time.Window.Start, time.Window.End)
                .Select(step => new OccupancyStep<T>(time.Period(step.Start, step.End), step.Value))]);
    }

    public static async ValueTask<IReadOnlyList<RankedPeriod<T, TKey>>> TopAsync<TKey>(
        QueryResult answer, CancellationToken cancellation)
    {
        RowSet matches = answer.View is null
            ? await answer.ReadMatchesAsync(cancellation).ConfigureAwait(false)
            : new(answer.Paths.Index, answer.Paths.KeyReaders, answer.View.Store.Rows, []);
        OverTime<T> time = new(matches, answer.Query);
        if (time._instants.IsEmpty)
        {
            return [];
        }

        BestOverTime best = new(time.Window, answer.Query.K, answer.View?.Declared.Ranking ?? default);
        answer.Path?.Continuous(answer.View!, answer.Query, best);

        // The database has ranked its rows already, so a row's place stands for its weight.
        foreach (int row in matches.Rows)
        {
            Interval held = time.Held(row);
            best.Add(new TypedRow(held.Start, held.End, -row, row, 0), time.Window);
        }

        Func<int, TKey> key = matches.CreateKeyReader<TKey>();
        return [.. best.Drain().Select(segment =>
            new RankedPeriod<T, TKey>(time.Period(segment.Start, segment.End), segment.Rank, key(segment.Id)))];
    }

    private static string DenseType(ValueKind kind) =>
        kind switch { ValueKind.Double => "double", ValueKind.Decimal => "decimal", _ => "IPAddress" };

    private Interval Held(int row) =>
        RowIntervals.GetClosedInterval(_matches.Index, _matches.Starts, _matches.Ends, row);

    private Period<T> Period(long first, long last)
    {
        (long? from, long? to) = _instants.GetBounds(first, last);
        return new(ConvertBound(from, isEnd: false), ConvertBound(to, isEnd: true));
    }

    private T? ConvertBound(long? ordinal, bool isEnd) => ordinal is not long value ? null
        : _converter is not null ? _converter.ConvertOrdinal(value)
        : (default(T), _instants.Kind) is (decimal, ValueKind.Decimal) or (IPBound, ValueKind.Address)
            ? (T)_scale!.GetValue(value, isEnd)
        : throw CreateConversionError(_matches.Index);

    private static ValueConverter<T>? FindConverter(IndexDefinition index)
    {
        TypeHandler handler = index.Start.Handler;
        if (handler is not OrdinalHandler || (index.IsDense && typeof(T) != typeof(double)))
        {
            return null;
        }

        return (ValueConverter<T>?)(handler.FindConverter(typeof(T), ConverterScopes.Key)
            ?? handler.FindConverter(typeof(T), ConverterScopes.Reader | ConverterScopes.Period));
    }

    private static ArgumentException CreateConversionError(IndexDefinition index) => index.IsDense
        ? new($"Periods of {index.Start.TypeName} bounds do not fit {typeof(T).Name}. "
            + $"Ask for Index<{DenseType(index.Start.Kind)}>.")
        : index.Start.CreateMismatchError(default(T));
}
