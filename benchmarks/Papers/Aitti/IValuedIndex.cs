namespace TemporalSql.Benchmarks.Papers.Aitti;

/// <summary>What the AITTI paper asks of each contender.</summary>
internal interface IValuedIndex
{
    void Add(in Row row);

    void Remove(in Row row);

    /// <summary>The XOR of the ids in the box.</summary>
    int Search(in Box box);
}
