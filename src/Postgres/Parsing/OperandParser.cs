using System.Collections.Frozen;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Parsing;

/// <summary>What operators work on: literals, names, calls, casts, CASE and anything in parentheses.</summary>
internal sealed class OperandParser(
    Tokens tokens, ParsedStatement statement, ExpressionParser expressions, SelectParser selects)
{
    // Built-ins that change nothing. Any other call makes a statement one that may write.
    private static readonly FrozenSet<string> Harmless = """
        abs age array_agg array_length array_position array_to_string avg bool_and bool_or broadcast btrim cardinality
        ceil ceiling char_length coalesce concat concat_ws count date date_bin date_part date_trunc daterange dense_rank
        every extract family first_value floor generate_series greatest host inet int4range int8range isempty isfinite
        json_agg json_build_object jsonb_agg jsonb_build_object lag last_value lead least left length lower lower_inc
        lower_inf ltrim make_date make_interval make_time make_timestamp make_timestamptz masklen max md5 min mod
        network now nullif overlay percentile_cont percentile_disc position power rank replace right round row_number
        row_to_json rtrim set_masklen split_part sqrt statement_timestamp string_agg strpos substr substring sum
        timezone to_char to_date to_json to_jsonb to_timestamp transaction_timestamp trim trunc tsrange tstzrange unnest
        upper upper_inc upper_inf
        """.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries).ToFrozenSet();

    public Node Parse()
    {
        int start = tokens.Current.Start;
        Node node = Primary(start);
        while (true)
        {
            if (tokens.Accept("::"))
            {
                node = tokens.Make(NodeKind.Cast, TypeName(), start, node);
            }
            else if (tokens.Accept("["))
            {
                Node index = expressions.Parse();
                tokens.Expect("]");
                node = tokens.Make(NodeKind.Other, "", start, node, index);
            }
            else if (node.Kind == NodeKind.Row && tokens.Accept("overlaps"))
            {
                tokens.Accept("row");
                node = tokens.Make(NodeKind.Operator, "overlaps", start, node, Parenthesised());
            }
            else
            {
                return node;
            }
        }
    }

    /// <summary>A subquery, a row, or one expression, whose place then takes in the parentheses.</summary>
    public Node Parenthesised()
    {
        (int start, int arbitrary) = (tokens.Current.Start, selects.Arbitrary);
        SelectBlock? query = null;
        Node[]? items = tokens.InParentheses(() =>
        {
            if (!tokens.IsSelect)
            {
                return expressions.ParseList();
            }

            query = selects.Query();
            return null;
        });

        if (items is [Node only] && only.Kind != NodeKind.Row)
        {
            only.Span = tokens.Since(start);
            return only;
        }

        NodeKind kind = items is not null ? NodeKind.Row
            : selects.Arbitrary == arbitrary ? NodeKind.Subquery
            : NodeKind.Other;
        return query is null
            ? tokens.Make(kind, "", start, items!)
            : new Node(kind, "", tokens.Since(start)) { Query = query };
    }

    private Node Primary(int start)
    {
        Token token = tokens.Current;
        switch (token)
        {
            case { Kind: TokenKind.Number or TokenKind.String or TokenKind.Parameter }:
                NodeKind kind = token.Kind switch
                {
                    TokenKind.Number => NodeKind.Number,
                    TokenKind.String => NodeKind.String,
                    _ => NodeKind.Parameter,
                };
                return tokens.Make(kind, tokens.Take().Text, start);
            case { Kind: TokenKind.Punctuation, Text: "(" }:
                return Parenthesised();
            case { Kind: TokenKind.Operator, Text: "*" }:
                return tokens.Make(NodeKind.Star, tokens.Take().Text, start);
            case { Kind: TokenKind.Word, Text: "null" or "true" or "false" }:
                return tokens.Make(token.Text == "null" ? NodeKind.Null : NodeKind.Boolean, tokens.Take().Text, start);
            case { Kind: TokenKind.Word, Text: "current_date" or "current_timestamp" or "localtimestamp" }:
            case { Kind: TokenKind.Word, Text: "localtime" or "current_user" or "session_user" or "current_schema" }:
                tokens.Take();
                return tokens.Make(NodeKind.Call, token.Text, start, tokens.Is("(") ? [Parenthesised()] : []);
            case { Kind: TokenKind.Word, Text: "default" }:
                return tokens.Make(NodeKind.Other, tokens.Take().Text, start);
            case { Kind: TokenKind.Word, Text: "case" }:
                return Case(start);
            case { Kind: TokenKind.Word, Text: "array" } when tokens.Accept("array", "["):
                Node[] elements = tokens.Is("]") ? [] : expressions.ParseList();
                tokens.Expect("]");
                return tokens.Make(NodeKind.Other, "array", start, elements);
            case { Kind: TokenKind.Word, Text: "array" or "exists" or "row" } when tokens.Is("(", 1):
                tokens.Take();
                Node inner = Parenthesised();
                return inner.Kind == NodeKind.Row
                    ? tokens.Make(NodeKind.Row, "row", start, inner.Children)
                    : tokens.Make(NodeKind.Other, token.Text, start, inner);
            case { Kind: TokenKind.Word, Text: "cast" }:
                tokens.Take();
                (Node value, string type) = tokens.InParentheses(
                    () => (expressions.Parse(), tokens.Accept("as") ? TypeName() : throw tokens.Unexpected()));
                return tokens.Make(NodeKind.Cast, type, start, value);
            case { Kind: TokenKind.Word } when tokens.IsName && IsTypedLiteral():
                return TypedLiteral(start);
            default:
                return Named(start);
        }
    }

    private bool IsTypedLiteral() => tokens.Peek(1).Kind == TokenKind.String
        || (tokens.Current.Text is "timestamp" or "time" && (tokens.Is("with", 1) || tokens.Is("without", 1)));

    private Node TypedLiteral(int start)
    {
        string type = TypeName();
        Token literal = tokens.Current.Kind == TokenKind.String ? tokens.Take() : throw tokens.Unexpected();
        if (type == "interval")
        {
            tokens.AcceptAny("year", "month", "day", "hour", "minute", "second");
        }

        return tokens.Make(NodeKind.Cast, type, start, tokens.Make(NodeKind.String, literal.Text, literal.Start));
    }

    private Node Case(int start)
    {
        List<Node> parts = [];
        tokens.Expect("case");
        NodeKind kind = tokens.Is("when") ? NodeKind.Case : NodeKind.Other;
        if (kind == NodeKind.Other)
        {
            parts.Add(expressions.Parse());
        }

        while (tokens.Accept("when"))
        {
            parts.Add(expressions.Parse());
            tokens.Expect("then");
            parts.Add(expressions.Parse());
        }

        parts.AddRange(tokens.Accept("else") ? [expressions.Parse()] : []);
        tokens.Expect("end");
        return tokens.Make(kind, "case", start, [.. parts]);
    }

    private Node Named(int start)
    {
        bool callsReservedWord = tokens.Is("(", 1) && (tokens.Is("left") || tokens.Is("right"));
        List<string> name = [callsReservedWord ? tokens.Label() : tokens.Name()];
        while (tokens.Accept("."))
        {
            if (tokens.Accept("*"))
            {
                return new Node(NodeKind.Star, "*", tokens.Since(start)) { Qualifier = [.. name] };
            }

            name.Add(tokens.Label());
        }

        return tokens.Is("(")
            ? Call(name, start)
            : new Node(NodeKind.Column, name[^1], tokens.Since(start)) { Qualifier = [.. name[..^1]] };
    }

    private Node Call(List<string> name, int start)
    {
        bool plain = name is [_] or ["pg_catalog", _];
        string? schema = plain ? null : name[^2];
        if (!plain || !Harmless.Contains(name[^1]))
        {
            statement.IsPure = false;
            statement.Functions.Add(new(schema, name[^1]));
        }

        bool hasModifiers = false;
        List<Node> parts = tokens.InParentheses(() =>
        {
            List<Node> arguments = [];
            if (name[^1] == "extract" && tokens.Is("from", 1))
            {
                Token field = tokens.Take();
                arguments.Add(tokens.Make(NodeKind.String, field.Text, field.Start));
            }

            while (!tokens.Is(")"))
            {
                // SQL spells some arguments with words, as in extract(day from s) and trim(both from name).
                while (tokens.AcceptAny(
                    "distinct", "all", "variadic", "both", "leading", "trailing", "from", "for", "in", "placing"))
                {
                    hasModifiers = true;
                }

                // Only make_interval(days => n) is known not to depend on the names of its arguments.
                if (tokens.Is("=>", 1))
                {
                    tokens.Label();
                    tokens.Take();
                    hasModifiers |= name[^1] != "make_interval";
                }

                if (tokens.Is("order"))
                {
                    hasModifiers = true;
                    arguments.AddRange(selects.OrderBy().Select(key => key.Value));
                    break;
                }

                arguments.Add(name is ["position"] ? tokens.Nested(expressions.ParseValue) : expressions.Parse());
                hasModifiers |= !tokens.Accept(",") && !tokens.Is(")");
            }

            return arguments;
        });

        CallSyntax call = CallClauses(new(schema, name[^1], [.. parts]) { HasModifiers = hasModifiers });
        bool isPlainCall = call is { Schema: null, HasModifiers: false, Filter: null, Window: null };
        Node[] children = [.. call.Arguments.Append(call.Filter).OfType<Node>(), .. call.Window?.Expressions ?? []];
        Node node = tokens.Make(isPlainCall ? NodeKind.Call : NodeKind.Other, call.Name, start, children);
        node.Call = call;
        return node;
    }

    /// <summary>Adds WITHIN GROUP, FILTER and OVER to a call.</summary>
    private CallSyntax CallClauses(CallSyntax call)
    {
        if (tokens.Accept("within", "group"))
        {
            IEnumerable<Node> keys = tokens.InParentheses(selects.OrderBy).Select(key => key.Value);
            call = call with { Arguments = [.. call.Arguments, .. keys], HasModifiers = true };
        }

        Node? filter = tokens.Is("(", 1) && tokens.Accept("filter")
            ? tokens.InParentheses(() => tokens.Accept("where") ? expressions.Parse() : throw tokens.Unexpected())
            : null;
        WindowClause? window = !tokens.Accept("over") ? null
            : tokens.IsName ? new(tokens.Name(), [], [])
            : selects.Window();
        return call with { Filter = filter, Window = window };
    }

    /// <summary>
    /// The name with single spaces; a modifier shows as "(…)", so that such a type is never taken for the plain one.
    /// </summary>
    private string TypeName()
    {
        string type = tokens.Name();
        while (tokens.Accept("."))
        {
            type = (type == "pg_catalog" ? "" : type + ".") + tokens.Label();
        }

        type += tokens.Accept("precision") ? " precision" : tokens.Accept("varying") ? " varying" : "";
        if (tokens.Is("("))
        {
            Parenthesised();
            type += "(…)";
        }

        type += tokens.Accept("with", "time", "zone") ? " with time zone"
            : tokens.Accept("without", "time", "zone") ? " without time zone"
            : "";
        bool isArray = false;
        while (tokens.Accept("[", "]"))
        {
            isArray = true;
        }

        return isArray ? type + "[]" : type;
    }
}
