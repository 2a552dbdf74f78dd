using System.Diagnostics.CodeAnalysis;

namespace TemporalSql.Soak;

/// <summary>A promise was broken, as opposed to a connection.</summary>
public sealed class BrokenPromiseException(string message) : Exception(message)
{
    public static void Unless([DoesNotReturnIf(false)] bool kept, string message)
    {
        if (!kept)
        {
            throw new BrokenPromiseException(message);
        }
    }
}
