using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// A table's rows since the last merge. Nothing is overwritten: a new version is appended, and the old one
/// gets a numbered tombstone. So two counts, of rows and of tombstones, name a past state, and readers
/// holding them need no lock. There is one writer at a time.
/// </summary>
internal sealed class RowStore
{
    private readonly KeyMap _byKey;
    private readonly List<int> _buried = [];

    // For each row, the number of its tombstone, from 1; 0 or absent while it lives.
    private volatile int[] _tombstoneOf = [];
    private volatile ulong[] _buriedBits = [];
    private int _burials;

    public RowStore(IndexDefinition index, RowBlock rows, long floor = long.MinValue)
    {
        Array.ForEach(rows.Columns, column => column.Trim());
        Index = index;
        Floor = floor;
        Rows = rows;
        Key = rows.Select(index.Key);
        Partition = rows.Select(index.Partition);
        (Value, Type, Weight) = (rows.Find(index.Value), rows.Find(index.Type), rows.Find(index.Weight));
        (Starts, Ends) = ((Column<long>)rows.Columns[0], (Column<long>)rows.Columns[1]);
        (DeadStarts, DeadEnds) = ((Column<long>)Starts.CreateEmpty(), (Column<long>)Ends.CreateEmpty());
        _byKey = new KeyMap(Key, rows.Count);
        PartitionShare = Partition.Length == 0 ? 1 : EstimatePartitionShare();
    }

    public IndexDefinition Index { get; }

    /// <summary>Rows that end before this are not held.</summary>
    public long Floor { get; }

    public RowBlock Rows { get; }

    public Column[] Key { get; }

    public Column[] Partition { get; }

    /// <summary>Null unless the index declares it, as are <see cref="Type"/> and <see cref="Weight"/>.</summary>
    public Column? Value { get; }

    public Column? Type { get; }

    public Column? Weight { get; }

    public Column<long> Starts { get; }

    public Column<long> Ends { get; }

    /// <summary>
    /// The bounds of dead rows in tombstone order, so that a count can subtract them without visiting rows.
    /// </summary>
    public Column<long> DeadStarts { get; }

    public Column<long> DeadEnds { get; }

    /// <summary>The chance that two rows lie in the same partition.</summary>
    public double PartitionShare { get; }

    public int[] TombstoneOf => _tombstoneOf;

    /// <summary>A bit for each row that has a tombstone, in any state so far.</summary>
    public ulong[] Buried => _buriedBits;

    public long Bytes => Rows.Bytes + _byKey.Bytes + DeadStarts.Bytes + DeadEnds.Bytes
        + 4L * (_tombstoneOf.Length + _buried.Capacity) + 8L * _buriedBits.Length;

    public static bool IsLive(int[] tombstoneOf, int row, int tombstones) =>
        (uint)row >= (uint)tombstoneOf.Length || (uint)(tombstoneOf[row] - 1) >= (uint)tombstones;

    /// <summary>
    /// For a row whose bit was just seen set. The count rises before any bit does, so if it still equals a state's,
    /// the bit is of that state and the row's tombstone number need not be fetched.
    /// </summary>
    public bool OutlivesItsBit(int row, int tombstones)
    {
        Volatile.ReadBarrier();
        return _burials != tombstones && IsLive(_tombstoneOf, row, tombstones);
    }

    public void Apply(ChangeBatch batch)
    {
        Column[] currentKey =
            Array.ConvertAll(Key, column => batch.CurrentRows.Columns[Array.IndexOf(Rows.Columns, column)]);
        int[] current = new int[batch.CurrentRows.Count];
        for (int i = 0; i < current.Length; i++)
        {
            current[i] = Upsert(batch.CurrentRows, currentKey, i);
        }

        Array.Sort(current);
        for (int i = 0; i < batch.TouchedKeys.Count; i++)
        {
            int row = FindLive(batch.TouchedKeys.Columns, i);
            if (row >= 0 && Array.BinarySearch(current, row) < 0)
            {
                Bury(row);
            }
        }
    }

    /// <summary>A new store of the rows that lived in a past state. Safe beside the writer.</summary>
    public RowStore Compact(int rows, int tombstones, long floor)
    {
        RowBlock live = Rows.CreateEmpty();
        int[] tombstoneOf = _tombstoneOf;
        for (int row = 0; row < rows; row++)
        {
            if (IsLive(tombstoneOf, row, tombstones) && Ends.Values[row] >= floor)
            {
                live.AppendFrom(Rows, row);
            }
        }

        return new RowStore(Index, live, floor);
    }

    /// <summary>
    /// Repeats here what happened to <paramref name="source"/> after the state this store was compacted from.
    /// </summary>
    public void CatchUp(RowStore source, int rows, int tombstones)
    {
        foreach (int dead in source._buried.Skip(tombstones))
        {
            if (FindLive(source.Key, dead) is >= 0 and int row)
            {
                Bury(row);
            }
        }

        for (int row = rows; row < source.Rows.Count; row++)
        {
            if (IsLive(source._tombstoneOf, row, int.MaxValue))
            {
                Upsert(source.Rows, source.Key, row);
            }
        }
    }

    private int Upsert(RowBlock source, Column[] sourceKey, int sourceRow)
    {
        int row = FindLive(sourceKey, sourceRow);
        if (row >= 0)
        {
            // Most updates change only columns that the cache does not hold.
            if (RowBlock.Same(Rows.Columns, row, source.Columns, sourceRow))
            {
                return row;
            }

            Bury(row);
        }

        if (((Column<long>)source.Columns[1]).Values[sourceRow] < Floor)
        {
            return -1;
        }

        row = Rows.Count;
        Rows.AppendFrom(source, sourceRow);
        _byKey.Set(row);
        return row;
    }

    private int FindLive(Column[] key, int keyRow) =>
        _byKey.Find(key, keyRow) is >= 0 and int row && IsLive(_tombstoneOf, row, int.MaxValue) ? row : -1;

    private void Bury(int row)
    {
        (int[] tombstoneOf, ulong[] bits) = (_tombstoneOf, _buriedBits);
        if (row >= tombstoneOf.Length)
        {
            Array.Resize(ref tombstoneOf, Starts.Values.Length);
            Array.Resize(ref bits, tombstoneOf.Length / 64 + 1);
        }

        Interlocked.Increment(ref _burials);
        _buried.Add(row);
        tombstoneOf[row] = _buried.Count;
        bits[row >> 6] |= 1UL << row;
        (_tombstoneOf, _buriedBits) = (tombstoneOf, bits);
        DeadStarts.Append(Starts.Values[row]);
        DeadEnds.Append(Ends.Values[row]);
    }

    private double EstimatePartitionShare()
    {
        // A chance estimated from this many pairs has a standard error under 0.01.
        const int Pairs = 4096;
        Random random = new(0);
        bool DrawsSamePartition() =>
            RowBlock.Same(Partition, random.Next(Rows.Count), Partition, random.Next(Rows.Count));

        int same = Rows.Count == 0 ? 0 : Enumerable.Range(0, Pairs).Count(_ => DrawsSamePartition());
        return (same + 1.0) / (Pairs + 1);
    }
}
