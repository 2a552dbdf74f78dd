using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace TemporalSql;

/// <summary>
/// A value of PostgreSQL's <c>inet</c>, in its order: IPv4 before IPv6, and an address with a netmask just before the
/// first host of its network. An <see cref="IPAddress"/> or an <see cref="IPNetwork"/> converts to it by itself.
/// Immutable. The default is 0.0.0.0/0, the least of all.
/// </summary>
public readonly record struct IPBound : IComparable<IPBound>
{
    private const int V4Bits = 32, V6Bits = 128;

    private readonly UInt128 _number;
    private readonly bool _isV6;

    /// <summary>An address with a netmask. An IPv6 address loses its scope, which the database does not hold.</summary>
    /// <param name="address">The address, which may have bits set beyond the netmask.</param>
    /// <param name="prefixLength">The netmask's bits; null for all of them, which makes a host.</param>
    /// <exception cref="ArgumentOutOfRangeException">The address has fewer bits than that.</exception>
    public IPBound(IPAddress address, int? prefixLength = null)
    {
        ArgumentNullException.ThrowIfNull(address);
        _isV6 = address.AddressFamily == AddressFamily.InterNetworkV6;
        byte[] bytes = address.GetAddressBytes();
        _number = _isV6 ? BinaryPrimitives.ReadUInt128BigEndian(bytes) : BinaryPrimitives.ReadUInt32BigEndian(bytes);
        PrefixLength = prefixLength is < 0 || prefixLength > Bits
            ? throw new ArgumentOutOfRangeException(
                nameof(prefixLength), prefixLength, $"Pass a prefix length from 0 to {Bits} for {address}.")
            : prefixLength ?? Bits;
    }

    private IPBound(UInt128 number, bool isV6) =>
        (_number, _isV6, PrefixLength) = (number, isV6, isV6 ? V6Bits : V4Bits);

    /// <summary>The address, without the netmask.</summary>
    public IPAddress Address
    {
        get
        {
            Span<byte> bytes = stackalloc byte[V6Bits / 8];
            BinaryPrimitives.WriteUInt128BigEndian(bytes, _number);
            return new IPAddress(bytes[^(Bits / 8)..]);
        }
    }

    /// <summary>The netmask's bits: 32 or 128 for a host.</summary>
    public int PrefixLength { get; }

    /// <summary>The first host at or after this value.</summary>
    internal IPBound Host => new(_number & ~Ones(Bits - PrefixLength), _isV6);

    /// <summary>The first host after this value; null after the last of IPv6, which follows on from IPv4.</summary>
    internal IPBound? HostAfter =>
        PrefixLength < Bits ? Host
        : _number < Ones(Bits) ? new(_number + 1, _isV6)
        : _isV6 ? default(IPBound?)
        : new IPBound(UInt128.Zero, isV6: true);

    /// <summary>The host before this one, which must not be 0.0.0.0.</summary>
    internal IPBound HostBefore => _number == 0 ? new(Ones(V4Bits), isV6: false) : new(_number - 1, _isV6);

    private int Bits => _isV6 ? V6Bits : V4Bits;

    /// <summary>The host of that address.</summary>
    public static implicit operator IPBound(IPAddress address) => new(address);

    /// <summary>The host of that address, or null, which is an open bound.</summary>
    [return: NotNullIfNotNull(nameof(address))]
    public static implicit operator IPBound?(IPAddress? address) =>
        address is null ? default(IPBound?) : new IPBound(address);

    /// <summary>The network as one value, which sorts just before its first host.</summary>
    public static implicit operator IPBound(IPNetwork network) => new(network.BaseAddress, network.PrefixLength);

    /// <summary>Compares as <see cref="CompareTo"/> does.</summary>
    public static bool operator <(IPBound left, IPBound right) => left.CompareTo(right) < 0;

    /// <inheritdoc cref="op_LessThan" />
    public static bool operator <=(IPBound left, IPBound right) => left.CompareTo(right) <= 0;

    /// <inheritdoc cref="op_LessThan" />
    public static bool operator >(IPBound left, IPBound right) => left.CompareTo(right) > 0;

    /// <inheritdoc cref="op_LessThan" />
    public static bool operator >=(IPBound left, IPBound right) => left.CompareTo(right) >= 0;

    /// <summary>Compares as PostgreSQL does: by family, network, netmask and then the whole address.</summary>
    public int CompareTo(IPBound other) => (_isV6, Host._number, PrefixLength, _number)
        .CompareTo((other._isV6, other.Host._number, other.PrefixLength, other._number));

    /// <summary>The address, with its netmask unless it is a host: 10.0.0.0/8.</summary>
    public override string ToString() =>
        PrefixLength == Bits ? $"{Address}" : string.Create(CultureInfo.InvariantCulture, $"{Address}/{PrefixLength}");

    /// <summary>Reads the text that the database gives.</summary>
    internal static IPBound Parse(string text) =>
        TryParse(text, out IPBound bound) ? bound : throw new FormatException($"\"{text}\" is no IP address.");

    internal static bool TryParse(string? text, out IPBound bound)
    {
        bound = default;
        string[] parts = (text ?? "").Split('/', 2);
        if (!IPAddress.TryParse(parts[0], out IPAddress? address))
        {
            return false;
        }

        IPBound host = new(address);
        int prefix = host.Bits;
        bool fits = parts.Length == 1
            || (int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out prefix)
                && prefix <= host.Bits);
        bound = fits ? new(address, prefix) : default;
        return fits;
    }

    private static UInt128 Ones(int bits) => bits == 0 ? 0 : UInt128.MaxValue >> (V6Bits - bits);
}
