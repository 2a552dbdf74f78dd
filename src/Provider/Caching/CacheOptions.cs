namespace TemporalSql;

/// <summary>What one cache holds, and how fresh it is kept.</summary>
public sealed class CacheOptions
{
    internal CacheOptions()
    {
    }

    /// <summary>How old an answer may be; Strict by default.</summary>
    public Freshness Freshness { get; set; }

    /// <summary>
    /// Columns to hold beside the key, the bounds and the partition, by their exact names. A statement that needs
    /// only held columns can be answered from memory.
    /// </summary>
    public ICollection<string> Columns { get; } = new List<string>();

    /// <summary>
    /// Holds only the rows that ended at most this long ago, or have not ended. The database answers
    /// windows that begin earlier. For date and timestamp bounds.
    /// </summary>
    public TimeSpan? Recent
    {
        get;
        set => field = value is null || value > TimeSpan.Zero
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(Recent), value, "Pass a positive span, or null to hold all rows.");
    }

    /// <summary>Equal for options that ask for the same.</summary>
    internal string Fingerprint() =>
        $"{Freshness.MaxAge} {Recent} {string.Concat(Columns.Order(StringComparer.Ordinal).Select(Spelled))}";

    private static string Spelled(string column) => $"{column?.Length}:{column}";
}
