using Microsoft.Data.SqlClient;
using Npgsql;

namespace TemporalSql.Cli;

/// <summary>Why a command stopped, and what to do about it.</summary>
internal sealed class ToolException(string message, string? remedy, ExitCode code = ExitCode.BadInput)
    : Exception(message)
{
    public string? Remedy { get; } = remedy;

    public ExitCode Code { get; } = code;

    public string? SqlState { get; private init; }

    public static ToolException From(Exception error) => error switch
    {
        ToolException known => known,
        OperationCanceledException => new("Interrupted.", null, ExitCode.Interrupted),
        PostgresException server =>
            new(server.MessageText, RemedyFor(server), CodeOf(server.SqlState)) { SqlState = server.SqlState },
        NpgsqlException => new(
            $"The connection was lost: {error.GetBaseException().Message}",
            "Run the command again; a build goes on from where it stopped.",
            ExitCode.NoConnection),
        SqlException server => SqlServer.Errors.Explain(server),
        IOException or UnauthorizedAccessException =>
            new(error.Message, "Check the path and your right to write there."),
        _ => new(error.Message, null, ExitCode.Refused),
    };

    private static string? RemedyFor(PostgresException error) => error.SqlState switch
    {
        PostgresErrorCodes.DependentObjectsStillExist =>
            "Drop or change your own objects that use the index's functions, then try again.",
        PostgresErrorCodes.ReadOnlySqlTransaction =>
            "Changes need the primary server and a session that may write; explain runs only reads.",
        PostgresErrorCodes.InsufficientPrivilege when error.Hint is null =>
            "Connect as the owner, or as a role that has been granted this.",
        _ => Hints.ForTool(error.Hint),
    };

    private static ExitCode CodeOf(string state) => state switch
    {
        PostgresErrorCodes.InsufficientPrivilege => ExitCode.Refused,
        PostgresErrorCodes.FeatureNotSupported => ExitCode.BadInput,
        _ when state[..2] is "22" or "42" => ExitCode.BadInput,
        _ when state[..2] is "08" || state[..3] is "57P" => ExitCode.NoConnection,
        _ => ExitCode.Refused,
    };
}
