namespace TemporalSql.InMemory.Joins;

/// <summary>Turns the answer to one left row's probe into pairs.</summary>
internal struct ProbeSink<TSink> : IRowSink
    where TSink : IPairSink
{
    public required TSink Pairs;
    public int Left;

    public bool Accept(ReadOnlySpan<int> rows)
    {
        Pairs.Accept(Left, rows);
        return true;
    }
}
