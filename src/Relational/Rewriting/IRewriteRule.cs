namespace TemporalSql.Relational.Rewriting;

/// <summary>Matches a shape of the logical plan and yields SQL that gives the same rows. Stateless.</summary>
internal interface IRewriteRule
{
    /// <summary>
    /// The rewrites that apply, the most promising first. Where a shape matches but cannot be rewritten, the rule
    /// reports why through <see cref="RewriteContext.Reject"/>.
    /// </summary>
    IEnumerable<Rewrite> Match(RewriteContext context);
}
