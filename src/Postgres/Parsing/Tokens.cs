using System.Collections.Frozen;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Parsing;

/// <summary>A cursor over a statement's tokens, which also bounds how deep the parser goes.</summary>
internal sealed class Tokens
{
    public const int MaxDepth = 64;

    // Words that are never a column, table or alias unless quoted.
    private static readonly FrozenSet<string> Reserved = """
        all analyse analyze and any array as asc asymmetric authorization between binary both case cast check collate
        collation column concurrently constraint create cross current_catalog current_date current_role current_schema
        current_time current_timestamp current_user default deferrable desc distinct do else end except false fetch for
        foreign freeze from full grant group having ilike in initially inner intersect into is isnull join lateral
        leading left like limit localtime localtimestamp natural not notnull null offset on only or order outer overlaps
        placing primary references returning right select session_user similar some symmetric system_user table
        tablesample then to trailing true union unique user using variadic verbose when where window with
        """.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries).ToFrozenSet();

    private readonly List<Token> _tokens = [];
    private int _at;
    private int _depth;

    public Tokens(string text)
    {
        Lexer lexer = new(text);
        do
        {
            _tokens.Add(lexer.Next());
        }
        while (_tokens[^1].Kind != TokenKind.End);
    }

    public IReadOnlyList<Token> All => _tokens;

    public Token Current => Peek(0);

    public bool IsName =>
        Current.Kind == TokenKind.QuotedName || (Current.Kind == TokenKind.Word && !Reserved.Contains(Current.Text));

    public bool IsSelect => IsSelectAt(0);

    public bool IsWrite => Is("insert") || Is("update") || Is("delete");

    /// <summary>Whether the statement, or what stands in parentheses, ends here.</summary>
    public bool IsAtEnd => Current.Kind == TokenKind.End || Is(";") || Is(")");

    public bool IsSelectAt(int ahead) => Is("select", ahead) || Is("with", ahead) || Is("values", ahead);

    public Token Peek(int ahead) => _tokens[Math.Min(_at + ahead, _tokens.Count - 1)];

    /// <summary>Whether a token is this keyword, operator or punctuation.</summary>
    public bool Is(string text, int ahead = 0) =>
        Peek(ahead) is { Kind: TokenKind.Word or TokenKind.Operator or TokenKind.Punctuation } token
            && token.Text == text;

    public Token Take() => Current.Kind == TokenKind.End ? throw Unexpected() : _tokens[_at++];

    /// <summary>Moves past these tokens if all of them come next.</summary>
    public bool Accept(params ReadOnlySpan<string> texts)
    {
        for (int i = 0; i < texts.Length; i++)
        {
            if (!Is(texts[i], i))
            {
                return false;
            }
        }

        _at += texts.Length;
        return true;
    }

    public bool AcceptAny(params ReadOnlySpan<string> texts)
    {
        foreach (string text in texts)
        {
            if (Accept(text))
            {
                return true;
            }
        }

        return false;
    }

    public void Expect(string text)
    {
        if (!Accept(text))
        {
            throw Unexpected();
        }
    }

    public string Name() => IsName ? Take().Text : throw Unexpected();

    /// <summary>After a dot or AS, even a reserved word is a name.</summary>
    public string Label() => Current.Kind is TokenKind.Word or TokenKind.QuotedName ? Take().Text : throw Unexpected();

    public string[] QualifiedName()
    {
        List<string> parts = [Name()];
        while (Accept("."))
        {
            parts.Add(Label());
        }

        return [.. parts];
    }

    /// <summary>Names in parentheses.</summary>
    public string[] Names() => [.. InParentheses(() => List(Name))];

    /// <summary>Moves on until <see cref="IsAtEnd"/>, and returns the tokens passed over.</summary>
    public List<Token> SkipRest()
    {
        List<Token> passed = [];
        for (int depth = 0; depth > 0 || !IsAtEnd; passed.Add(Take()))
        {
            depth += Is("(") ? 1 : Is(")") ? -1 : 0;
        }

        return passed;
    }

    public List<T> List<T>(Func<T> item)
    {
        List<T> items = [item()];
        while (Accept(","))
        {
            items.Add(item());
        }

        return items;
    }

    public T InParentheses<T>(Func<T> content)
    {
        Expect("(");
        T result = Nested(content);
        Expect(")");
        return result;
    }

    public T Nested<T>(Func<T> content)
    {
        T result = ++_depth <= MaxDepth ? content() : throw TooDeep();
        _depth--;
        return result;
    }

    /// <summary>The text from an offset to the last token taken.</summary>
    public Range Since(int start) => start.._tokens[_at - 1].End;

    public Node Make(NodeKind kind, string text, int start, params Node[] children) =>
        new Node(kind, text, Since(start), children) is { Depth: <= MaxDepth } node ? node : throw TooDeep();

    public UnsureException Unexpected() => new(Current.Kind == TokenKind.End
        ? "it ends where more was expected"
        : $"its syntax at \"{Current.Text}\" (offset {Current.Start}) is not understood");

    private static UnsureException TooDeep() => new($"it nests more than {MaxDepth} levels deep");
}
