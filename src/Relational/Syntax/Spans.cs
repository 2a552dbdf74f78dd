namespace TemporalSql.Relational.Syntax;

/// <summary>Operations on spans of a statement's text, whose indexes count from its start.</summary>
internal static class Spans
{
    public static bool Contains(this Range outer, Range inner) =>
        outer.Start.Value <= inner.Start.Value && inner.End.Value <= outer.End.Value;
}
