using Microsoft.SqlServer.TransactSql.ScriptDom;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.SqlServer.Parsing;

/// <summary>
/// Reads a command's text with ScriptDom. A text that holds anything but plain SELECTs is sent untouched and taken to
/// write. Several SELECTs count as one part, since the server gets them as one batch.
/// </summary>
internal static class StatementParser
{
    // ScriptDom recurses without a limit, and a stack overflow cannot be caught.
    private const int MaxDepth = 64;
    private const int MaxOperators = 400;
    private const int MaxJoins = 64;

    private const string NotOnlySelects = "it holds a statement that is not a SELECT";

    public static ParsedStatement Parse(string text)
    {
        ParsedStatement statement = new(text) { AltersSession = true };
        if (text.Length > ParsedStatement.MaxLength)
        {
            statement.UnsupportedReason = $"it is longer than {ParsedStatement.MaxLength} characters";
            return statement;
        }

        TSql170Parser parser = new(initialQuotedIdentifiers: true);
        IList<TSqlParserToken> tokens = parser.GetTokenStream(new StringReader(text), out IList<ParseError> errors);
        statement.AltersSession = tokens.Any(token => token.TokenType is TSqlTokenType.Exec or TSqlTokenType.Execute
            or TSqlTokenType.Use or TSqlTokenType.Revert or TSqlTokenType.SetUser);
        statement.MentionsCatalog = text.Contains("temporalsql", StringComparison.OrdinalIgnoreCase);
        statement.Shape = tokens.Aggregate(0, (hash, token) => HashCode.Combine(hash, ShapeOf(token)));
        statement.UnsupportedReason = Screen(tokens);
        if (statement.UnsupportedReason is null)
        {
            TSqlFragment? script = errors.Count == 0 ? parser.Parse(tokens, out errors) : null;
            statement.UnsupportedReason = errors.Count > 0 ? $"it does not parse: {errors[0].Message}"
                : script is TSqlScript { Batches: [{ Statements: var all }] } && all.All(one => one is SelectStatement)
                    ? all.Select(select => SelectReader.Read((SelectStatement)select, statement))
                        .FirstOrDefault(obstacle => obstacle is not null)
                : NotOnlySelects;
        }

        statement.IsPure = statement.UnsupportedReason is null;
        if (!statement.IsPure)
        {
            statement.Blocks.Clear();
            statement.Roots.Clear();
        }

        return statement;
    }

    /// <summary>EF Core writes the instant of AS OF as a literal, so no two of those texts are the same.</summary>
    private static string? ShapeOf(TSqlParserToken token) => token.TokenType is TSqlTokenType.AsciiStringLiteral
        or TSqlTokenType.UnicodeStringLiteral or TSqlTokenType.Integer or TSqlTokenType.Numeric
        ? null
        : token.Text;

    private static string? Screen(IList<TSqlParserToken> tokens)
    {
        TSqlParserToken[] words = [.. tokens.Where(token => token.TokenType is not (TSqlTokenType.WhiteSpace
            or TSqlTokenType.SingleLineComment or TSqlTokenType.MultilineComment or TSqlTokenType.Semicolon))];
        TSqlTokenType? first = words.FirstOrDefault()?.TokenType;
        if (first is not (TSqlTokenType.Select or TSqlTokenType.With or TSqlTokenType.LeftParenthesis))
        {
            return "it is not a SELECT";
        }

        (int depth, int operators, int joins, int dots) = (0, 0, 0, 0);
        foreach ((TSqlParserToken before, TSqlParserToken token) in words.Prepend(words[0]).Zip(words))
        {
            dots = token.TokenType == TSqlTokenType.Dot ? dots + 1 : before.TokenType == TSqlTokenType.Dot ? dots : 0;
            switch (token.TokenType)
            {
                case TSqlTokenType.If or TSqlTokenType.While or TSqlTokenType.Begin or TSqlTokenType.Go
                    or TSqlTokenType.Create or TSqlTokenType.Alter:
                    return NotOnlySelects;
                case TSqlTokenType.Into or TSqlTokenType.OpenQuery or TSqlTokenType.OpenRowSet
                    or TSqlTokenType.OpenDataSource:
                    return "it may write";
                case TSqlTokenType.LeftParenthesis or TSqlTokenType.Case or TSqlTokenType.LeftCurly:
                    depth++;
                    break;
                case TSqlTokenType.RightParenthesis or TSqlTokenType.End or TSqlTokenType.RightCurly:
                    depth = Math.Max(0, depth - 1);
                    break;

                case TSqlTokenType.Join:
                case TSqlTokenType.Identifier when token.Text.Equals("apply", StringComparison.OrdinalIgnoreCase):
                    joins++;
                    break;

                // These build trees as deep as the chain is long.
                case TSqlTokenType.And or TSqlTokenType.Or or TSqlTokenType.Not:
                case TSqlTokenType.Pivot or TSqlTokenType.Unpivot:
                case TSqlTokenType.Union or TSqlTokenType.Except or TSqlTokenType.Intersect:
                case TSqlTokenType.Plus or TSqlTokenType.Minus or TSqlTokenType.Concat:
                case TSqlTokenType.Star or TSqlTokenType.Divide or TSqlTokenType.PercentSign:
                case TSqlTokenType.Ampersand or TSqlTokenType.VerticalLine or TSqlTokenType.Circumflex:
                case TSqlTokenType.Tilde or TSqlTokenType.LeftShift or TSqlTokenType.RightShift:
                case TSqlTokenType.Dot when before.TokenType == TSqlTokenType.RightParenthesis || dots > 3:
                case TSqlTokenType.Identifier when token.Text.Equals("zone", StringComparison.OrdinalIgnoreCase):
                    operators++;
                    break;
            }

            if (depth > MaxDepth || operators > MaxOperators || joins > MaxJoins)
            {
                return $"it is nested over {MaxDepth} levels, or has over {MaxOperators} operators or {MaxJoins} joins";
            }
        }

        return null;
    }
}
