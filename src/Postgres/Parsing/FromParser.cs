using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Parsing;

/// <summary>Parses one statement's FROM clauses.</summary>
internal sealed class FromParser(Tokens tokens, ExpressionParser expressions, SelectParser selects)
{
    // Analysis compares each table with every join above it, so this keeps the work in proportion to the text.
    private const int MaxTableCount = 64;

    private static readonly (string Keyword, JoinKind Kind)[] JoinKeywords =
    [
        ("cross", JoinKind.Inner), ("inner", JoinKind.Inner), ("left", JoinKind.Left), ("right", JoinKind.Right),
        ("full", JoinKind.Full),
    ];

    /// <param name="target">The table of an UPDATE or a DELETE, which is joined with the clause's items.</param>
    public FromItem Parse(FromItem? target = null)
    {
        FromItem from = target ?? ParseJoins();
        for (bool isFirst = target is not null; isFirst || tokens.Accept(","); isFirst = false)
        {
            JoinClause join = new(JoinKind.Inner, from, ParseJoins()) { IsComma = true };
            from = Complete(join, from.Span.Start.Value);
        }

        return from;
    }

    /// <summary>The table that an UPDATE or a DELETE changes.</summary>
    public TableReference ParseTarget() => ParseNamed(tokens.Current.Start, tokens.Accept("only"), isTarget: true);

    private JoinClause Complete(JoinClause join, int start) =>
        join.GetSubtree().OfType<TableReference>().Count() <= MaxTableCount
            ? join with { Span = tokens.Since(start) }
            : throw new UnsureException($"it joins more than {MaxTableCount} tables");

    private FromItem ParseJoins()
    {
        int start = tokens.Current.Start;
        FromItem item = ParseItem();
        while (true)
        {
            bool isNatural = tokens.Accept("natural");
            (string? keyword, JoinKind kind) = Array.Find(JoinKeywords, each => tokens.Accept(each.Keyword));
            if (!isNatural && keyword is null && !tokens.Is("join"))
            {
                return item;
            }

            tokens.Accept("outer");
            tokens.Expect("join");
            JoinClause join = new(kind, item, ParseItem()) { HidesColumns = isNatural };
            if (!isNatural && tokens.Accept("using"))
            {
                join = join with { UsingColumns = tokens.Names() };
            }
            else if (!isNatural && keyword != "cross")
            {
                tokens.Expect("on");
                join = join with { Condition = expressions.Parse() };
            }

            item = Complete(join, start);
        }
    }

    private FromItem ParseItem()
    {
        int start = tokens.Current.Start;
        (bool isOnly, bool isLateral) = (tokens.Accept("only"), tokens.Accept("lateral"));
        int dotCount = 0, depth = 0;
        while (tokens.Is(".", 2 * dotCount + 1))
        {
            dotCount++;
        }

        while (depth < Tokens.MaxDepth && tokens.Is("(", depth))
        {
            depth++;
        }

        return depth > 0 ? tokens.IsSelectAt(depth) ? ParseSubquery(start, isLateral) : ParseNestedJoins(start)
            : tokens.Is("(", 2 * dotCount + 1) ? ParseFunction(start)
            : ParseNamed(start, isOnly, isTarget: false);
    }

    private TableReference ParseNamed(int start, bool isOnly, bool isTarget)
    {
        int nameStart = tokens.Current.Start;
        string[] name = tokens.QualifiedName();
        bool hasAlias = !(isTarget && tokens.Is("set"));
        TableReference table = ParseAlias(start, name, tokens.Since(nameStart), hasAlias);
        return table with { IsOnly = isOnly, IsWriteTarget = isTarget };
    }

    private TableReference ParseFunction(int start)
    {
        Node call = expressions.ParseValue();
        Node function = tokens.Accept("with", "ordinality") ? new(NodeKind.Other, call.Text, call.Span, call) : call;
        return ParseAlias(start, [call.Text], call.Span) with { Function = function, IsLateral = true };
    }

    private TableReference ParseSubquery(int start, bool isLateral)
    {
        int queryStart = tokens.Current.Start;
        SelectBlock query = tokens.InParentheses(selects.Query);
        return ParseAlias(start, [""], tokens.Since(queryStart)) with { Subquery = query, IsLateral = isLateral };
    }

    private FromItem ParseNestedJoins(int start)
    {
        FromItem inner = tokens.InParentheses(ParseJoins);
        bool hasAlias = ParseAlias(start, [""], inner.Span).Alias is not null;
        return inner is JoinClause join
            ? join with { Span = tokens.Since(start), HidesColumns = join.HidesColumns || hasAlias }
            : throw tokens.Unexpected();
    }

    /// <summary>Parses what may follow an item, whose own text is <paramref name="nameSpan"/>.</summary>
    private TableReference ParseAlias(int start, string[] name, Range nameSpan, bool hasAlias = true)
    {
        if (!hasAlias || (!tokens.Accept("as") && !tokens.IsName))
        {
            return new(name, nameSpan, null, nameSpan) { Span = tokens.Since(start) };
        }

        Token alias = tokens.IsName ? tokens.Take() : throw tokens.Unexpected();
        string[] columnNames = tokens.Is("(") ? tokens.Names() : [];
        return new(name, nameSpan, alias.Text, alias.Start..alias.End)
        {
            ColumnNames = columnNames,
            Span = tokens.Since(start),
        };
    }
}
