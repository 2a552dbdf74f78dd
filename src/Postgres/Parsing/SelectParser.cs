using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Parsing;

/// <summary>
/// One statement's queries and their clauses. Each SELECT it meets is added to the statement's blocks.
/// </summary>
internal sealed class SelectParser
{
    private readonly Tokens _tokens;
    private readonly ParsedStatement _statement;
    private readonly ExpressionParser _expressions;
    private readonly FromParser _from;

    public SelectParser(Tokens tokens, ParsedStatement statement)
    {
        (_tokens, _statement) = (tokens, statement);
        _expressions = new ExpressionParser(tokens, statement, this);
        _from = new FromParser(tokens, _expressions, this);
    }

    /// <summary>
    /// Counts what makes rows or values depend on the plan: limits, DISTINCT ON and window functions.
    /// </summary>
    public int Arbitrary { get; private set; }

    /// <summary>A query or a write, with its common table expressions.</summary>
    public SelectBlock Statement()
    {
        List<CommonTable> commonTables = With();
        if (!_tokens.IsWrite)
        {
            return Body(commonTables);
        }

        _statement.IsPure = false;
        SelectBlock block = new WriteParser(_tokens, _statement, _expressions, _from, this).Parse();
        block.CommonTables.AddRange(commonTables);
        _statement.Blocks.Add(block);
        return block;
    }

    public SelectBlock Query() => Body(With());

    public List<SortKey> OrderBy()
    {
        _tokens.Expect("order");
        _tokens.Expect("by");
        return _tokens.List(() =>
        {
            Node value = _expressions.Parse();
            bool descending = !_tokens.Accept("asc") && _tokens.Accept("desc");
            bool nullsFirst = _tokens.Accept("nulls", "first") || (!_tokens.Accept("nulls", "last") && descending);
            return new SortKey(value, descending, nullsFirst);
        });
    }

    /// <summary>A window definition in parentheses.</summary>
    public WindowClause Window() => _tokens.InParentheses(() =>
    {
        Arbitrary++;
        bool IsFrame() => _tokens.Is("rows") || _tokens.Is("range") || _tokens.Is("groups");
        WindowClause window = new(
            _tokens.IsName && !_tokens.Is("partition") && !IsFrame() ? _tokens.Name() : null,
            _tokens.Accept("partition", "by") ? _expressions.ParseList() : [],
            _tokens.Is("order") ? [.. OrderBy()] : [])
        {
            HasFrame = IsFrame(),
        };
        while (window.HasFrame && _tokens.Current.Kind != TokenKind.Punctuation)
        {
            _tokens.Take();
        }

        return window;
    });

    private List<CommonTable> With()
    {
        if (!_tokens.Accept("with"))
        {
            return [];
        }

        bool isRecursive = _tokens.Accept("recursive");
        return _tokens.List(() => CommonTable(isRecursive));
    }

    private CommonTable CommonTable(bool isRecursive)
    {
        string name = _tokens.Name();
        string[] columns = _tokens.Is("(") ? _tokens.Names() : [];
        _tokens.Expect("as");
        _ = _tokens.Accept("materialized") || _tokens.Accept("not", "materialized");
        return new(name, columns, _tokens.InParentheses(Statement), isRecursive);
    }

    private SelectBlock Body(List<CommonTable> commonTables)
    {
        List<SelectBlock> branches = [Term()];
        while (_tokens.AcceptAny("union", "intersect", "except"))
        {
            _tokens.AcceptAny("all", "distinct");
            branches.Add(Term());
        }

        SelectBlock block = branches.Count == 1 ? branches[0] : new();
        block.Branches.AddRange(branches.Count == 1 ? [] : branches);
        block.CommonTables.InsertRange(0, commonTables);

        block.Order.AddRange(_tokens.Is("order") ? OrderBy() : []);
        while (Limit(block) || Locking(block))
        {
        }

        return block;
    }

    private SelectBlock Term()
    {
        if (_tokens.Is("("))
        {
            return _tokens.InParentheses(Query);
        }

        SelectBlock block = new();
        _statement.Blocks.Add(block);
        if (_tokens.Accept("values"))
        {
            block.Values = _expressions.ParseList();
            return block;
        }

        _tokens.Expect("select");
        if (!_tokens.Accept("all") && _tokens.Accept("distinct"))
        {
            block.IsDistinct = !_tokens.Accept("on");
            if (!block.IsDistinct)
            {
                Arbitrary++;
                block.DistinctOn = _tokens.InParentheses(_expressions.ParseList);
            }
        }

        bool hasNoOutputs = _tokens.Is("from") || _tokens.Is("where") || _tokens.IsAtEnd;
        block.Outputs.AddRange(hasNoOutputs ? [] : _tokens.List(Output));
        block.From = _tokens.Accept("from") ? _from.Parse() : null;
        block.Where = _tokens.Accept("where") ? _expressions.Parse() : null;
        Grouping(block);
        return block;
    }

    private (Node Value, string? Alias) Output() =>
        (_expressions.Parse(), _tokens.Accept("as") ? _tokens.Label() : _tokens.IsName ? _tokens.Name() : null);

    private void Grouping(SelectBlock block)
    {
        if (_tokens.Accept("group", "by"))
        {
            block.GroupBy = _expressions.ParseList();
        }

        if (_tokens.Accept("having"))
        {
            block.Having = _expressions.Parse();
        }

        if (_tokens.Accept("window"))
        {
            _tokens.List(() =>
                block.NamedWindows[_tokens.Name()] = _tokens.Accept("as") ? Window() : throw _tokens.Unexpected());
        }
    }

    private bool Limit(SelectBlock block)
    {
        int start = _tokens.Current.Start;
        if (_tokens.Accept("limit"))
        {
            block.Limit = _tokens.Accept("all") ? null : _expressions.Parse();
        }
        else if (_tokens.Accept("offset"))
        {
            block.Offset = _expressions.Parse();
            _tokens.AcceptAny("row", "rows");
        }
        else if (_tokens.Accept("fetch", "first") || _tokens.Accept("fetch", "next"))
        {
            bool isOne = _tokens.Is("row") || _tokens.Is("rows");
            block.Limit = isOne ? _tokens.Make(NodeKind.Number, "1", start) : _expressions.Parse();
            _tokens.AcceptAny("row", "rows");
            if (!_tokens.Accept("only"))
            {
                block.HasTies = _tokens.Accept("with", "ties") ? true : throw _tokens.Unexpected();
            }
        }
        else
        {
            return false;
        }

        Arbitrary++;
        return true;
    }

    private bool Locking(SelectBlock block)
    {
        if (!_tokens.Accept("for"))
        {
            return false;
        }

        if (!_tokens.AcceptAny("update", "share")
            && !_tokens.Accept("no", "key", "update")
            && !_tokens.Accept("key", "share"))
        {
            throw _tokens.Unexpected();
        }

        if (_tokens.Accept("of"))
        {
            _tokens.List(_tokens.Name);
        }

        _ = _tokens.Accept("nowait") || _tokens.Accept("skip", "locked");
        (_statement.IsPure, block.Writes) = (false, true);
        return true;
    }
}
