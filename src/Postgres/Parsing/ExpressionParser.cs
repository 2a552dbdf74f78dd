using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Parsing;

/// <summary>Operators, by PostgreSQL's precedence. Only those that recognition needs keep their identity.</summary>
internal sealed class ExpressionParser
{
    private readonly Tokens _tokens;
    private readonly OperandParser _operands;

    public ExpressionParser(Tokens tokens, ParsedStatement statement, SelectParser selects)
    {
        _tokens = tokens;
        _operands = new OperandParser(tokens, statement, this, selects);
    }

    private enum Level
    {
        Not,
        Is,
        Comparison,
        Pattern,
        OtherOperator,
        Sum,
        Product,
        Power,
        At,
        Collate,
        Sign,
    }

    public Node Parse() =>
        _tokens.Nested(() => Chain("or", NodeKind.Or, () => Chain("and", NodeKind.And, () => Parse(Level.Not))));

    /// <summary>A value that stops before IN, FROM and the comparisons, as inside position(a in b).</summary>
    public Node ParseValue() => Parse(Level.OtherOperator);

    public Node[] ParseList() => [.. _tokens.List(Parse)];

    private Node Chain(string word, NodeKind kind, Func<Node> part)
    {
        int start = _tokens.Current.Start;
        List<Node> parts = [part()];
        while (_tokens.Accept(word))
        {
            parts.Add(part());
        }

        return parts.Count == 1 ? parts[0] : _tokens.Make(kind, word, start, [.. parts]);
    }

    private Node Parse(Level least)
    {
        int start = _tokens.Current.Start;
        Node left = _tokens.Accept("not")
            ? _tokens.Make(NodeKind.Not, "not", start, _tokens.Nested(() => Parse(Level.Not)))
            : _tokens.Current is { Kind: TokenKind.Operator, Text: "-" or "+" } ? Prefix(start, Level.Sign)
            : _tokens.Current is { Kind: TokenKind.Operator, Text: not "*" } ? Prefix(start, Level.Sum)
            : _operands.Parse();

        while (NextLevel() is Level level && level >= least)
        {
            left = level switch
            {
                Level.Is => Test(left, start),
                Level.Pattern => Pattern(left, start),
                Level.At when _tokens.Accept("at", "time", "zone") =>
                    _tokens.Make(NodeKind.Call, "timezone", start, Parse(Level.Collate), left),
                Level.Collate => Collate(left, start),
                _ => Infix(left, start, level),
            };
        }

        return left;
    }

    private Level? NextLevel() => _tokens.Current switch
    {
        { Kind: TokenKind.Operator } token => token.Text switch
        {
            "<" or ">" or "=" or "<=" or ">=" or "<>" or "!=" => Level.Comparison,
            "+" or "-" => Level.Sum,
            "*" or "/" or "%" => Level.Product,
            "^" => Level.Power,
            "=>" => null,
            _ => Level.OtherOperator,
        },
        { Kind: TokenKind.Word } token => WordPastNot(token) switch
        {
            "between" or "in" or "like" or "ilike" or "similar" => Level.Pattern,
            _ when token.Text == "not" => null,
            "is" or "isnull" or "notnull" => Level.Is,
            "at" when _tokens.Is("time", 1) && _tokens.Is("zone", 2) => Level.At,
            "collate" => Level.Collate,
            _ => null,
        },
        _ => null,
    };

    private string WordPastNot(Token word) =>
        word.Text == "not" && _tokens.Peek(1).Kind == TokenKind.Word ? _tokens.Peek(1).Text : word.Text;

    private Node Prefix(int start, Level operand)
    {
        string name = _tokens.Take().Text;
        return _tokens.Make(NodeKind.Operator, name, start, _tokens.Nested(() => Parse(operand)));
    }

    private Node Infix(Node left, int start, Level level)
    {
        string name = _tokens.Take().Text;
        string standardName = name == "!=" ? "<>" : name;
        return Quantified(left, start, name)
            ?? _tokens.Make(NodeKind.Operator, standardName, start, left, _tokens.Nested(() => Parse(level + 1)));
    }

    private Node? Quantified(Node left, int start, string name)
    {
        bool any = _tokens.AcceptAny("any", "some");
        if (!any && !_tokens.Accept("all"))
        {
            return null;
        }

        Node set = _operands.Parenthesised();
        return _tokens.Make(any && name == "=" ? NodeKind.EqualsAny : NodeKind.Other, name, start, left, set);
    }

    private Node Test(Node left, int start)
    {
        string word = _tokens.Take().Text;
        bool negated = word == "notnull" || (word == "is" && _tokens.Accept("not"));
        string what = _tokens.Current.Text;
        Node test = word != "is" || _tokens.Accept("null") ? _tokens.Make(NodeKind.IsNull, "", start, left)
            : _tokens.AcceptAny("true", "false") ? _tokens.Make(NodeKind.IsTruth, what, start, left)
            : _tokens.Accept("unknown") ? _tokens.Make(NodeKind.Other, "", start, left)
            : _tokens.Accept("distinct", "from")
                ? _tokens.Make(NodeKind.Other, "", start, left, Parse(Level.Comparison))
            : throw _tokens.Unexpected();
        return negated ? _tokens.Make(NodeKind.Not, "not", start, test) : test;
    }

    private Node Pattern(Node left, int start)
    {
        bool negated = _tokens.Accept("not");
        string word = _tokens.Take().Text;
        Node test;
        if (word == "between")
        {
            NodeKind kind = _tokens.Accept("symmetric") ? NodeKind.Other : NodeKind.Between;
            Node low = ParseValue();
            _tokens.Expect("and");
            test = _tokens.Make(kind, word, start, left, low, ParseValue());
        }
        else if (word == "in")
        {
            Node set = _operands.Parenthesised();
            test = _tokens.Make(NodeKind.In, word, start, [left, .. set.Is(NodeKind.Row, "") ? set.Children : [set]]);
        }
        else
        {
            _tokens.Accept("to");
            test = Quantified(left, start, word) ?? _tokens.Make(NodeKind.Other, word, start, left, ParseValue());
            test = _tokens.Accept("escape") ? _tokens.Make(NodeKind.Other, word, start, test, ParseValue()) : test;
        }

        return negated ? _tokens.Make(NodeKind.Not, "not", start, test) : test;
    }

    private Node Collate(Node left, int start)
    {
        do
        {
            _tokens.Take();
            _tokens.Label();
        }
        while (_tokens.Is("."));
        return _tokens.Make(NodeKind.Other, "collate", start, left);
    }
}
