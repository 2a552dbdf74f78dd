using System.Data;
using System.Data.Common;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Rewriting;

/// <summary>How the server plans a rewritten text.</summary>
internal enum PlanMode
{
    /// <summary>For each execution, with the session's own settings.</summary>
    Default,

    /// <summary>
    /// For each execution, without JIT or parallel workers, which take longer to start than they save.
    /// </summary>
    Custom,

    /// <summary>The same with nested loops disabled, for joins in which the server expects far too few rows.</summary>
    NoNestedLoops,

    /// <summary>Once for each connection, as a prepared statement with a generic plan.</summary>
    Prepared,
}

/// <param name="CommandIndex">The command of a batch that it comes from; zero outside a batch.</param>
/// <param name="Text">One statement.</param>
/// <param name="Checks">
/// Queries that read nothing, and fail if what was added to the statement would; null if only the whole can tell.
/// </param>
internal readonly record struct RewrittenStatement(int CommandIndex, string Text, string[]? Checks);

/// <summary>
/// What runs in place of the application's command or batch. Immutable, and shared by its executions.
/// </summary>
/// <param name="Statements">All the statements in order, rewritten or not.</param>
/// <param name="Mode">How they are planned.</param>
internal sealed record RewrittenCommand(IReadOnlyList<RewrittenStatement> Statements, PlanMode Mode)
{
    /// <summary>Parameters to follow the application's own.</summary>
    public DbParameter[] Parameters { get; init; } = [];

    /// <summary>The tables and views that its first command names.</summary>
    public IReadOnlyList<RelationName> Names { get; init; } = [];

    /// <summary>Whether planner settings may be changed: true only if it runs no user function or trigger.</summary>
    public bool AllowsSettings { get; init; }

    public bool IsInTransaction { get; init; }

    /// <summary>
    /// Whether it can be abandoned once begun, for the original to run instead: true of one plain read.
    /// </summary>
    public bool IsRepeatable { get; init; }
}

/// <summary>One execution of a <see cref="RewrittenCommand"/>, through which the dialect reports back.</summary>
/// <param name="call">The application's command or batch, which has the connection and the parameters.</param>
/// <param name="command">What runs in its place.</param>
/// <param name="behavior">The behaviour of the reader.</param>
internal sealed class RewrittenCall(DriverCall call, RewrittenCommand command, CommandBehavior behavior = default)
{
    public DriverCall Original => call;

    public RewrittenCommand Command => command;

    public CommandBehavior Behavior => behavior;

    /// <summary>Set while it runs, so that cancelling the application's command can reach it.</summary>
    public Action? Cancel { get; set; }

    /// <summary>
    /// Set if the application's batch needs its row counts, whenever the reader has moved to another result.
    /// </summary>
    public Action? CopyRowCounts { get; set; }

    /// <summary>The server's message, if it refused the text.</summary>
    public string? Refusal { get; set; }
}
