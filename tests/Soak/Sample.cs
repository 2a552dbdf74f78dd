namespace TemporalSql.Soak;

/// <summary>What a process has done so far. The heap is measured after a full collection.</summary>
public sealed record Sample(long Operations, long FromMemory, long HeapBytes, int Loads)
{
    /// <summary>The answers that a cache could have given.</summary>
    public long Cacheable { get; init; }

    /// <summary>Commands, batches and typed queries that went through the index.</summary>
    public long ByIndex { get; init; }

    /// <inheritdoc cref="Tally.Failures" />
    public Dictionary<string, int> Failures { get; init; } = [];

    public override string ToString() =>
        $"{Operations:N0} operations, {FromMemory:N0} of {Cacheable:N0} from memory, {ByIndex:N0} by the index, "
            + $"{Loads} loads, heap {HeapBytes / 1e6:N1} MB, failures: {string.Join(" ", Failures)}";
}
