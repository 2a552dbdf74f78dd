namespace TemporalSql.Benchmarks.Harness;

internal static class InputErrors
{
    /// <summary>
    /// Returns the exit code of <paramref name="run"/>. If an input file is invalid, prints why and returns 2.
    /// </summary>
    public static async Task<int> ReportAsync(Func<Task<int>> run)
    {
        try
        {
            return await run();
        }
        catch (FormatException error)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return 2;
        }
    }
}
