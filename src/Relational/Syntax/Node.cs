namespace TemporalSql.Relational.Syntax;

internal enum NodeKind
{
    /// <summary>Text is the column's name and Qualifier what stands before it.</summary>
    Column,

    Star,
    Number,
    String,
    Null,
    Boolean,

    /// <summary>Text is the name without its prefix, or "$n".</summary>
    Parameter,

    /// <summary>A built-in called with plain arguments. Text is its name.</summary>
    Call,

    /// <summary>Text is the type's name.</summary>
    Cast,

    /// <summary>Text is the operator; there are one or two children.</summary>
    Operator,

    And,
    Or,
    Not,
    IsNull,

    /// <summary>IS TRUE or IS FALSE. Text is "true" or "false".</summary>
    IsTruth,

    /// <summary>Each WHEN and its THEN, and last the ELSE if there is one.</summary>
    Case,

    /// <summary>The value, then the lower and upper limit.</summary>
    Between,

    /// <summary>The value, then the list.</summary>
    In,

    /// <summary>The value equals an element of the array that is the second child.</summary>
    EqualsAny,

    Row,

    /// <summary>A subquery that gives the same rows however often it runs in one statement.</summary>
    Subquery,

    /// <summary>Anything whose meaning does not matter here. Its children are kept for their columns.</summary>
    Other,
}

/// <summary>An expression, with its span in the statement's text.</summary>
internal sealed class Node(NodeKind kind, string text, Range span, params Node[] children)
{
    public NodeKind Kind { get; } = kind;

    public string Text { get; } = text;

    public Range Span { get; set; } = span;

    public Node[] Children { get; } = children;

    public string[] Qualifier { get; init; } = [];

    /// <summary>The query of a subquery.</summary>
    public SelectBlock? Query { get; init; }

    /// <summary>The parts of a call, whether its kind is Call or Other.</summary>
    public CallSyntax? Call { get; set; }

    public int Depth { get; } = 1 + children.Select(child => child.Depth).DefaultIfEmpty().Max();

    /// <summary>Whether its text alone shows it to be a length of time.</summary>
    public bool IsInterval => this switch
    {
        { Kind: NodeKind.Cast, Text: "interval" } or { Kind: NodeKind.Call, Text: "make_interval" } => true,
        { Kind: NodeKind.Operator, Text: "*" or "/" } => Array.Exists(Children, child => child.IsInterval),
        { Kind: NodeKind.Operator, Text: "+" or "-" } => Array.TrueForAll(Children, child => child.IsInterval),
        _ => false,
    };

    public Node this[int child] => Children[child];

    public bool Is(NodeKind kind, string text) => Kind == kind && Text == text;

    /// <summary>The value of an integer literal; null for any other node.</summary>
    public int? AsInteger() => Kind == NodeKind.Number && int.TryParse(Text, out int value) ? value : null;

    public bool Any(Func<Node, bool> test) => test(this) || Array.Exists(Children, child => child.Any(test));

    public IEnumerable<Node> SelfAndDescendants() =>
        Children.SelectMany(child => child.SelfAndDescendants()).Prepend(this);

    /// <summary>The conditions that must all hold for this one to.</summary>
    public IEnumerable<Node> Conjuncts() =>
        Kind == NodeKind.And ? Children.SelectMany(child => child.Conjuncts()) : [this];
}
