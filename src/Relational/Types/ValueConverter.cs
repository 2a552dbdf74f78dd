namespace TemporalSql.Relational.Types;

/// <summary>Where a conversion is available.</summary>
[Flags]
internal enum ConverterScopes
{
    /// <summary>In a data reader, which offers exactly the driver's conversions.</summary>
    Reader = 1,

    /// <summary>For the keys that the typed API returns.</summary>
    Key = 2,

    /// <summary>For <c>GetValue</c>: the driver can report this type as the field type.</summary>
    FieldType = 4,

    /// <summary>For the bounds of the typed API's periods, which also use the Key and Reader conversions.</summary>
    Period = 8,

    ReaderAndKey = Reader | Key,

    All = Reader | Key | FieldType,
}

/// <summary>Converts a stored value that is not NULL to one CLR type.</summary>
internal abstract class ValueConverter(Type type, ConverterScopes scopes)
{
    public Type Type { get; } = type;

    public ConverterScopes Scopes { get; } = scopes;

    public abstract object ReadBoxed(Column column, int row);

    /// <summary>Returns a <c>Func&lt;Column[], int, T&gt;</c> that reads the column at a position.</summary>
    public abstract Delegate CreateRowReader(int position);
}

/// <inheritdoc />
internal abstract class ValueConverter<T>(ConverterScopes scopes) : ValueConverter(typeof(T), scopes)
{
    public abstract T Read(Column column, int row);

    /// <summary>Converts a value of a type that is stored as an ordinal.</summary>
    public abstract T ConvertOrdinal(long ordinal);
}

/// <summary>The converters of one handler, whose values are stored as <typeparamref name="TStored"/>.</summary>
internal sealed class ConverterList<TStored> : List<ValueConverter>
    where TStored : IEquatable<TStored>
{
    public ConverterList<TStored> With<T>(Func<TStored, T> convert, ConverterScopes scopes = ConverterScopes.Reader)
        where T : notnull
    {
        Add(new Converter<T>(convert, scopes));
        return this;
    }

    private sealed class Converter<T>(Func<TStored, T> convert, ConverterScopes scopes) : ValueConverter<T>(scopes)
        where T : notnull
    {
        public override T Read(Column column, int row) => convert(((Column<TStored>)column).Values[row]);

        public override T ConvertOrdinal(long ordinal) => convert((TStored)(object)ordinal);

        public override object ReadBoxed(Column column, int row) => convert(((Column<TStored>)column).Values[row]);

        public override Delegate CreateRowReader(int position)
        {
            Func<TStored, T> read = convert;
            return (Column[] columns, int row) => read(((Column<TStored>)columns[position]).Values[row]);
        }
    }
}
