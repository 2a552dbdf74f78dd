namespace TemporalSql.InMemory.Kernels;

/// <summary>Each thread's buffer for gathering ids. A search takes it away, so that a sink may search too.</summary>
internal static class ReportBuffer
{
    // 8 kB of ids: enough to make calls to the sink rare, and little enough to stay in the processor's nearest cache.
    public const int Capacity = 2048;

    [ThreadStatic]
    private static int[]? _spare;

    public static int[] Take()
    {
        int[] buffer = _spare ?? new int[2 * Capacity + BoxFilter.Padding];
        _spare = null;
        return buffer;
    }

    public static void Return(int[] buffer) => _spare = buffer;
}
