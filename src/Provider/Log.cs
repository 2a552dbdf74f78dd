using Microsoft.Extensions.Logging;

namespace TemporalSql.Provider;

internal static partial class Log
{
    public const string Category = "TemporalSql";

    [LoggerMessage(1, LogLevel.Information, "Cache {Index} holds {Rows} rows in {Bytes} bytes")]
    public static partial void CacheLoaded(ILogger logger, string index, int rows, long bytes);

    [LoggerMessage(2, LogLevel.Warning, "Cache {Index} is unavailable, so the database answers: {Reason}")]
    public static partial void CacheUnavailable(ILogger logger, string index, string reason, Exception? error);

    [LoggerMessage(3, LogLevel.Information, "Cache {Index} reloads: {Reason}")]
    public static partial void CacheReloads(ILogger logger, string index, string reason);

    [LoggerMessage(5, LogLevel.Debug, "{Route}, because {Reason}: {Sql}")]
    public static partial void Routed(ILogger logger, StatementRoute route, string reason, string sql);

    [LoggerMessage(
        6, LogLevel.Information, "The server refused a rewritten statement, so it runs as written: {Obstacle}: {Sql}")]
    public static partial void Refused(ILogger logger, string obstacle, string sql);

    [LoggerMessage(7, LogLevel.Error, "Shadow mode found a difference: {Difference}: {Sql}")]
    public static partial void Differs(ILogger logger, string difference, string sql);

    [LoggerMessage(8, LogLevel.Warning, "Statements for {Database} run as written: {Cause}")]
    public static partial void CannotWork(ILogger logger, string database, string cause, Exception? error);

    [LoggerMessage(30, LogLevel.Information, "The temporal indexes of {Database} are {Indexes}")]
    public static partial void Found(ILogger logger, string database, string indexes);

    [LoggerMessage(
        31, LogLevel.Warning,
        "The container's {Service} {Obstacle}, so it is not accelerated. Ask for TemporalDataSource instead")]
    public static partial void LeftInContainer(ILogger logger, string service, string obstacle);

    [LoggerMessage(33, LogLevel.Warning, "Index {Index} needs attention: {Problem}")]
    public static partial void NeedsAttention(ILogger logger, string index, string problem, Exception? error);

    [LoggerMessage(32, LogLevel.Warning, "The TemporalDataSource could not be created")]
    public static partial void CannotStart(ILogger logger, Exception error);

    [LoggerMessage(9, LogLevel.Information, "Cache {Index} is {Change}")]
    public static partial void Admission(ILogger logger, string index, string change);

    [LoggerMessage(20, LogLevel.Warning, "Index {Index} is impaired: {Obstacle}")]
    public static partial void SideTablesPassedBy(ILogger logger, string index, string obstacle);

    [LoggerMessage(4, LogLevel.Warning, "Cache {Index} could not ask for changes, so the database answers")]
    public static partial void SyncFailed(ILogger logger, string index, Exception error);
}
