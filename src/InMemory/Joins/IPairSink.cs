namespace TemporalSql;

/// <summary>
/// Receives the pairs of a join, in no set order. Each worker thread has a sink of its own. Spans are valid only during
/// the call.
/// </summary>
public interface IPairSink
{
    /// <summary>Takes one left row's pairs with several right rows.</summary>
    void Accept(int left, ReadOnlySpan<int> rights);

    /// <summary>Takes several left rows' pairs with one right row.</summary>
    void Accept(ReadOnlySpan<int> lefts, int right);
}
