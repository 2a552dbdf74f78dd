namespace TemporalSql;

/// <summary>What is done with an application's statement.</summary>
public enum StatementRoute
{
    /// <summary>It is sent untouched.</summary>
    AsWritten,

    /// <summary>It is rewritten so that an index can serve it, and the database answers.</summary>
    Index,

    /// <summary>The cache answers.</summary>
    Memory,
}
