namespace TemporalSql.Benchmarks.Papers;

/// <summary>The distributions that the papers draw from.</summary>
internal static class Draws
{
    public static T[] Many<T>(int count, Func<int, T> draw) => [.. Enumerable.Range(0, count).Select(draw)];

    /// <summary>By Box and Muller's method.</summary>
    public static double Normal(this Random random, double mean, double deviation) =>
        mean + deviation * Math.Sqrt(2 * random.Exponential()) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>With a mean of 1.</summary>
    public static double Exponential(this Random random) => -Math.Log(1 - random.NextDouble());

    /// <summary>A whole number x from 1 up, as likely as x to the power of -alpha. By Devroye's rejection.</summary>
    public static double Zeta(this Random random, double alpha)
    {
        double atOne = Math.Pow(2, alpha - 1);
        while (true)
        {
            double x = Math.Floor(Math.Exp(random.Exponential() / (alpha - 1)));

            // Past this, the step from x to x + 1 is lost to rounding, and the ratio is its limit.
            double ratio = x > 1e9 ? alpha - 1 : x * (1 - Math.Pow(1 + 1 / x, 1 - alpha));
            if (random.NextDouble() * ratio <= 1 - 1 / atOne)
            {
                return x;
            }
        }
    }
}
