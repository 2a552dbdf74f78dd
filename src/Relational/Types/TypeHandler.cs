namespace TemporalSql.Relational.Types;

/// <summary>
/// Defines one column type: how a cache stores it, its ordinal, its order, its binary wire format and its CLR
/// conversions. Handlers are immutable. No member accepts a NULL value, except where it says so.
/// </summary>
internal abstract class TypeHandler
{
    // Indexed by ValueKind.
    private static readonly TypeHandler[] Handlers = Array.ConvertAll(Enum.GetValues<ValueKind>(), Create);

    /// <summary>The CLR values that <see cref="TryGetOrdinal"/> or a parameter accepts, for error messages.</summary>
    public abstract string AcceptedValues { get; }

    /// <summary>False if only the server can order the values, as under a collation.</summary>
    public virtual bool IsOrdered => true;

    /// <summary>The CLR types that a value can be read as.</summary>
    public abstract IReadOnlyList<ValueConverter> Converters { get; }

    public static TypeHandler Get(ValueKind kind) => Handlers[(int)kind];

    /// <summary>Creates an empty column. One of ordinals stores <paramref name="nullOrdinal"/> for a NULL.</summary>
    public abstract Column CreateColumn(ColumnDefinition definition, long nullOrdinal);

    /// <summary>Returns the ordinal of a caller's value, or null if it denotes no single value of the type.</summary>
    public virtual long? TryGetOrdinal<T>(T value) => null;

    /// <summary>Returns a long that is monotonic in the value. Only numerics can differ and share a rank.</summary>
    public virtual long GetRank(Column column, int row) => throw CreateUnorderedError();

    /// <summary>Returns the rank of a value in its stored form.</summary>
    public virtual long GetRank(object storedValue) => throw CreateUnorderedError();

    /// <summary>Compares two rows as the server does. Requires <see cref="IsOrdered"/>.</summary>
    public virtual int Compare(Column column, int leftRow, int rightRow) => throw CreateUnorderedError();

    /// <summary>
    /// Creates a test for <c>min &lt;= value &lt;= max</c>, or its negation, that is false for a NULL. A null limit is
    /// open. For a type that is not ordered, both limits must be the same value.
    /// </summary>
    public abstract Func<int, bool> CreateRangeTest(Column column, object? min, object? max, bool negate);

    /// <summary>False if the driver would fail to read one of the rows as its default type. Skips NULLs.</summary>
    public virtual bool CanRepresent(Column column, int[] rows) => true;

    /// <summary>Returns the converter to <paramref name="type"/> that is available in a scope, or null.</summary>
    public ValueConverter? FindConverter(Type type, ConverterScopes scope)
    {
        IReadOnlyList<ValueConverter> converters = Converters;
        for (int i = 0; i < converters.Count; i++)
        {
            if (converters[i].Type == type && (converters[i].Scopes & scope) != 0)
            {
                return converters[i];
            }
        }

        return null;
    }

    /// <summary>Returns a value in the server's binary wire format, or null if the driver does not expose it.</summary>
    public abstract byte[]? EncodeBinary(Column column, int row);

    private static TypeHandler Create(ValueKind kind) => kind switch
    {
        ValueKind.Int16 => new IntegerHandler(sizeof(short)),
        ValueKind.Int32 => new IntegerHandler(sizeof(int)),
        ValueKind.Int64 => new IntegerHandler(sizeof(long)),
        ValueKind.Boolean => new BooleanHandler(),
        ValueKind.Single => new FloatHandler(isSingle: true),
        ValueKind.Double => new FloatHandler(isSingle: false),
        ValueKind.Date => new DateHandler(),
        ValueKind.Timestamp => new TimestampHandler(DateTimeKind.Unspecified),
        ValueKind.TimestampTz => new TimestampHandler(DateTimeKind.Utc),
        ValueKind.Time => new TimeHandler(),
        ValueKind.Uuid => new UuidHandler(),
        ValueKind.Decimal => new NumericHandler(),
        ValueKind.Text => new TextHandler(),
        ValueKind.Address => new AddressHandler(),
        _ when TickOrdinals.Supports(kind) => new TickHandler(kind),
        _ => new OpaqueHandler(),
    };

    private NotSupportedException CreateUnorderedError() => new($"{GetType().Name} cannot order or rank values.");
}
