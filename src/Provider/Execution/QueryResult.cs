using System.Data.Common;
using TemporalSql.Core;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Operators;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Execution;

/// <summary>The unread result of a typed query: a fresh view to search, or the database's open reader.</summary>
internal sealed class QueryResult(IDialect dialect, IndexPaths paths, TemporalQuery query) : IAsyncDisposable
{
    private DbDataReader? _reader;

    public IDialect Dialect { get; } = dialect;

    public IndexPaths Paths { get; } = paths;

    public TemporalQuery Query { get; } = query;

    /// <summary>Set, with <see cref="Path"/>, if the result comes from a cache.</summary>
    public TableView? View { get; init; }

    public CachePath? Path { get; init; }

    /// <summary>Set if the connection was opened for this result, which then disposes it.</summary>
    public DbConnection? OwnedConnection { get; set; }

    public DbCommand? Command { get; set; }

    public DbDataReader Reader
    {
        get => _reader ?? throw new InvalidOperationException("This result comes from a cache, and has no reader.");
        set => _reader = value;
    }

    /// <summary>Reads the result and then disposes it.</summary>
    public async ValueTask<T> ReadAsync<T>(Func<QueryResult, ValueTask<T>> read)
    {
        await using (this.ConfigureAwait(false))
        {
            return await read(this).ConfigureAwait(false);
        }
    }

    /// <summary>The count; for Any, one or none.</summary>
    public async ValueTask<long> ReadCountAsync(CancellationToken cancellation)
    {
        if (View is not null)
        {
            return Path!.Count(View, Query);
        }

        await Reader.ReadAsync(cancellation).ConfigureAwait(false);
        return Query.Output != QueryOutput.Any ? Reader.GetInt64(0) : Reader.GetBoolean(0) ? 1 : 0;
    }

    /// <summary>Reads all keys from memory, or up to <paramref name="maxCount"/> more from the database.</summary>
    public async ValueTask<TKey[]> ReadKeysAsync<TKey>(int maxCount, CancellationToken cancellation)
    {
        Func<Column[], int, TKey> read = Paths.KeyReaders.GetReader<TKey>();
        if (View is null)
        {
            RowBlock block =
                await FillAsync(RowBlock.Create(Paths.Index.Key), maxCount, cancellation).ConfigureAwait(false);
            return [.. Enumerable.Range(0, block.Count).Select(row => read(block.Columns, row))];
        }

        using RowList rows = Query.Output == QueryOutput.Top ? Path!.Top(View, Query) : Path!.Search(View, Query);
        TKey[] keys = new TKey[rows.Count];

        // A bigint key is copied without a call for each row, so that CPU cache misses overlap.
        if (keys is long[] numbers && typeof(TKey) == typeof(long)
            && View.Store.Key is [Column<long> { Values: var values }])
        {
            InMemory.IntervalColumns.Gather<long>(rows.Span, values, numbers);
            return keys;
        }

        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = read(View.Store.Key, rows[i]);
        }

        return keys;
    }

    /// <summary>The matching rows' cached columns. The database gives a top output's in rank order.</summary>
    public async ValueTask<RowSet> ReadMatchesAsync(CancellationToken cancellation)
    {
        if (View is not null)
        {
            using RowList rows = Path!.Search(View, Query);
            return new RowSet(Paths.Index, Paths.KeyReaders, View.Store.Rows, rows.Span.ToArray());
        }

        RowBlock empty = RowBlock.CreateWithBounds(Paths.Index.CachedColumns);
        RowBlock block = await FillAsync(empty, int.MaxValue, cancellation).ConfigureAwait(false);
        return new RowSet(Paths.Index, Paths.KeyReaders, block, [.. Enumerable.Range(0, block.Count)]);
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            if (_reader is not null)
            {
                await _reader.DisposeAsync().ConfigureAwait(false);
            }
        }
        finally
        {
            Command?.Dispose();
            if (OwnedConnection is not null)
            {
                await OwnedConnection.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    private async ValueTask<RowBlock> FillAsync(RowBlock block, int maxCount, CancellationToken cancellation)
    {
        while (block.Count < maxCount && await Reader.ReadAsync(cancellation).ConfigureAwait(false))
        {
            Dialect.ReadRow(Reader, 0, block.Columns);
        }

        return block;
    }
}
