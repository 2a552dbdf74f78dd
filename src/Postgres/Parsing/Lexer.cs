using System.Buffers;
using System.Text;

namespace TemporalSql.Postgres.Parsing;

internal enum TokenKind
{
    /// <summary>A keyword or an unquoted name, folded to lower case.</summary>
    Word,
    QuotedName,
    String,
    Number,
    Parameter,
    Operator,
    Punctuation,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Start, int End);

/// <summary>Text that the parser cannot be sure of. The message is the reason to leave the statement alone.</summary>
internal sealed class UnsureException(string reason) : Exception(reason);

/// <summary>Splits text as PostgreSQL does, after Npgsql has taken @name and :name for placeholders.</summary>
internal sealed class Lexer(string text)
{
    private static readonly SearchValues<char> OperatorCharacters = SearchValues.Create("+-*/<>=~!@#%^&|`?");
    private static readonly SearchValues<char> NonSqlCharacters = SearchValues.Create("~!@#%^&|`?");

    private int _at;

    public Token Next()
    {
        SkipBlanks();
        int start = _at;
        (TokenKind kind, string value) = Peek() switch
        {
            _ when _at >= text.Length => (TokenKind.End, ""),
            '\'' => (TokenKind.String, Quoted('\'')),
            '"' => (TokenKind.QuotedName, Quoted('"')),
            '$' when char.IsAsciiDigit(Peek(1)) => (TokenKind.Parameter, Take(1) + TakeWhile(char.IsAsciiDigit)),
            ':' when Peek(1) == ':' => (TokenKind.Punctuation, Take(2)),
            '@' or ':' when IsPlaceholder(_at) => (TokenKind.Parameter, Take(1)[1..] + TakeWhile(IsPlaceholderPart)),
            char c when char.IsAsciiDigit(c) || (c == '.' && char.IsAsciiDigit(Peek(1))) =>
                (TokenKind.Number, Number()),
            char c when IsNameStart(c) => (TokenKind.Word, Word()),
            char c when OperatorCharacters.Contains(c) => (TokenKind.Operator, Operator()),
            '(' or ')' or '[' or ']' or ',' or ';' or '.' => (TokenKind.Punctuation, Take(1)),
            _ => throw new UnsureException($"it holds the character '{Peek()}' where that is not understood"),
        };
        return new Token(kind, value, start, _at);
    }

    private static bool IsNameStart(char c) => char.IsAsciiLetter(c) || c == '_' || c > 127;

    private static bool IsPlaceholderPart(char c) => char.IsLetterOrDigit(c) || c is '_' or '.';

    private char Peek(int ahead = 0) => _at + ahead < text.Length ? text[_at + ahead] : '\0';

    private bool IsPlaceholder(int at) =>
        at + 1 < text.Length && IsPlaceholderPart(text[at + 1]) && (at == 0 || text[at - 1] != text[at]);

    private string Take(int length) => text[_at..(_at += length)];

    private string TakeWhile(Func<char, bool> fits)
    {
        int length = 0;
        while (_at + length < text.Length && fits(text[_at + length]))
        {
            length++;
        }

        return Take(length);
    }

    private void SkipBlanks()
    {
        for (int depth = 0; _at < text.Length || depth > 0;)
        {
            if (_at >= text.Length)
            {
                throw new UnsureException("a comment is not closed");
            }

            if ((Peek(), Peek(1)) is ('/', '*') || (depth > 0 && (Peek(), Peek(1)) is ('*', '/')))
            {
                depth += Peek() == '/' ? 1 : -1;
                _at += 2;
            }
            else if (depth > 0 || Peek() is ' ' or '\t' or '\n' or '\r' or '\f')
            {
                _at++;
            }
            else if ((Peek(), Peek(1)) is ('-', '-'))
            {
                TakeWhile(c => c is not ('\n' or '\r'));
            }
            else
            {
                return;
            }
        }
    }

    private string Quoted(char quote)
    {
        StringBuilder value = new();
        do
        {
            int close = text.IndexOf(quote, _at + 1);
            if (close < 0)
            {
                throw new UnsureException("a quote is not closed");
            }

            value.Append(text, _at + 1, close - _at);
            _at = close + 1;
        }
        while (Peek() == quote);

        // Where such a string ends depends on its prefix and on standard_conforming_strings.
        string result = value.ToString(0, value.Length - 1);
        return quote == '\'' && result.EndsWith('\\') || result.Contains("\\'", StringComparison.Ordinal)
            ? throw new UnsureException("a backslash stands before a quote")
            : result;
    }

    private string Word()
    {
        string word = TakeWhile(c => IsNameStart(c) || char.IsAsciiDigit(c) || c == '$');

        // Only ASCII letters fold, as in the server.
        word = string.Create(word.Length, word, static (folded, source) =>
        {
            for (int i = 0; i < source.Length; i++)
            {
                folded[i] = char.IsAsciiLetterUpper(source[i]) ? (char)(source[i] | 0x20) : source[i];
            }
        });
        return word == "u" && Peek() == '&' ? throw new UnsureException("it holds Unicode escapes") : word;
    }

    private string Number()
    {
        string number = TakeWhile(c => char.IsAsciiDigit(c) || c == '.');
        if (Peek() is 'e' or 'E' && char.IsAsciiDigit(Peek(Peek(1) is '+' or '-' ? 2 : 1)))
        {
            number += Take(2) + TakeWhile(char.IsAsciiDigit);
        }

        return IsNameStart(Peek()) ? throw new UnsureException($"the number {number} runs into a name") : number;
    }

    private string Operator()
    {
        int length = 1;
        while (OperatorCharacters.Contains(Peek(length))
            && (Peek(length), Peek(length + 1)) is not (('-', '-') or ('/', '*'))
            && !(Peek(length) == '@' && IsPlaceholder(_at + length)))
        {
            length = length < 64 ? length + 1 : throw new UnsureException("an operator is too long");
        }

        // An operator of SQL's own characters cannot end in a sign: a<-1 is a < -1.
        while (length > 1 && Peek(length - 1) is '+' or '-'
            && text.AsSpan(_at, length).IndexOfAny(NonSqlCharacters) < 0)
        {
            length--;
        }

        return Take(length);
    }
}
