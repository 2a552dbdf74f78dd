namespace TemporalSql.Provider;

/// <summary>Starts work that must not inherit the caller's TransactionScope or activity.</summary>
internal static class BackgroundTask
{
    public static Task Run(Func<Task> work)
    {
        using AsyncFlowControl flow = ExecutionContext.SuppressFlow();
        return Task.Run(work);
    }
}
