namespace TemporalSql;

/// <summary>
/// Receives the row numbers of an answer, a span at a time and in no set order. Implement it on a
/// struct: the search is then compiled for that type and allocates nothing.
/// </summary>
public interface IRowSink
{
    /// <summary>Takes part of the answer. The span is valid only during the call.</summary>
    /// <returns><see langword="true"/> to go on, <see langword="false"/> to end the search.</returns>
    bool Accept(ReadOnlySpan<int> rows);
}
