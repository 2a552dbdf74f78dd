using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Rewriting;

/// <summary>Collects the edits of one rewritten command. A view whose definition is edited is inlined.</summary>
/// <param name="plan">The command.</param>
/// <param name="dialect">Writes an inlined view.</param>
internal sealed class StatementEditor(LogicalPlan plan, IRewriteDialect dialect)
{
    private readonly Dictionary<SqlSource, SqlEditor> _editors = [];
    private readonly HashSet<JoinNode> _swapped = [];
    private readonly List<string> _prefixes = [];

    /// <summary>The editor of the text that holds a node.</summary>
    public SqlEditor this[PlanNode node] => GetEditor(node.Block.Source);

    /// <summary>Adds a statement before the command's own, once however many rewrites need it.</summary>
    public void AddPrefix(string statement) => _prefixes.Add(statement);

    /// <summary>Replaces a table by a subquery that has the same name and columns.</summary>
    public void ReplaceRelation(RelationNode relation, JoinOrder order, Func<string> renderQuery)
    {
        string lateral = order.IsLateral ? "lateral " : "";
        this[relation].Replace(
            relation.Reference.Span,
            () => $" {lateral}({dialect.RequireStableFunctions(plan, renderQuery())}) {relation.Handle} ");
    }

    /// <summary>Applies rewrites, and returns the text of each statement; null if that would be too long.</summary>
    public string[]? Render(IEnumerable<Rewrite> rewrites)
    {
        foreach (Rewrite rewrite in rewrites)
        {
            rewrite.Apply(this);
            foreach (JoinNode join in rewrite.JoinOrder.SwappedJoins.Where(_swapped.Add))
            {
                SwapInputs(join);
            }
        }

        string[] texts = [.. plan.Source.Statement.Parts.Select(GetEditor(plan.Source).Render)];
        texts[0] = string.Concat(_prefixes.Distinct()) + texts[0];
        return _editors.Values.Any(editor => editor.IsOverLimit) ? null : texts;
    }

    private SqlEditor GetEditor(SqlSource source)
    {
        if (!_editors.TryGetValue(source, out SqlEditor? editor))
        {
            _editors[source] = editor = new(source);
            if (source.Mention is { } mention)
            {
                GetEditor(mention.Source).Replace(
                    mention.Reference.Span,
                    () => dialect.InlineView(mention, editor.Render(source.Statement.Parts[0])));
            }
        }

        return editor;
    }

    private void SwapInputs(JoinNode join)
    {
        (SqlEditor editor, JoinClause clause) = (this[join], join.Clause!);
        string RenderInput(FromItem input) =>
            input is JoinClause && !clause.IsComma ? $"({editor.Render(input.Span)})" : editor.Render(input.Span);
        string keyword = clause.IsComma ? ","
            : clause.Kind == JoinKind.Right ? "left join"
            : clause is { Condition: null, UsingColumns: [] } ? "cross join"
            : "join";

        // ON or USING follows the inputs and stays where it is.
        editor.Replace(
            clause.Left.Span.Start..clause.Right.Span.End,
            () => $" {RenderInput(clause.Right)} {keyword} {RenderInput(clause.Left)} ");
        string allColumns = string.Join(", ", join.Block.Relations.Select(relation => $"{relation.Handle}.*"));
        foreach ((Node star, _) in join.Block.Syntax.Outputs.Where(
            output => output.Value is { Kind: NodeKind.Star, Qualifier: [] }))
        {
            editor.Replace(star.Span, $" {allColumns} ");
        }
    }
}
