using System.Globalization;
using System.Text.RegularExpressions;
using TemporalSql.Core;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Types;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// About where a window lies, from the values of one execution. Only the choice of route depends on it, so it ignores
/// time zones and margins. Times and lengths are counted in ticks, addresses by their places in the table's sample, and
/// NaN stands for NULL.
/// </summary>
internal sealed partial class WindowEstimator(
    OperandEvaluator operands, ValueKind kind, AddressScale? addresses, TimeProvider timeProvider)
{
    // Any time since the year 30 has more ticks than this, and any length that an application adds has fewer.
    private const double LeastTime = 1e16;

    private bool IsCalendar => Ordinals.HasInfinities(kind) || TickOrdinals.Supports(kind);

    /// <summary>Infinite where there is no limit; null if nothing can be told.</summary>
    public double? EstimateLimit(Limit? limit, bool isUpper)
    {
        double loosest = isUpper ? double.PositiveInfinity : double.NegativeInfinity;
        double? Pick(Limit[] parts, bool greatest)
        {
            IEnumerable<double?> each = parts.Select(part => EstimateLimit(part, isUpper));
            return greatest ? each.Max() : each.Min();
        }

        double? OrIfNull(double? value, bool isOpen) => value is double.NaN ? isOpen ? loosest : -loosest : value;

        return limit switch
        {
            null => loosest,
            ComparisonLimit { Value: { Kind: NodeKind.Call, Children.Length: >= 2 } made }
                when StabilityAnalyzer.RangeTypes.Contains(made.Text) =>
                OrIfNull(Number(made[isUpper ? 1 : 0]), isOpen: true),
            ComparisonLimit compared => OrIfNull(Number(compared.Value), compared.IsOpenIfNull),
            OverlapsLimit pair when !isUpper => OrIfNull(Number(pair.First), isOpen: false),
            OverlapsLimit pair => OrIfNull(SecondEnd(pair), isOpen: false),
            AllOf all => Pick(all.Parts, greatest: !isUpper),
            AnyOf any =>
                Array.Exists(any.Parts, part => part is ComparisonLimit && EstimateLimit(part, isUpper) is null)
                ? null
                : Pick(any.Parts, isUpper),
            ConditionalLimit { Condition: { Kind: NodeKind.IsNull } test } conditional =>
                Number(test[0]) is double.NaN == conditional.Expected.HasFlag(Truth.True)
                    ? EstimateLimit(conditional.Then, isUpper)
                    : -loosest,
            ConditionalLimit { Then: not null } conditional => EstimateLimit(conditional.Then, isUpper),
            _ => -loosest,
        };
    }

    /// <summary>A parameter's value, if it could be a bound.</summary>
    public double? EstimateBound(object? value) =>
        Number(value) is double number && double.IsFinite(number) && number > LeastTime == IsCalendar ? number : null;

    public long ToOrdinal(double guess)
    {
        if (kind is ValueKind.Double or ValueKind.Decimal && double.IsFinite(guess))
        {
            return FloatOrder.Rank(guess);
        }

        if (kind == ValueKind.Time && double.IsFinite(guess))
        {
            return (long)((guess > LeastTime ? guess % TimeSpan.TicksPerDay : guess) / TimeSpan.TicksPerMicrosecond);
        }

        if (!double.IsFinite(guess) || !IsCalendar)
        {
            return guess >= long.MaxValue ? long.MaxValue : guess <= long.MinValue ? long.MinValue : (long)guess;
        }

        DateTime time = new((long)Math.Clamp(guess, 0, DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay));
        return Ordinals.TryEncodeTruncated(time, kind)!.Value;
    }

    private double? SecondEnd(OverlapsLimit pair) =>
        Number(pair.Second) + (pair.Second.IsInterval ? Number(pair.First) : 0);

    private double? Number(Node node) => node switch
    {
        { Kind: NodeKind.Null } => double.NaN,
        { Kind: NodeKind.Parameter } => Number(operands.Find(node)?.Value),
        { Kind: NodeKind.Number or NodeKind.String } => Number(node.Text) ?? Parse(node.Text),
        { Kind: NodeKind.Cast } => Number(node[0]),
        { Kind: NodeKind.Call, Text: "now" or "current_timestamp" or "current_date" or "localtimestamp" }
            or { Kind: NodeKind.Call, Text: "localtime" } => timeProvider.GetUtcNow().UtcTicks,
        { Kind: NodeKind.Call, Text: "inet" or "network" or "broadcast", Children: [Node address] } => Number(address),
        { Kind: NodeKind.Call, Text: "timezone" or "date_trunc", Children: [_, Node time, ..] } => Number(time),
        { Kind: NodeKind.Call, Text: "coalesce" } =>
            node.Children.Select(Number).FirstOrDefault(value => value is not double.NaN, double.NaN),
        { Kind: NodeKind.Operator, Text: "-", Children: [Node only] } => -Number(only),
        { Kind: NodeKind.Operator, Children: [Node left, Node right] } => Combine(left, node.Text, right),
        _ => null,
    };

    private double? Combine(Node left, string operation, Node right)
    {
        (double? a, double? b) = (Number(left), Number(right));
        if (kind == ValueKind.Address)
        {
            // A number of addresses is no number of places, and is taken to be small.
            return a;
        }

        // A number added to a date counts days.
        bool countsDays = kind == ValueKind.Date && a > LeastTime && Math.Abs(b ?? 0) < TimeSpan.TicksPerSecond;
        b *= countsDays ? TimeSpan.TicksPerDay : 1;
        return operation switch
        {
            "+" => a + b,
            "-" => a - b,

            // EF Core makes an interval by joining a number and a unit.
            "*" or "||" => a * b,
            "/" => a / b,
            _ => null,
        };
    }

    private double? Number(object? value) => value switch
    {
        DBNull => double.NaN,

        // Every type in which a driver takes an address spells it as the database does.
        _ when kind == ValueKind.Address =>
            IPBound.TryParse(value?.ToString(), out IPBound address) ? addresses?.FindOrdinal(address) : null,
        "24:00" or "24:00:00" => TimeSpan.TicksPerDay,
        string text when kind == ValueKind.Time =>
            TimeOnly.TryParse(text, CultureInfo.InvariantCulture, out TimeOnly time) ? time.Ticks : null,
        TimeOnly time => time.Ticks,
        DateTime time => time.Ticks,
        DateTimeOffset time => time.UtcTicks,
        DateOnly day => day.DayNumber * (double)TimeSpan.TicksPerDay,
        TimeSpan length => length.Ticks,
        short or int or long or float or double or decimal => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        _ => NodaTimes.Convert(value) is { } moment ? Number(moment) : null,
    };

    private static double? Parse(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return number;
        }

        if (Length().Match(text) is not { Success: true } length)
        {
            bool isTime = DateTime.TryParse(
                text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime time);
            return isTime ? time.Ticks : null;
        }

        Group given = length.Groups[1];
        double count = given.Success ? double.Parse(given.Value, CultureInfo.InvariantCulture) : 1;
        return count * length.Groups[2].Value.ToLowerInvariant() switch
        {
            "sec" => TimeSpan.TicksPerSecond,
            "min" => TimeSpan.TicksPerMinute,
            "hour" => TimeSpan.TicksPerHour,
            "day" => TimeSpan.TicksPerDay,
            "week" => 7 * TimeSpan.TicksPerDay,
            "mon" => 30 * TimeSpan.TicksPerDay,
            _ => 365 * TimeSpan.TicksPerDay,
        };
    }

    [GeneratedRegex(
        @"^\s*(-?[0-9]+(?:\.[0-9]+)?)?\s*(sec|min|hour|day|week|mon|year)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Length();
}
