namespace TemporalSql;

/// <summary>How old an answer from memory may be. The default value is <see cref="Strict"/>.</summary>
public readonly record struct Freshness
{
    private Freshness(TimeSpan maxAge) => MaxAge = maxAge;

    /// <summary>
    /// An answer equals the database's at some instant during the call. It costs one small round trip.
    /// </summary>
    public static Freshness Strict => default;

    /// <summary>The greatest age allowed; zero for <see cref="Strict"/>.</summary>
    public TimeSpan MaxAge { get; }

    /// <summary>
    /// No round trip while the cache was checked within <paramref name="maxAge"/>; past that, as <see cref="Strict"/>.
    /// Writes committed through the same data source are visible at once.
    /// </summary>
    public static Freshness Bounded(TimeSpan maxAge) => maxAge > TimeSpan.Zero
        ? new(maxAge)
        : throw new ArgumentOutOfRangeException(
            nameof(maxAge), maxAge, "Pass a positive age, or use Freshness.Strict.");
}
