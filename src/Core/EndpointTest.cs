using System.Runtime.CompilerServices;

namespace TemporalSql.Core;

/// <summary>A row's start or its end.</summary>
internal enum RowBound
{
    Start,
    End,
}

/// <summary>Where a window begins, or where it ends.</summary>
internal enum WindowBound
{
    From,
    To,
}

/// <summary>One comparison of a row's bound with a window's, such as "the start is before from".</summary>
/// <param name="Row">The row's bound.</param>
/// <param name="Order">Whether that must be less (-1), equal (0) or greater (1).</param>
/// <param name="Window">The window's bound.</param>
internal readonly record struct EndpointTest(RowBound Row, int Order, WindowBound Window)
{
    public bool OfStart => Row == RowBound.Start;

    public bool WithFrom => Window == WindowBound.From;

    /// <summary>The comparison as SQL spells it, with the row's bound on the left.</summary>
    public string Operator => Order switch { < 0 => "<", 0 => "=", > 0 => ">" };

    /// <summary>The outcome when either bound is open, or both are.</summary>
    public bool HoldsWhenOpen(bool rowIsOpen, bool windowIsOpen)
    {
        // An open start or from lies before every value, which 0 stands for, and an open end or to after.
        int row = !rowIsOpen ? 0 : OfStart ? -1 : 1;
        int window = !windowIsOpen ? 0 : WithFrom ? -1 : 1;
        return row.CompareTo(window) == Order;
    }

    /// <summary>The least and greatest values of the row's bound that pass; reversed if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Min, long Max) Passing(long from, long to)
    {
        long limit = WithFrom ? from : to;
        return Order switch
        {
            0 => (limit, limit),
            < 0 when limit > long.MinValue => (long.MinValue, limit - 1),
            > 0 when limit < long.MaxValue => (limit + 1, long.MaxValue),
            _ => (long.MaxValue, long.MinValue),
        };
    }
}
