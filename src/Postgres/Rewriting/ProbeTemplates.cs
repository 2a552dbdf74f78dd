namespace TemporalSql.Postgres.Rewriting;

/// <summary>The queries of <c>temporalsql._probe_templates</c>, for the closed window from w.lo to w.hi.</summary>
/// <param name="Rows">A superset of the rows that overlap or touch the window.</param>
/// <param name="RowsWithReversed">Those, and all that end before they start or are empty ranges.</param>
/// <param name="ClassFilter">A condition for the gate, which skips the empty duration classes.</param>
internal sealed record ProbeTemplates(string Rows, string RowsWithReversed, string ClassFilter)
{
    /// <summary>Placeholders in the templates. They are random, so that no column's name can contain one.</summary>
    public static readonly string SourceMark = $"source_{Guid.NewGuid():N}", GateMark = $"gate_{Guid.NewGuid():N}";

    public static string Fill(string template, string source, string gate = "true") => template
        .Replace(SourceMark, source, StringComparison.Ordinal)
        .Replace(GateMark, gate, StringComparison.Ordinal);
}
