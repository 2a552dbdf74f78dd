using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Analysis;

/// <summary>A column reference or a star, with the item of FROM that it means; null if that is unknown.</summary>
internal readonly record struct ColumnUse(Node Node, RelationNode? Relation);

/// <summary>A mention of a view, whose definition is a source of its own.</summary>
internal sealed record ViewMention(SqlSource Source, TableReference Reference, RelationDefinition View);

/// <summary>
/// The text of a statement, or of a view's definition at one mention, with its resolved names. Only the binder changes
/// it.
/// </summary>
internal sealed class SqlSource(ParsedStatement statement, StringComparer names, ViewMention? mention = null)
{
    private readonly List<ColumnUse> _uses = [];
    private readonly Dictionary<Node, RelationNode?> _relationsByColumn = [];
    private readonly Dictionary<SelectBlock, QueryBlock> _blocks = [];

    public ParsedStatement Statement => statement;

    /// <summary>Compares a name in the text with one in the catalog.</summary>
    public StringComparer Names => names;

    /// <summary>Null for the statement itself.</summary>
    public ViewMention? Mention => mention;

    public IReadOnlyList<ColumnUse> Uses => _uses;

    public string this[Range span] => statement.Text[span];

    public void AddUse(Node node, RelationNode? relation)
    {
        _uses.Add(new(node, relation));
        _relationsByColumn[node] = relation;
    }

    public void AddBlock(QueryBlock block) => _blocks[block.Syntax] = block;

    public QueryBlock? FindBlock(SelectBlock? syntax) => syntax is null ? null : _blocks.GetValueOrDefault(syntax);

    /// <summary>The relation of a column reference; null for any other node, and if it is unknown.</summary>
    public RelationNode? FindRelation(Node node) =>
        node.Kind == NodeKind.Column ? _relationsByColumn.GetValueOrDefault(node) : null;

    /// <inheritdoc cref="RelationNode.FindColumn"/>
    public ColumnDefinition? FindColumn(Node node) => FindRelation(node)?.FindColumn(node.Text);

    /// <summary>The uses within <paramref name="span"/> of relations that are defined outside it or unknown.</summary>
    public IEnumerable<ColumnUse> GetFreeUses(Range span) => _uses.Where(use =>
        span.Contains(use.Node.Span) && (use.Relation is null || !span.Contains(use.Relation.Reference.Span)));

    /// <summary>The relations that expressions depend on; null if one of their names is unresolved.</summary>
    public HashSet<RelationNode>? GetDependencies(params IEnumerable<Node> nodes)
    {
        RelationNode?[] relations = [.. nodes.SelectMany(node => GetFreeUses(node.Span)).Select(use => use.Relation)];
        return relations.Contains(null) ? null : [.. relations.OfType<RelationNode>()];
    }

    public bool DependsOn(Node node, RelationNode relation) =>
        GetFreeUses(node.Span).Any(use => use.Relation == relation);

    /// <summary>Whether two expressions have the same structure and mean the same columns.</summary>
    /// <param name="left">An expression.</param>
    /// <param name="right">Another expression.</param>
    /// <param name="renaming">A relation of <paramref name="left"/>, and the one in its place on the right.</param>
    public bool AreEquivalent(Node left, Node right, (RelationNode From, RelationNode To)? renaming = null) =>
        left == right || (left.Kind == right.Kind && left.Text == right.Text && left.Kind switch
        {
            NodeKind.Column => FindRelation(left) is { } relation
                && FindRelation(right) == (relation == renaming?.From ? renaming.Value.To : relation),
            _ when HasUnparsedText(left) && this[left.Span] != this[right.Span] => false,
            _ => left.Children.Length == right.Children.Length
                && left.Children.Zip(right.Children).All(pair => AreEquivalent(pair.First, pair.Second, renaming)),
        });

    /// <summary>Whether its children omit a part of its meaning: a keyword, a modifier or an argument's name.</summary>
    private static bool HasUnparsedText(Node node) => node.Query is not null || node.Kind == NodeKind.Other
        || node.Is(NodeKind.Call, "make_interval") || node.Is(NodeKind.Cast, "interval")
        || (node.Kind == NodeKind.Cast && node.Text.Contains('(', StringComparison.Ordinal));
}
