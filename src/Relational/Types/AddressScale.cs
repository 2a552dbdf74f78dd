namespace TemporalSql.Relational.Types;

/// <summary>Numbers some addresses in their order, from 0 for the least that there can be.</summary>
internal sealed class AddressScale : Scale
{
    /// <summary>An ordinal past all others, which on a scale of hosts is the last host's.</summary>
    public const long Last = int.MaxValue;

    private readonly IPBound[] _values;
    private readonly bool _ofHosts;

    /// <param name="values">The addresses, as the database spells them. A null is passed over.</param>
    /// <param name="ofHosts">
    /// For periods under bounds []: each ordinal then stands for a run of hosts, and the next for the run that follows
    /// on from it, so that one more or less than a bound has a meaning.
    /// </param>
    public AddressScale(IEnumerable<string?> values, bool ofHosts)
    {
        IEnumerable<IPBound> all = values.OfType<string>().Select(IPBound.Parse).Append(default);
        all = ofHosts ? all.SelectMany(value => new[] { value.Host, value.HostAfter ?? value }) : all;
        (_values, _ofHosts) = ([.. all.Distinct().Order()], ofHosts);
    }

    /// <summary>The ordinal of any address, or of the next one that is on the scale.</summary>
    public long FindOrdinal(IPBound value) =>
        Array.BinarySearch(_values, value) is var index && index < 0 ? ~index : index;

    public override long GetOrdinal(string value, bool isEnd)
    {
        IPBound bound = IPBound.Parse(value);
        return !_ofHosts ? FindOrdinal(bound)
            : !isEnd ? FindOrdinal(bound.Host)
            : bound.HostAfter is { } next ? FindOrdinal(next) - 1
            : Last;
    }

    public override object GetValue(long ordinal, bool isEnd) =>
        !_ofHosts || !isEnd ? _values[ordinal]
        : ordinal == Last ? _values[^1]
        : _values[ordinal + 1].HostBefore;
}
