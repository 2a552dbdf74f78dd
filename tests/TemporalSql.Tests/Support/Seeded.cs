using CsCheck;

namespace TemporalSql.Tests.Support;

/// <summary>
/// Draws from CsCheck's generators along one fixed stream, so that every case of every run is the same.
/// (Its own Sample seeds only the first case.) Set TEMPORALSQL_SEED to explore others.
/// </summary>
public sealed class Seeded(uint stream = 1)
{
    private static readonly ulong Seed =
        ulong.TryParse(Environment.GetEnvironmentVariable("TEMPORALSQL_SEED"), out ulong seed) ? seed : 1;

    private readonly PCG _random = new(stream, Seed * 0x9E3779B97F4A7C15);

    public T Next<T>(Gen<T> generator) => generator.Generate(_random, null, out _);

    public IEnumerable<T> Many<T>(Gen<T> generator, int count) =>
        Enumerable.Range(0, count).Select(_ => Next(generator));

    /// <summary>
    /// Checks a property on each case. A failing case is handed to CsCheck, which shrinks and prints it.
    /// </summary>
    public void Check<T>(Gen<T> generator, int cases, Action<T> property)
    {
        for (int i = 0; i < cases; i++)
        {
            string seed = _random.ToString();
            try
            {
                property(Next(generator));
            }
            catch (Exception)
            {
                generator.Sample(property, seed: seed, iter: 2000, threads: 1);
                throw;
            }
        }
    }
}
