using System.Globalization;
using System.Numerics;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Typed;

/// <summary>A length as the caller gave it: a TimeSpan, a long, a double or a decimal.</summary>
internal readonly record struct Length(object Amount)
{
    public static (Length Min, Length? Max) Range(TimeSpan min, TimeSpan? max) =>
        Checked(min, max, min >= TimeSpan.Zero && !(min > max));

    public static (Length Min, Length? Max) Range<TNumber>(TNumber min, TNumber? max)
        where TNumber : struct, INumber<TNumber> =>
        Checked(min, max, min >= TNumber.Zero && (max is null || min <= max));

    /// <summary>
    /// In the column's own unit. A least length rounds up and a greatest down, so that no row is let in by rounding.
    /// </summary>
    public long In(ColumnDefinition column, bool roundUp)
    {
        bool ofTime = !Ordinals.IsInteger(column.Kind);
        (long whole, long rest) = Amount switch
        {
            TimeSpan time when TickOrdinals.Supports(column.Kind) =>
                Math.DivRem(time.Ticks, TickOrdinals.GetTicksPerOrdinal(column.Kind)),
            TimeSpan time when column.Kind == ValueKind.Date => Math.DivRem(time.Ticks, TimeSpan.TicksPerDay),
            TimeSpan time when ofTime => Math.DivRem(time.Ticks, TimeSpan.TicksPerMicrosecond),
            long distance when !ofTime => (distance, 0L),
            _ => throw Mismatch(column, ofTime ? "a TimeSpan" : "a long"),
        };
        return roundUp && rest > 0 ? whole + 1 : whole;
    }

    /// <summary>For the dense types, whose lengths only the database measures.</summary>
    public string Digits(ColumnDefinition column) =>
        Amount is TimeSpan ? throw Mismatch(column, "a number") : ToString();

    public override string ToString() => Convert.ToString(Amount, CultureInfo.InvariantCulture)!;

    private static (Length, Length?) Checked(object min, object? max, bool ordered) => ordered
        ? (new(min), max is null ? null : new(max))
        : throw new ArgumentException(
            FormattableString.Invariant($"No row lasts from {min} to {max ?? "any length"}. ")
            + "Pass lengths that are not negative, the lesser first.");

    private ArgumentException Mismatch(ColumnDefinition column, string wanted) =>
        new($"The length {this} does not fit column \"{column.Name}\", which is {column.TypeName}. Pass {wanted}.");
}
