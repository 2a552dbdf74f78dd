using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Parsing;

/// <summary>INSERT, UPDATE and DELETE, as far as they read tables.</summary>
internal sealed class WriteParser(
    Tokens tokens, ParsedStatement statement, ExpressionParser expressions, FromParser from, SelectParser selects)
{
    public SelectBlock Parse()
    {
        SelectBlock block = new() { Writes = true };
        if (tokens.Accept("insert", "into"))
        {
            Insert(block);
        }
        else
        {
            Change(block);
        }

        // What is left is ON CONFLICT and RETURNING, which see only the rows that are written.
        statement.CannotBePrepared |= tokens.SkipRest().Exists(token => token.Text is "select" or "table");
        return block;
    }

    private void Insert(SelectBlock block)
    {
        string[] name = tokens.QualifiedName();
        statement.Targets.Add(new(name.Length > 1 ? name[^2] : null, name[^1]));
        if (tokens.Accept("as"))
        {
            tokens.Name();
        }

        if (tokens.Is("(") && !tokens.IsSelectAt(1) && !tokens.Is("(", 1))
        {
            tokens.InParentheses(tokens.SkipRest);
        }

        _ = tokens.Accept("overriding", "system", "value") || tokens.Accept("overriding", "user", "value");
        if (!tokens.Accept("default", "values"))
        {
            block.Branches.Add(selects.Query());
        }
    }

    private void Change(SelectBlock block)
    {
        bool updates = !tokens.Accept("delete", "from");
        if (updates)
        {
            tokens.Expect("update");
        }

        block.From = from.ParseTarget();
        if (updates)
        {
            tokens.Expect("set");
            block.Values = expressions.ParseList();
        }

        if (tokens.Accept(updates ? "from" : "using"))
        {
            block.From = from.Parse(block.From);
        }

        block.Where = tokens.Accept("where") ? expressions.Parse() : null;
        if (!tokens.IsAtEnd && !tokens.Is("returning"))
        {
            throw tokens.Unexpected();
        }
    }
}
