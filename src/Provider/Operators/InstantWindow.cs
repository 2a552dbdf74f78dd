using TemporalSql.Core;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Operators;

/// <summary>A query's window as a closed interval of instants, with the conversion back to index bounds.</summary>
internal sealed class InstantWindow
{
    private readonly TemporalQuery _query;
    private readonly bool _includesEnd;

    public InstantWindow(IndexDefinition index, TemporalQuery query)
    {
        (_query, _includesEnd, Kind) = (query, index.IncludesEnd, index.Start.Kind);
        if (query.Predicate != TimePredicate.Overlapping)
        {
            throw new ArgumentException(
                $"Periods are parts of a window, which {query.Predicate} does not give. "
                + "Start the query with Overlapping.");
        }

        if (index.LacksPeriods)
        {
            throw new ArgumentException(
                $"Index \"{index.Name}\" has bounds [] on {index.Start.TypeName}, where a period that stops just "
                + "before a value has no last one. Ask an index with bounds => '[)'.");
        }

        // Only values that a column can hold are instants, and the infinities are not.
        (long min, long max) = Kind switch
        {
            ValueKind.Time => (0, Ordinals.EndOfDay),
            ValueKind.Address => (0, AddressScale.Last),
            ValueKind.Int16 => (short.MinValue, short.MaxValue),
            ValueKind.Int32 => (int.MinValue, int.MaxValue),
            ValueKind.Int64 => (long.MinValue, long.MaxValue),
            ValueKind.Double or ValueKind.Decimal =>
                (FloatOrder.Encode(double.NegativeInfinity), FloatOrder.Encode(double.MaxValue)),
            _ when TickOrdinals.Supports(Kind) => TickOrdinals.GetRange(Kind),
            _ => (Ordinals.NegativeInfinity + 1, Ordinals.Infinity - 2),
        };
        long last = query.To is long to && !_includesEnd ? Math.Max(to, long.MinValue + 1) - 1 : query.To ?? max;
        Window = new(Math.Max(min, query.From ?? min), Math.Min(max, last));
        IsEmpty = Window.Start > Window.End || (query.To == long.MinValue && !_includesEnd);
    }

    public ValueKind Kind { get; }

    public Interval Window { get; }

    public bool IsEmpty { get; }

    /// <summary>Converts a closed interval to bounds. At the window's edge it keeps the query's bound.</summary>
    public (long? From, long? To) GetBounds(long first, long last) =>
        (first == Window.Start ? _query.From : first, last == Window.End ? _query.To : _includesEnd ? last : last + 1);
}
