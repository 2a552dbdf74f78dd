using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory;

/// <summary>Argument checks that the structures share.</summary>
internal static class Require
{
    public static void Window(long from, long to)
    {
        if (from > to)
        {
            ThrowReversed(from, to);
        }
    }

    public static void SameLength(int rows, int length, [CallerArgumentExpression(nameof(length))] string name = "")
    {
        if (length != rows)
        {
            string column = name.Split('.')[0];
            throw new ArgumentException(
                $"There are {rows} starts but {length} {column}. Pass one of each for every row.", column);
        }
    }

    public static void Room<T>(T[] array, int arrayIndex, int count)
    {
        ArgumentNullException.ThrowIfNull(array);
        ArgumentOutOfRangeException.ThrowIfNegative(arrayIndex);
        if (array.Length - arrayIndex < count)
        {
            throw new ArgumentException(
                $"{count} items do not fit from index {arrayIndex} of an array of {array.Length}. Pass a longer one.",
                nameof(array));
        }
    }

    public static void ThrowReversed<TBound>(TBound from, TBound to) =>
        throw new ArgumentException(
            $"The window runs backwards, from {from} to {to}. Pass the earlier bound first.", nameof(from));
}
