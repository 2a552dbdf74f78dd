using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;

namespace TemporalSql.Relational.Types;

/// <summary>Creates and caches the functions that read a table's key as a CLR type. It is thread-safe.</summary>
internal sealed class KeyReaderCache(IReadOnlyList<ColumnDefinition> key)
{
    private readonly ConcurrentDictionary<Type, Delegate> _readers = new();

    /// <summary>Returns the function that reads a row's key: one value, or a value tuple for several columns.</summary>
    /// <exception cref="InvalidCastException">The key cannot be read as <typeparamref name="T"/>.</exception>
    public Func<Column[], int, T> GetReader<T>() => (Func<Column[], int, T>)_readers.GetOrAdd(
        typeof(T),
        static (type, key) => key.Count == 1 ? CreateColumnReader(key[0], 0, type) : CreateTupleReader<T>(key),
        key);

    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(ValueTuple<,>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(ValueTuple<,,>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(ValueTuple<,,,>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(ValueTuple<,,,,>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(ValueTuple<,,,,,>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(ValueTuple<,,,,,,>))]
    [UnconditionalSuppressMessage("Trimming", "IL2090", Justification = "The tuples' constructors are kept above.")]
    private static Func<Column[], int, T> CreateTupleReader<T>(IReadOnlyList<ColumnDefinition> key)
    {
        bool isTuple = typeof(T).FullName!.StartsWith("System.ValueTuple`", StringComparison.Ordinal);
        Type[] elementTypes = isTuple ? typeof(T).GetGenericArguments() : [];
        if (elementTypes.Length != key.Count)
        {
            string names = string.Join(", ", key.Select(column => column.Name));
            throw new InvalidCastException(
                $"The key has {key.Count} columns ({names}) and cannot be read as {typeof(T).Name}. "
                + "Ask for a value tuple with one element for each.");
        }

        ParameterExpression columns = Expression.Parameter(typeof(Column[])), row = Expression.Parameter(typeof(int));
        Expression ReadElement(Type type, int position) =>
            Expression.Invoke(Expression.Constant(CreateColumnReader(key[position], position, type)), columns, row);

        Expression tuple = Expression.New(typeof(T).GetConstructor(elementTypes)!, elementTypes.Select(ReadElement));
        return Expression.Lambda<Func<Column[], int, T>>(tuple, columns, row).Compile();
    }

    private static Delegate CreateColumnReader(ColumnDefinition column, int position, Type type)
    {
        IEnumerable<string> supportedTypes = column.Handler.Converters
            .Where(converter => converter.Scopes.HasFlag(ConverterScopes.Key))
            .Select(converter => converter.Type.Name);
        return column.Handler.FindConverter(type, ConverterScopes.Key)?.CreateRowReader(position)
            ?? throw new InvalidCastException(
                $"Column \"{column.Name}\" is {column.TypeName} and cannot be read as {type.Name}. "
                + $"Ask for {string.Join(" or ", supportedTypes)}.");
    }
}
