using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Parsing;

/// <summary>
/// Reads a command's text. It knows the queries and writes that people and EF Core send, not all of PostgreSQL:
/// whatever it is unsure of is sent untouched and taken to write.
/// </summary>
internal static class StatementParser
{
    private static readonly string[] MovingWords = ["now", "today", "tomorrow", "yesterday"];

    public static ParsedStatement Parse(string text)
    {
        ParsedStatement statement = new(text) { AltersSession = true };
        try
        {
            Tokens tokens = text.Length <= ParsedStatement.MaxLength
                ? new(text)
                : throw new UnsureException($"it is longer than {ParsedStatement.MaxLength} characters");
            Classify(tokens.All, statement);
            ReadStatements(tokens, statement);
        }
        catch (UnsureException unsure)
        {
            statement.UnsupportedReason = unsure.Message;
        }

        if (statement.UnsupportedReason is not null)
        {
            statement.Blocks.Clear();
            statement.Roots.Clear();
            (statement.IsPure, statement.IsOnRows) = (false, false);
            statement.Parts = [0..text.Length];
        }

        return statement;
    }

    private static void ReadStatements(Tokens tokens, ParsedStatement statement)
    {
        (statement.IsPure, statement.IsOnRows, statement.Parts) = (true, !statement.AltersSession, []);
        int start = 0;
        do
        {
            if (!tokens.IsSelect && !tokens.IsWrite && !tokens.Is("("))
            {
                statement.UnsupportedReason = "it is not a SELECT, INSERT, UPDATE or DELETE";
                return;
            }

            statement.Roots.Add(new SelectParser(tokens, statement).Statement());
            if (!tokens.Is(";") && tokens.Current.Kind != TokenKind.End)
            {
                throw tokens.Unexpected();
            }

            statement.Parts.Add(start..tokens.Current.Start);
            start = tokens.Current.End;
        }
        while (tokens.Accept(";") && tokens.Current.Kind != TokenKind.End);

        // The driver splits a text only if its parameters have names. The server refuses the rest.
        bool IsPositional(Token token) => token is { Kind: TokenKind.Parameter, Text: ['$', ..] };
        if (statement.Parts.Count > 1 && tokens.All.Any(IsPositional))
        {
            statement.UnsupportedReason = "it holds several statements and positional parameters";
        }
    }

    private static bool Moves(string literal) =>
        Array.Exists(MovingWords, word => literal.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static void Classify(IReadOnlyList<Token> tokens, ParsedStatement statement)
    {
        statement.AltersSession = false;
        HashCode shape = default;
        for (int i = 0; i < tokens.Count; i++)
        {
            (TokenKind kind, string text, _, _) = tokens[i];
            shape.Add(kind is TokenKind.String or TokenKind.Number ? "" : text);
            if (kind == TokenKind.String)
            {
                statement.CannotBePrepared |= Moves(text);
                statement.HasSessionLiteral |= text.AsSpan().ContainsAnyInRange('0', '9');
            }
            else if (kind is TokenKind.Word or TokenKind.QuotedName)
            {
                bool begins = i == 0 || tokens[i - 1] is { Kind: TokenKind.Punctuation, Text: ";" };
                statement.AltersSession |= text is "set_config" or "temp" or "temporary" or "pg_temp"
                    || (begins && text is "set" or "do" or "call");
                statement.ManagesPrepared |= begins && text is "prepare" or "deallocate" or "discard";
                statement.NamesSystemColumn |= text is "ctid" or "xmin" or "xmax" or "cmin" or "cmax" or "tableoid";
                statement.MentionsCatalog |= text == "temporalsql";
            }
        }

        statement.Shape = shape.ToHashCode();
    }
}
