using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using Dapper;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Operators;
using TemporalSql.Provider.Planning;
using TemporalSql.Provider.Typed;

namespace TemporalSql;

/// <summary>
/// A query on a temporal index. Immutable and thread-safe; each method that returns an answer runs it anew.
/// Keys and rows come in no set order. Periods are in the index's own bounds, and cut to the window.
/// </summary>
/// <typeparam name="T">The type of window bounds.</typeparam>
public sealed class TemporalQuery<T>
    where T : struct, IComparable<T>
{
    // How many keys a stream takes from the database at a time. Chosen, not measured.
    private const int KeyBatch = 1024;

    // ExplainAsync is given no k, so it assumes the one that it documents.
    private const int ExplainedK = 10;

    private const string NeedsDapper = "Whole rows are mapped by Dapper, which generates code and is not trim-safe. "
        + "Ask for keys, or send SQL through a TemporalConnection and read the rows yourself.";

    internal TemporalQuery(TypedQueryExecutor executor, TypedRequest<T> request) =>
        (Executor, Request) = (executor, request);

    internal TypedQueryExecutor Executor { get; }

    internal TypedRequest<T> Request { get; }

    /// <summary>Keeps the rows of one partition.</summary>
    /// <param name="partition">One value for each <c>partition_by</c> column, in order. Null matches NULL.</param>
    public TemporalQuery<T> In(params object?[]? partition) =>
        With(Request with { Partition = partition is null ? [null] : [.. partition] });

    /// <summary>
    /// Keeps the rows whose <c>value_column</c> lies in a range, both ends included. A null limit asks nothing; a NULL
    /// value never matches.
    /// </summary>
    /// <exception cref="ArgumentException">The range runs backwards.</exception>
    public TemporalQuery<T> WithValue<TValue>(TValue? min, TValue? max)
        where TValue : struct, INumber<TValue> => min > max
        ? throw new ArgumentException(
            FormattableString.Invariant($"The value range runs backwards, from {min} to {max}. ")
            + "Pass the lesser value first.",
            nameof(min))
        : With(Request with { Value = (min, max) });

    /// <inheritdoc cref="WithValue{TValue}(TValue?, TValue?)" />
    public TemporalQuery<T> WithValue<TValue>(TValue min, TValue max)
        where TValue : struct, INumber<TValue> => WithValue((TValue?)min, max);

    /// <summary>Keeps the rows whose <c>value_column</c> equals a value.</summary>
    public TemporalQuery<T> WithValue<TValue>(TValue value)
        where TValue : struct, INumber<TValue> => WithValue(value, value);

    /// <summary>
    /// Keeps the rows whose <c>type_column</c> equals an integer, a string, or an enum's number or name.
    /// </summary>
    public TemporalQuery<T> OfType(object type) =>
        With(Request with { Type = type ?? throw new ArgumentNullException(nameof(type)) });

    /// <summary>
    /// Keeps the rows whose end minus start lies in a range, both ends included. An open or infinite row outlasts any
    /// limit.
    /// </summary>
    /// <exception cref="ArgumentException">A length is negative, or the range runs backwards.</exception>
    public TemporalQuery<T> Lasting(TimeSpan min, TimeSpan? max = null) =>
        With(Request with { Duration = Length.Range(min, max) });

    /// <summary>As <see cref="Lasting(TimeSpan, TimeSpan?)"/>, for integer bounds and addresses.</summary>
    public TemporalQuery<T> Lasting(long min, long? max = null) =>
        With(Request with { Duration = Length.Range(min, max) });

    /// <summary>As <see cref="Lasting(TimeSpan, TimeSpan?)"/>, for floating-point bounds.</summary>
    public TemporalQuery<T> Lasting(double min, double? max = null) =>
        With(Request with { Duration = Length.Range(min, max) });

    /// <summary>As <see cref="Lasting(TimeSpan, TimeSpan?)"/>, for numeric bounds.</summary>
    public TemporalQuery<T> Lasting(decimal min, decimal? max = null) =>
        With(Request with { Duration = Length.Range(min, max) });

    /// <summary>
    /// Keeps the rows that share at least this much with the window: the earlier end minus the later start.
    /// </summary>
    /// <exception cref="ArgumentException">The length is negative.</exception>
    public TemporalQuery<T> SharingAtLeast(TimeSpan length) =>
        With(Request with { Shared = Length.Range(length, null).Min });

    /// <summary>As <see cref="SharingAtLeast(TimeSpan)"/>, for integer bounds and addresses.</summary>
    public TemporalQuery<T> SharingAtLeast(long length) =>
        With(Request with { Shared = Length.Range(length, null).Min });

    /// <summary>As <see cref="SharingAtLeast(TimeSpan)"/>, for floating-point bounds.</summary>
    public TemporalQuery<T> SharingAtLeast(double length) =>
        With(Request with { Shared = Length.Range(length, null).Min });

    /// <summary>As <see cref="SharingAtLeast(TimeSpan)"/>, for numeric bounds.</summary>
    public TemporalQuery<T> SharingAtLeast(decimal length) =>
        With(Request with { Shared = Length.Range(length, null).Min });

    /// <summary>Counts the rows.</summary>
    public Task<long> CountAsync(CancellationToken cancellationToken = default) =>
        RunAsync(QueryOutput.Count, answer => answer.ReadCountAsync(cancellationToken), cancellationToken);

    /// <summary>Whether there is any row. Stops at the first.</summary>
    public async Task<bool> AnyAsync(CancellationToken cancellationToken = default) =>
        await RunAsync(QueryOutput.Any, answer => answer.ReadCountAsync(cancellationToken), cancellationToken)
            .ConfigureAwait(false) > 0;

    /// <summary>Lists the rows' primary keys.</summary>
    /// <typeparam name="TKey">The key's type; for a composite key, a value tuple in key order.</typeparam>
    public async Task<IReadOnlyList<TKey>> KeysAsync<TKey>(CancellationToken cancellationToken = default) =>
        await AllKeysAsync<TKey>(QueryOutput.Keys, cancellationToken).ConfigureAwait(false);

    /// <summary>
    /// The keys of the k heaviest rows by <c>weight_column</c>, ties going to the lesser key. Rows with a NULL weight
    /// take no part.
    /// </summary>
    /// <exception cref="ArgumentException">k is negative, or the index has no weight column.</exception>
    public async Task<IReadOnlyList<TKey>> TopAsync<TKey>(int k, CancellationToken cancellationToken = default) =>
        await Ranked(k).AllKeysAsync<TKey>(QueryOutput.Top, cancellationToken).ConfigureAwait(false);

    /// <summary>
    /// The k heaviest rows at every instant of the window, as the longest periods in which a row holds a rank; by
    /// start, then rank.
    /// </summary>
    /// <exception cref="ArgumentException">k is negative, or the index has no weight column.</exception>
    public Task<IReadOnlyList<RankedPeriod<T, TKey>>> TopOverTimeAsync<TKey>(
        int k, CancellationToken cancellationToken = default) =>
        Ranked(k).RunAsync(
            QueryOutput.TopOverTime,
            answer => OverTime<T>.TopAsync<TKey>(answer, cancellationToken),
            cancellationToken);

    /// <summary>The longest periods of the window in which no row holds, in order.</summary>
    public Task<IReadOnlyList<Period<T>>> GapsAsync(CancellationToken cancellationToken = default) =>
        RunAsync(
            QueryOutput.Bounds,
            answer => OverTime<T>.PeriodsAsync(answer, Coverage.Gaps, cancellationToken),
            cancellationToken);

    /// <summary>The longest periods of the window in which some row holds, in order.</summary>
    public Task<IReadOnlyList<Period<T>>> BusyAsync(CancellationToken cancellationToken = default) =>
        RunAsync(
            QueryOutput.Bounds,
            answer => OverTime<T>.PeriodsAsync(answer, Coverage.Busy, cancellationToken),
            cancellationToken);

    /// <summary>How many rows hold at each instant of the window, and the peak.</summary>
    public Task<Occupancy<T>> OccupancyAsync(CancellationToken cancellationToken = default) =>
        RunAsync(
            QueryOutput.Bounds, answer => OverTime<T>.OccupancyAsync(answer, cancellationToken), cancellationToken);

    /// <summary>
    /// Pairs each of these rows with each of another query's that overlaps it, by this index's bounds. Start from the
    /// smaller input: it is read whole, and the other's index is probed for it if that input is much larger. Each input
    /// is read on its own, so they may be of two moments; to have one snapshot, use <see cref="TemporalIndex{T}.On"/>
    /// in a transaction.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The two indexes' bounds are not of one kind, or a table has no primary key.
    /// </exception>
    public async Task<IReadOnlyList<(TKey Left, TOtherKey Right)>> JoinAsync<TKey, TOtherKey>(
        TemporalQuery<T> other, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(other);
        ValueTask<RowSet> Read(QueryResult answer) => answer.ReadMatchesAsync(cancellationToken);
        RowSet left = await RunAsync(QueryOutput.Bounds, Read, cancellationToken).ConfigureAwait(false);
        int many = (int)Math.Min(int.MaxValue, CostModel.RowsPerJoinProbe * (left.Rows.Length + 1L));
        TemporalQuery<T> upToMany = other.With(other.Request with { K = many });
        if (await upToMany.CountAsync(cancellationToken).ConfigureAwait(false) >= many)
        {
            other = other.With(other.Request with { Near = left });
        }

        RowSet right = await other.RunAsync(QueryOutput.Bounds, Read, cancellationToken).ConfigureAwait(false);
        return left.Join<TKey, TOtherKey>(right);
    }

    /// <summary>Streams the rows' primary keys. From the database, a connection is held until the end.</summary>
    /// <typeparam name="TKey">The key's type; for a composite key, a value tuple in key order.</typeparam>
    public async IAsyncEnumerable<TKey> StreamKeysAsync<TKey>(
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        QueryResult answer =
            await Executor.ExecuteAsync(Request, QueryOutput.Keys, cancellationToken).ConfigureAwait(false);
        await using (answer.ConfigureAwait(false))
        {
            TKey[] keys;
            do
            {
                keys = await answer.ReadKeysAsync<TKey>(KeyBatch, cancellationToken).ConfigureAwait(false);
                foreach (TKey key in keys)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    yield return key;
                }
            }
            while (answer.View is null && keys.Length == KeyBatch);
        }
    }

    /// <summary>Lists whole rows, mapped by Dapper's rules.</summary>
    [RequiresUnreferencedCode(NeedsDapper), RequiresDynamicCode(NeedsDapper)]
    public async Task<IReadOnlyList<TRow>> RowsAsync<TRow>(CancellationToken cancellationToken = default)
    {
        List<TRow> rows = [];
        await foreach (TRow row in StreamRowsAsync<TRow>(cancellationToken).ConfigureAwait(false))
        {
            rows.Add(row);
        }

        return rows;
    }

    /// <summary>Streams whole rows, mapped by Dapper's rules. A connection is held until the end.</summary>
    [RequiresUnreferencedCode(NeedsDapper), RequiresDynamicCode(NeedsDapper)]
    public async IAsyncEnumerable<TRow> StreamRowsAsync<TRow>(
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            throw new NotSupportedException(NeedsDapper);
        }

        QueryResult answer =
            await Executor.ExecuteAsync(Request, QueryOutput.Rows, cancellationToken).ConfigureAwait(false);
        await using (answer.ConfigureAwait(false))
        {
            Func<DbDataReader, TRow> parse = answer.Reader.GetRowParser<TRow>();
            while (await answer.Reader.ReadAsync(cancellationToken).ConfigureAwait(false))
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return parse(answer.Reader);
            }
        }
    }

    /// <summary>
    /// Says which path would answer now, and why, without running the query. A top output is costed for k = 10.
    /// </summary>
    public Task<QueryPlan> ExplainAsync(
        QueryOutput output = QueryOutput.Count, CancellationToken cancellationToken = default) =>
        Executor.ExplainAsync(Request with { K = ExplainedK }, output, cancellationToken);

    internal TemporalQuery<T> With(TypedRequest<T> request) => new(Executor, request);

    private TemporalQuery<T> Ranked(int k) => k >= 0
        ? With(Request with { K = k })
        : throw new ArgumentOutOfRangeException(nameof(k), k, "Pass how many rows are wanted: 0 or more.");

    private Task<TKey[]> AllKeysAsync<TKey>(QueryOutput output, CancellationToken cancellation) =>
        RunAsync(output, answer => answer.ReadKeysAsync<TKey>(int.MaxValue, cancellation), cancellation);

    private async Task<TResult> RunAsync<TResult>(
        QueryOutput output, Func<QueryResult, ValueTask<TResult>> read, CancellationToken cancellation)
    {
        QueryResult answer = await Executor.ExecuteAsync(Request, output, cancellation).ConfigureAwait(false);
        return await answer.ReadAsync(read).ConfigureAwait(false);
    }
}
