namespace TemporalSql.Relational;

/// <summary>Why a statement takes its route. Tests compare the code, since the message may change.</summary>
internal enum ReasonCode
{
    OptedOut,
    UnsupportedSyntax,
    UnsupportedCall,
    UnsupportedConnection,
    UnsupportedDatabase,
    NoIndex,
    IndexUnavailable,
    NoWindow,
    UnstableFunction,
    ProtectedView,
    UnsupportedShape,
    PartialOrder,
    WideWindow,
    RefusedByServer,
    IndexNotRead,
    SideEffects,
    NotCached,
    CacheUnavailable,
    Measuring,
    FastestAsWritten,
    Rewritten,
    Cached,
}

/// <summary>A reason, as a code and as a clause that can follow "because".</summary>
internal sealed record Reason(ReasonCode Code, string Message)
{
    public override string ToString() => Message;
}
