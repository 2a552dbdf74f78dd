using TemporalSql.Core;
using TemporalSql.InMemory.Aitti;
using TemporalSql.InMemory.Kernels;
using TemporalSql.InMemory.TypedTree;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// AITTI if the index declares a value column, and the typed-interval tree if it declares a weight, over the rows that
/// a store was made with. They are never changed, so readers need no lock; later rows are found in the delta.
/// </summary>
internal sealed class DeclaredIndexes
{
    // A share estimated from this many values has a standard error under 1% of the rows.
    private const int Sampled = 4096;

    private readonly RowStore _store;
    private readonly long[] _valueSample = [];
    private readonly Dictionary<object, (int Code, int Rows)> _types = [];
    private readonly int _rows;

    /// <summary>Nothing may be writing to the store yet.</summary>
    public DeclaredIndexes(RowStore store)
    {
        (_store, _rows) = (store, store.Rows.Count);
        IEnumerable<int> all = Enumerable.Range(0, _rows);
        if (store.Value is { } value)
        {
            AittiRow<long>[] rows = [.. all.Where(row => !value.IsNull(row)).Select(row => new AittiRow<long>(
                value.GetRank(row), store.Starts.Values[row], store.Ends.Values[row], row))];
            int sampled = Math.Min(Sampled, rows.Length);
            _valueSample = [.. Enumerable.Range(0, sampled)
                .Select(i => rows[Sampling.Row(i, sampled, rows.Length)].Key)
                .Order()];
            Aitti = new AittiIndex<long>(rows);
        }

        if (store.Weight is { } weight && store.Index.Key.All(column => column.IsOrdered))
        {
            Ranking = new Ranking(Comparer<int>.Create(BreakTie));
            IEnumerable<int> weighted = all.Where(row => !weight.IsNull(row));
            Tree = new RankedTree([.. weighted.Select(row => Typed(row) with { Type = Register(row) })], Ranking);
        }

        Bytes = (Aitti?.Bytes ?? 0) + (Tree?.Nodes.Bytes ?? 0);
    }

    public AittiIndex<long>? Aitti { get; }

    /// <summary>Holds each row's instants, so an end that the bounds exclude is already taken off.</summary>
    public RankedTree? Tree { get; }

    public Ranking Ranking { get; }

    public long Bytes { get; }

    /// <summary>A row with a weight as the tree would hold it, but for its type.</summary>
    public TypedRow Typed(int row)
    {
        Interval instants = RowIntervals.GetClosedInterval(_store.Index, _store.Starts, _store.Ends, row);
        return new(instants.Start, instants.End, _store.Weight!.GetRank(row), row, 0);
    }

    /// <summary>Null for all types; a code that no row has for a type that the tree has not seen.</summary>
    public int? CodeOf(object? type) =>
        type is null ? null : _types.TryGetValue(type, out (int Code, int) known) ? known.Code : int.MaxValue;

    public int TypeCount => Math.Max(1, _types.Count);

    public Cardinality Estimate(TableView view, in TemporalQuery query)
    {
        int inWindow = view.Count(query.ToBox(_store.Index.IncludesEnd));
        double partitionShare = query.Filters?.Partition is null ? 1 : _store.PartitionShare;
        Cardinality rows = new(inWindow, partitionShare) { Table = view.LiveRows };
        if (query.Filters?.Value is var (min, max) && Aitti is not null)
        {
            (long least, long most) = RankRange(min, max);
            int within = Sorted.FirstAbove(_valueSample, 0, _valueSample.Length, most)
                - Sorted.FirstAtLeast(_valueSample, 0, _valueSample.Length, least);
            rows = rows with { ValueShare = (Math.Max(0, within) + 0.5) / (_valueSample.Length + 1) };
        }

        return query.Filters?.Type is { } type && Tree is not null
            ? rows with { TypeShare = (_types.GetValueOrDefault(type).Rows + 1.0) / (_rows + 1) }
            : rows;
    }

    public (long Min, long Max) RankRange(object? min, object? max) => (
        min is null ? long.MinValue : _store.Index.Value!.Handler.GetRank(min),
        max is null ? long.MaxValue : _store.Index.Value!.Handler.GetRank(max));

    private int Register(int row)
    {
        object type = _store.Type is not { } column || column.IsNull(row) ? DBNull.Value
            : column is Column<long> numbers ? numbers.Values[row]
            : OpaqueHandler.GetLabel(column, row);
        (int code, int rows) = _types.GetValueOrDefault(type, (_types.Count, 0));
        _types[type] = (code, rows + 1);
        return code;
    }

    /// <summary>Numerics of one rank may yet differ. After that the lesser key wins.</summary>
    private int BreakTie(int a, int b)
    {
        int order = _store.Weight is Column<string> numerics ? numerics.Compare(b, a) : 0;
        for (int i = 0; order == 0 && i < _store.Key.Length; i++)
        {
            order = _store.Key[i].Compare(a, b);
        }

        return order != 0 ? order : a.CompareTo(b);
    }
}
