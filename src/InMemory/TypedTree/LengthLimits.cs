namespace TemporalSql;

/// <summary>Inclusive limits on lengths, where a length is end minus start. The default value limits nothing.</summary>
public readonly record struct LengthLimits
{
    /// <summary>The least length of a row.</summary>
    public long? Min { get; init; }

    /// <summary>The greatest length of a row.</summary>
    public long? Max { get; init; }

    /// <summary>The least length of the part that a row shares with the window.</summary>
    public long? MinOverlap { get; init; }

    internal void Check()
    {
        if (Min < 0 || Max < 0 || MinOverlap < 0 || Min > Max)
        {
            throw new ArgumentException(
                $"No row can meet {this}. Pass lengths that are not negative, with Min at most Max.");
        }
    }
}
