using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Operators;

/// <summary>Row numbers in a block of columns that belongs to a cache or was read from the database.</summary>
internal sealed class RowSet(
    IndexDefinition index,
    KeyReaderCache keyReaders,
    RowBlock block,
    int[] rows,
    (Column Starts, Column Ends)? scaled = null)
{
    public IndexDefinition Index => index;

    public int[] Rows => rows;

    /// <summary>Bounds that are stored as text need <see cref="WithScale"/> first, as do the ends.</summary>
    public Column<long> Starts => (Column<long>)(scaled?.Starts ?? block.Columns[0]);

    public Column<long> Ends => (Column<long>)(scaled?.Ends ?? block.Columns[1]);

    public IEnumerable<string> Texts => Scale.GetTexts(block.Columns[..2]);

    public IReadOnlyList<(object? From, object? To)> Bounds => Array.ConvertAll(
        rows, row => (GetStoredValue(block.Columns[0], row), GetStoredValue(block.Columns[1], row)));

    /// <summary>Whether ordinals of these bounds and of another index's mean the same.</summary>
    public bool ComparesWith(IndexDefinition other) =>
        Index.Start.Kind == other.Start.Kind
        || (Ordinals.IsInteger(Index.Start.Kind) && Ordinals.IsInteger(other.Start.Kind));

    public RowSet WithScale(Scale? scale) => scale is null ? this : new(
        index,
        keyReaders,
        block,
        rows,
        (scale.CreateOrdinalColumn(block.Columns[0], isEnd: false),
         scale.CreateOrdinalColumn(block.Columns[1], isEnd: true)));

    public Func<int, TKey> CreateKeyReader<TKey>()
    {
        if (Index.Key.Count == 0)
        {
            throw new ArgumentException(
                $"Table \"{Index.Table}\" has no primary key, so its rows cannot be named. Add one.");
        }

        (Func<Column[], int, TKey> read, Column[] key) = (keyReaders.GetReader<TKey>(), block.Select(Index.Key));
        return row => read(key, row);
    }

    public List<(TKey, TOtherKey)> Join<TKey, TOtherKey>(RowSet right)
    {
        if (!ComparesWith(right.Index))
        {
            throw new ArgumentException(
                $"Index \"{Index.Name}\" has {Index.Start.TypeName} bounds and "
                + $"\"{right.Index.Name}\" has {right.Index.Start.TypeName}. Join indexes of one type.");
        }

        if (Scale.IsNeededFor(Index.Start.Kind) && scaled is null)
        {
            Scale scale = Scale.Create(Index.Start.Kind, Texts.Concat(right.Texts), ofHosts: false);
            return WithScale(scale).Join<TKey, TOtherKey>(right.WithScale(scale));
        }

        Func<int, TKey> leftKey = CreateKeyReader<TKey>();
        Func<int, TOtherKey> rightKey = right.CreateKeyReader<TOtherKey>();
        (long[] leftStarts, long[] leftEnds) = (Gather(Starts), Gather(Ends));
        (long[] rightStarts, long[] rightEnds) = (right.Gather(right.Starts), right.Gather(right.Ends));

        // The sweep takes rows that merely touch; under [) those are dropped.
        bool Precedes(RowSet first, int a, RowSet second, int b) =>
            Index.IncludesEnd || first.Starts.Values[a] < second.Ends.Values[b]
            || first.Starts.IsNull(a) || second.Ends.IsNull(b);

        return [.. IntervalJoin.Overlapping(leftStarts, leftEnds, rightStarts, rightEnds, () => new PairList())
            .SelectMany(sink => sink.Pairs)
            .Select(pair => (Left: rows[pair.Left], Right: right.Rows[pair.Right]))
            .Where(pair => Precedes(this, pair.Left, right, pair.Right) && Precedes(right, pair.Right, this, pair.Left))
            .Select(pair => (leftKey(pair.Left), rightKey(pair.Right)))];
    }

    private static object? GetStoredValue(Column column, int row) =>
        column.IsNull(row) ? null
        : column is Column<long> ordinals ? ordinals.Values[row]
        : ((Column<string>)column).Values[row];

    private long[] Gather(Column<long> column) => Array.ConvertAll(rows, row => column.Values[row]);

    private sealed class PairList : IPairSink
    {
        public List<(int Left, int Right)> Pairs { get; } = [];

        public void Accept(int left, ReadOnlySpan<int> rights)
        {
            foreach (int right in rights)
            {
                Pairs.Add((left, right));
            }
        }

        public void Accept(ReadOnlySpan<int> lefts, int right)
        {
            foreach (int left in lefts)
            {
                Pairs.Add((left, right));
            }
        }
    }
}
