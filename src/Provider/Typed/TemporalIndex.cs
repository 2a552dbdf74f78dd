using System.Data.Common;
using TemporalSql.Core;
using TemporalSql.InMemory;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Typed;
using TemporalSql.Relational;

namespace TemporalSql;

/// <summary>Starts queries on one temporal index. Immutable and thread-safe.</summary>
/// <typeparam name="T">The type of window bounds.</typeparam>
public sealed class TemporalIndex<T>
    where T : struct, IComparable<T>
{
    private readonly TypedQueryExecutor _executor;
    private readonly DbConnection? _connection;

    internal TemporalIndex(TypedQueryExecutor executor, DbConnection? connection) =>
        (_executor, _connection) = (executor, connection);

    /// <summary>The rows that overlap a window, by the index's bounds. A null bound is open.</summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public TemporalQuery<T> Overlapping(T? from, T? to) => Window(TimePredicate.Overlapping, from, to);

    /// <summary>The rows that hold at an instant.</summary>
    public TemporalQuery<T> At(T instant) => Window(TimePredicate.At, instant, instant);

    /// <summary>The rows that stand in one of Allen's relations to a window. A null bound is open.</summary>
    /// <exception cref="ArgumentException">The window runs backwards, or the relation is unknown.</exception>
    public TemporalQuery<T> Related(AllenRelation relation, T? from, T? to)
    {
        Allen.Tests(relation);
        return Window(TimePredicate.Related, from, to, relation);
    }

    /// <summary>
    /// Counts for several queries on this index. From memory they share one check for changes and run on all cores.
    /// </summary>
    /// <exception cref="ArgumentException">A query belongs to another index.</exception>
    public Task<IReadOnlyList<long>> CountEachAsync(
        IEnumerable<TemporalQuery<T>> queries, CancellationToken cancellationToken = default) =>
        EachAsync(queries, QueryOutput.Count, answer => answer.ReadCountAsync(cancellationToken), cancellationToken);

    /// <summary>Keys for several queries on this index, as <see cref="CountEachAsync"/> gives counts.</summary>
    /// <exception cref="ArgumentException">A query belongs to another index.</exception>
    public Task<IReadOnlyList<IReadOnlyList<TKey>>> KeysEachAsync<TKey>(
        IEnumerable<TemporalQuery<T>> queries, CancellationToken cancellationToken = default) =>
        EachAsync<IReadOnlyList<TKey>>(
            queries,
            QueryOutput.Keys,
            async answer => await answer.ReadKeysAsync<TKey>(int.MaxValue, cancellationToken).ConfigureAwait(false),
            cancellationToken);

    /// <summary>
    /// Runs queries on your open connection, and so inside its transaction. The database answers them.
    /// </summary>
    public TemporalIndex<T> On(DbConnection connection) =>
        new(_executor, connection ?? throw new ArgumentNullException(nameof(connection)));

    private TemporalQuery<T> Window(TimePredicate predicate, T? from, T? to, AllenRelation relation = default)
    {
        if (from is T first && to is T last && IsAfter(first, last))
        {
            throw new ArgumentException(
                $"The window runs backwards, from {Show(first)} to {Show(last)}. Pass the earlier bound first.",
                nameof(from));
        }

        return new TemporalQuery<T>(
            _executor, new TypedRequest<T>(predicate, from, to, _connection) { Relation = relation });
    }

    private async Task<IReadOnlyList<TResult>> EachAsync<TResult>(
        IEnumerable<TemporalQuery<T>> queries,
        QueryOutput output,
        Func<QueryResult, ValueTask<TResult>> read,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(queries);
        ITypedRequest[] requests = [.. queries.Select(query => query.Executor == _executor
            ? query.Request
            : throw new ArgumentException(
                $"A query on index \"{query.Executor.Name}\" cannot run on \"{_executor.Name}\". "
                + "Start each query from this index.",
                nameof(queries)))];
        TResult[] results = new TResult[requests.Length];
        bool[] done = new bool[requests.Length];
        for ((int i, bool shared) = (0, false); i < requests.Length; i++)
        {
            if (done[i])
            {
                continue;
            }

            // The first answer from memory lends its view to all the others that can use it.
            QueryResult first = await _executor.ExecuteAsync(requests[i], output, cancellation).ConfigureAwait(false);
            results[i] = await first.ReadAsync(read).ConfigureAwait(false);
            int next = i + 1;
            Workers.Run(shared || first.View is null ? 0 : requests.Length - next, offset =>
            {
                cancellation.ThrowIfCancellationRequested();
                if (TypedQueryExecutor.TryReuseView(first, requests[next + offset]) is { } answer)
                {
                    (results[next + offset], done[next + offset]) = (read(answer).Completed(), true);
                }
            });
            shared |= first.View is not null;
        }

        return results;
    }

    // DateTime compares clock faces, which for a local and a UTC time is not the order of instants.
    private static bool IsAfter(T first, T last) => first is DateTime a && last is DateTime b && a.Kind != b.Kind
        ? Instant(a) > Instant(b)
        : first.CompareTo(last) > 0;

    private static DateTime Instant(DateTime time) => time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time;

    private static string Show(T bound) =>
        bound is DateTime or DateTimeOffset or DateOnly or TimeOnly
            ? $"{bound:O}"
            : FormattableString.Invariant($"{bound}");
}
