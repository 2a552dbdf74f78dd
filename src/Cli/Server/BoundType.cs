namespace TemporalSql.Cli.Server;

/// <summary>
/// A type that an index takes for its bounds. These names are the only type names that enter SQL text.
/// </summary>
internal sealed record BoundType(string Name, string? Range, bool IsTime = false, bool IsWhole = false)
{
    public static readonly BoundType Timestamptz = new("timestamp with time zone", "tstzrange", IsTime: true);
    public static readonly BoundType Date = new("date", "daterange", IsTime: true);
    public static readonly BoundType TimeOfDay = new("time without time zone", null);

    private static readonly BoundType[] All =
    [
        Timestamptz, Date, new("timestamp without time zone", "tsrange", IsTime: true), TimeOfDay,
        new("smallint", null, IsWhole: true),
        new("integer", "int4range", IsWhole: true),
        new("bigint", "int8range", IsWhole: true),
        new("numeric", null),
        new("double precision", null),
        new("inet", null),
        new("cidr", null),
    ];

    public bool IsAddress => Name is "inet" or "cidr";

    /// <summary>Whether its lengths are lengths of time. <see cref="IsTime"/> is only for what has a date.</summary>
    public bool IsOnAClock => IsTime || this == TimeOfDay;

    /// <summary>The type in which the generated functions take a window's bounds.</summary>
    public string Argument => IsWhole ? "bigint" : IsAddress ? "inet" : Name;

    /// <summary>The bound type of that name, or of that range type's elements.</summary>
    public static BoundType? Of(string type) => Array.Find(All, known => known.Name == type || known.Range == type);

    /// <summary>SQL that is true unless a bound is NULL, or stands for "since ever" or "for ever".</summary>
    public string IsClosedSql(string start, string end) => Name switch
    {
        _ when IsTime => $"{start} > '0001-01-02' and {end} < '9000-01-01'",
        _ when IsAddress => $"family({start}) = family({end})",
        _ when this == TimeOfDay => $"{start} is not null and {end} is not null",
        "smallint" => $"{start} > '{short.MinValue}' and {end} < '{short.MaxValue}'",
        "integer" => $"{start} > '{int.MinValue}' and {end} < '{int.MaxValue}'",
        "bigint" => $"{start} > '{long.MinValue}' and {end} < '{long.MaxValue}'",
        _ => $"{start} > '-infinity' and {end} < 'infinity'",
    };

    /// <summary>
    /// SQL for the length of such a row as a numeric, in seconds or the type's own units. Between IPv6 addresses that
    /// are too far apart to subtract, it is the size of the network that holds both.
    /// </summary>
    public string LengthSql(string start, string end) =>
        IsOnAClock ? $"extract(epoch from {end}) - extract(epoch from {start})"
        : !IsAddress ? $"{end}::numeric - {start}::numeric"
        : $"case when family({start}) = 4 or masklen(inet_merge({start}, {end})) > 64 then {end} - {start} "
            + $"else 2::numeric ^ (128 - masklen(inet_merge({start}, {end}))) end";
}
