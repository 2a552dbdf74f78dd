using System.Text;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Rewriting;

/// <summary>
/// Edits one source's text by span. An edit's text is computed on rendering and may render other spans, so that
/// edits by different rules nest, and follow text that is moved or copied.
/// </summary>
internal sealed class SqlEditor(SqlSource source)
{
    // Nested copies can grow exponentially. No useful rewrite approaches this many characters.
    private const int MaxRenderedLength = 1 << 22;

    private readonly List<Edit> _edits = [];
    private readonly HashSet<Edit> _active = [];
    private int _renderedLength;

    /// <summary>Whether rendering passed its limit, in which case the text must not be used.</summary>
    public bool IsOverLimit => _renderedLength > MaxRenderedLength;

    /// <summary>
    /// Replaces a span. <see cref="Render(Range)"/> of that span gives the previous text while it is computed.
    /// </summary>
    public void Replace(Range span, Func<string> render) => _edits.Add(new(span, render, Layer: 0));

    public void Replace(Range span, string text) => Replace(span, () => text);

    /// <summary>Adds a conjunct to a condition.</summary>
    public void AddConjunct(Node condition, string conjunct)
    {
        Range span = condition.Span;
        bool isDisjunction = condition.Any(node => node.Kind == NodeKind.Or && node.Span.Equals(span));
        _edits.Add(
            new(span, () => $"{(isDisjunction ? $"({Render(span)})" : Render(span))} and {conjunct} ", Layer: 1));
    }

    /// <summary>The text of a span with its edits.</summary>
    public string Render(Range span) => Render(span, edit => true);

    /// <summary>
    /// An expression's text with the edits of its parts, for use elsewhere once it has been replaced.
    /// </summary>
    public string Copy(Node node) => $"({Render(node.Span, edit => !edit.Span.Equals(node.Span))})";

    private string Render(Range span, Func<Edit, bool> isIncluded)
    {
        StringBuilder text = new();
        int position = span.Start.Value;
        Edit[] outermostFirst = [.. Enumerable.Reverse(_edits)
            .Where(edit => span.Contains(edit.Span) && !_active.Contains(edit) && isIncluded(edit))
            .OrderBy(edit => (edit.Span.Start.Value, -edit.Span.End.Value, -edit.Layer))];
        foreach (Edit edit in outermostFirst.Where(edit => edit.Span.Start.Value >= position && !IsOverLimit))
        {
            _active.Add(edit);
            text.Append(source[position..edit.Span.Start]).Append(edit.Render());
            _active.Remove(edit);
            position = edit.Span.End.Value;
        }

        _renderedLength += text.Append(source[position..span.End]).Length;
        return text.ToString();
    }

    /// <summary>
    /// Of two edits of one span, the one in the higher layer, or else the later one, encloses the other.
    /// </summary>
    private sealed record Edit(Range Span, Func<string> Render, int Layer);
}
