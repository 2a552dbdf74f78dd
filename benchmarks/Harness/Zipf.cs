namespace TemporalSql.Benchmarks.Harness;

internal static class Zipf
{
    /// <summary>Values from 1 to 100,000, each about as frequent as its reciprocal.</summary>
    public static int[] Values(int count)
    {
        Random random = new(7);
        return [.. Enumerable.Range(0, count).Select(_ => (int)Math.Exp(random.NextDouble() * Math.Log(100_001)))];
    }
}
