using TemporalSql.Core;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Analysis;

/// <summary>A SELECT on one table, with the parameter values of one execution.</summary>
/// <param name="Query">The part that an access path evaluates.</param>
/// <param name="Rest">The residual conditions.</param>
/// <param name="NotNull">The columns in which a NULL excludes a row from the result.</param>
internal readonly record struct BoundSelect(TemporalQuery Query, Node[] Rest, NotNull NotNull)
{
    /// <summary>The one column of a statement that counts; null for one that returns rows.</summary>
    public ColumnDefinition? Count { get; init; }

    public long Offset { get; init; }

    public long Limit { get; init; }

    /// <summary>Whether rows with no weight, which top-k leaves out, come before the others or else after.</summary>
    public bool NullWeightsLead { get; init; }
}

/// <summary>The columns whose NULLs a query and a statement may treat differently.</summary>
[Flags]
internal enum NotNull
{
    None = 0,
    Start = 1,
    End = 2,
    Weight = 4,
}
