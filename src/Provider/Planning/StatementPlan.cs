using System.Globalization;
using TemporalSql.Relational;

namespace TemporalSql;

/// <summary>What TemporalSql would do with a statement at one moment, and why.</summary>
public sealed class StatementPlan
{
    internal StatementPlan(StatementRoute route, Reason reason) =>
        (Route, Reason, Code) = (route, reason.Message, reason.Code);

    /// <summary>The way it keeps to. Its first runs, and a few later ones, take others in order to be timed.</summary>
    public StatementRoute Route { get; }

    /// <summary>Why. Meant for people; the wording may change.</summary>
    public string Reason { get; }

    /// <summary>The rewrite rule, such as <c>IndexJoinRule</c>; null if no rule gives the route.</summary>
    public string? Rule { get; internal init; }

    /// <summary>The text that is sent in its place, on the <see cref="StatementRoute.Index"/> route.</summary>
    public string? RewrittenSql { get; internal init; }

    /// <summary>The ways that were weighed, each with its measured time or else its estimate.</summary>
    public IReadOnlyList<QueryPlan> Estimates { get; internal init; } = [];

    /// <summary>How long recent runs took on this route, for windows like this one; null if none was timed.</summary>
    public TimeSpan? Time { get; internal init; }

    /// <summary>How long they took as written; null if none was timed.</summary>
    public TimeSpan? TimeAsWritten { get; internal init; }

    /// <summary>
    /// The time that the statement's runs so far would have taken as written, less what they and their trials took.
    /// </summary>
    public TimeSpan TimeSaved { get; internal init; }

    internal ReasonCode Code { get; }

    /// <inheritdoc />
    public override string ToString()
    {
        string saved = TimeSaved == TimeSpan.Zero
            ? ""
            : string.Create(CultureInfo.InvariantCulture, $"; {TimeSaved.TotalMilliseconds:0.#} ms saved so far");
        IEnumerable<string> lines = Estimates.Select(plan => plan.ToString());
        return string.Join(Environment.NewLine, lines.Prepend($"{Route}, because {Reason}{saved}"));
    }
}
