using Microsoft.SqlServer.TransactSql.ScriptDom;
using TemporalSql.Relational.Syntax;
using TemporalSql.SqlServer.Rewriting;

namespace TemporalSql.SqlServer.Tests.Provider;

public sealed class RecognitionTests
{
    private const string Window = "b.s < @to and b.e > @from";

    private static readonly Design Plain = new("datetime2", "tide"), Versioned = Plain with { Shape = Shape.Versioned };

    public static TheoryData<string> Recognised =>
    [
        $"select * from bookings b where {Window}",
        $"SELECT [b].[Id] FROM [DBO].[Bookings] AS [b] WHERE [b].[S] < @to AND [b].[E] > @from;",
        "select id from dbo.bookings where @from between s and e order by id offset 2 rows fetch next 3 rows only",
        "select top (5) id from bookings where (s <= @from and (e is null or e > @from)) order by id -- why",
        "select count(*) from bookings where s !> @to and isnull(e, '9999-12-31') > dateadd(day, -1, @from) "
            + "option (recompile)",
        "select room, max(price) from bookings where s < cast(@to as datetime2(3)) "
            + "and coalesce(e, @to) > convert(datetime2, '20260301', 112) group by room having count(*) > 1",
        $"select b.id from bookings b where {Window} and b.room = 7 and b.kind in (1, 2) and b.price is not null",
        $"select b.id from bookings b where {Window} and exists (select 1 from bookings c where c.id = b.kind)",
        $"select b.id from bookings b where {Window} and case when b.kind = 1 then 1 end = 1 for json path",
        $"select b.id from bookings b where {Window} and str(b.kind) like '1%' escape '!'",
        $"select b.id from bookings b where {Window} and 'a' = str(b.kind) collate Latin1_General_BIN",
        "select id from bookings where s < coalesce(@to, N'20260301') and e > dateadd(day, -(2 * 3), (@from)) "
            + "and room = -1 and price is null",
        $"select b.id from bookings b where {Window} and @to > b.s at time zone 'UTC' and b.kind in (select 1)",
        $"select b.id from bookings b where {Window} and b.kind > all (select 1)",
        $"select b.id from bookings b where {Window} and b.s < current_timestamp",
        "select id from bookings where not (s >= @to or e <= @from)",
        $"select c.id from bookings c left join bookings b on b.id = c.kind and {Window} where c.id > 3",
        $";with recent as (select b.id from bookings b where {Window}) "
            + $"select id from recent union all select b.id from bookings b where {Window}",
        "select c.id from bookings c "
            + $"cross apply (select top (1) b.id from bookings b where {Window} and b.room = c.room order by b.id) x",
        "select id from bookings where s between @from and @to or e between @from and @to or (s <= @from and e >= @to)",
        "select id from bookings where (@to is null or s < @to) and (@from is null or e > @from)",
        "select id from bookings where convert(date, s) <= @to and cast(e as date) >= @from",
        "select id from bookings where e > @from",
        "select c.id from rooms c join bookings b on b.s < c.closes and b.e > c.opens",
        "select c.id from rooms c where not exists (select 1 from bookings b where b.s < c.closes and b.e > c.opens)",
        $"select count(*) from bookings b where {Window}; select 1; select b.id from bookings b where {Window}",
    ];

    public static TheoryData<string> OfSystemTime =>
    [
        "select id, price from bookings for system_time as of @from",
        "select b.id from dbo.bookings for system_time as of '2026-03-01T00:00:00.0000000' as b where b.room = 1",
        "select count(*) from bookings for system_time from @from to @to",
        "select bookings.id from bookings for system_time between @from and @to "
            + "left join bookings for system_time as of @to c on c.id = bookings.kind",
    ];

    [Theory]
    [MemberData(nameof(Recognised))]
    public void Rewrite_GuardsAndThenOnlyAddsConditionsAndHints(string sql)
    {
        Statement statement = new(Plain, sql);
        TSqlStatement[] rewritten = TSql.Statements(statement.Rewritten);

        Assert.IsType<ThrowStatement>(Assert.IsType<IfStatement>(rewritten[0]).ThenStatement);
        InPredicate[] added = [.. rewritten[1..]
            .SelectMany(select => Assert.IsType<SelectStatement>(select).All<InPredicate>())
            .Where(predicate => predicate.Subquery?.QueryExpression is QuerySpecification
            {
                FromClause.TableReferences: [SchemaObjectFunctionTableReference],
            })];
        Assert.Equal(statement.Bound.Windows.Length, added.Length);
        string[] hinted = statement.Rewritten.Split(" with (forceseek([bookings_key] ([id])))");
        Assert.Equal(added.Length, hinted.Length - 1);
        string stripped = added.Aggregate(string.Concat(hinted), (text, predicate) => text.Replace(
            $" and {statement.Rewritten[predicate.GetSpan()]} ", "", StringComparison.Ordinal));
        string expected = statement.Bound.Windows[0].Condition is { Kind: NodeKind.Or, Span: var place }
            ? $"{sql[..place.Start]}({sql[place]}){sql[place.End..]}"
            : sql;
        Assert.EndsWith("\n" + expected, stripped, StringComparison.Ordinal);
    }

    [Fact]
    public void Rewritten_Binds()
    {
        foreach ((Design design, TheoryData<string> texts) in new[] { (Plain, Recognised), (Versioned, OfSystemTime) })
        {
            IEnumerable<string> procedures = texts.Select(row => row.Data).Select((sql, i) =>
                $"create procedure p{i} @from datetime2, @to datetime2 as {new Statement(design, sql).Rewritten}");

            Model.Binds(Scripts.BindingTests.Installed.Take(4).Concat(design.Definitions).Concat(procedures)
                .Append("create table dbo.rooms (id int, opens datetime2, closes datetime2)"));
        }
    }

    [Theory]
    [InlineData($"select id from bookings b where {Window} or id = 1", "no condition")]
    [InlineData($"select id from bookings b where not ({Window})", "no condition")]
    [InlineData("select id from bookings where s < getdate() and e > getdate()", "no condition")]
    [InlineData("select id from bookings where s < dbo.dateadd(1, 1, @to) and e > dbo.f(@from)", "no condition")]
    [InlineData("select id from bookings where dateadd(day, 1, s) < @to and coalesce(e, s) > @from", "no condition")]
    [InlineData("select id from bookings where cast(s as time) < @to and cast(e as int) > @from", "no condition")]
    [InlineData("select b.id from rooms r join bookings b on b.s < r.closes", "no condition")]
    [InlineData($"select id, @@ROWCOUNT from bookings b where {Window}", "statement before it")]
    [InlineData($"select id from bookings b where {Window}; select @n = 1", "variable")]
    [InlineData($"select b.id from bookings b left join rooms r on {Window}", "no condition")]
    [InlineData($"select b.id from rooms r outer apply bookings b where {Window}", "no condition")]
    [InlineData($"select id from bookings b with (updlock) where {Window}", "table hint")]
    [InlineData($"with Bookings as (select * from other) select id from bookings b where {Window}", "no table")]
    [InlineData($"select id from other.dbo.bookings b where {Window}", "no table")]
    [InlineData($"select id from sales.bookings b where {Window}", "no table")]
    [InlineData($"select id from bookings for system_time as of @to b where {Window}", "does not cover its history")]
    [InlineData($"select id into #t from bookings b where {Window}", "may write")]
    [InlineData($"select next value for numbers from bookings b where {Window}", "sequence")]
    [InlineData($"select @n = count(*) from bookings b where {Window}", "variable")]
    [InlineData($"select id from bookings b where {Window} delete bookings", "not a SELECT")]
    [InlineData($"with x as (select id from bookings b where {Window}) delete x", "not a SELECT")]
    [InlineData("update bookings set room = 1", "not a SELECT")]
    [InlineData("select from", "does not parse")]
    [InlineData("select 'open", "does not parse")]
    [InlineData("", "not a SELECT")]
    public void Statement_IsLeftAlone_WithItsReason(string sql, string reason)
    {
        Statement statement = new(Plain, sql);

        Assert.Empty(statement.Bound.Windows);
        Assert.Contains(reason, statement.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("select * from bookings for system_time as of @to", "Name the columns")]
    [InlineData("select id from bookings for system_time all", "only AS OF")]
    [InlineData($"select id from bookings b where {Window}", "serves FOR SYSTEM_TIME")]
    public void SystemVersioned_IsLeftAlone_WithItsReason(string sql, string reason) =>
        Assert.Contains(reason, new Statement(Versioned, sql).Reason, StringComparison.Ordinal);

    [Theory]
    [InlineData("", false)]
    [InlineData("[dbo].[bookings]", true)]
    [InlineData("[dbo].[bookings].price", true)]
    [InlineData("[dbo].[bookings_history]", true)]
    [InlineData("[dbo].[bookings_history].price", true)]
    [InlineData("[dbo].[bookings_time_touching]", true)]
    public void Guard_OfSystemTime_RefusesWhoeverIsDeniedAnyOfIt(string denied, bool refuses)
    {
        string lacking = RequiredPermissions.Create(Versioned.Definition, Versioned.History).IsMissingSql;
        Evaluator evaluator = Versioned.Build([]);
        evaluator.Queries.Expressions.Denied.Add(denied);

        Assert.Contains(
            $" or {lacking} throw ",
            new Statement(Versioned, "select id from bookings for system_time as of @to").Rewritten,
            StringComparison.Ordinal);
        Assert.Equal(refuses, evaluator.Select($"select 1 where {lacking}").Rows.Count == 1);
    }

    [Fact]
    public void Texts_ThatDifferOnlyInLiterals_ShareTheirTimes()
    {
        static int Version(string rest) =>
            new Statement(Versioned, $"select id from bookings for system_time as of {rest}").Bound.HistoryKey;

        Assert.Equal(Version("'20260301' where room = 1"), Version("N'20250101' where room = 22"));
        Assert.NotEqual(Version("'20260301' where room = 1"), Version("'20260301' where kind = 1"));
    }

    [Fact]
    public void Names_InACaseSensitiveDatabase_MustMatchExactly()
    {
        Relational.Catalog.IndexDefinition index = Plain.Definition with { Names = StringComparer.Ordinal };
        int Found(string table) =>
            new Statement(Plain, $"select id from {table} b where {Window}", index).Bound.Windows.Length;

        Assert.Equal((1, 0), (Found("bookings"), Found("Bookings")));
    }

    [Theory]
    [InlineData("select 1", true, false)]
    [InlineData("update t set a = 1", false, false)]
    [InlineData("select * from openquery(s, 'x')", false, false)]
    [InlineData("use other", false, true)]
    [InlineData("execute as user = 'u'", false, true)]
    public void Parse_TellsReadsFromWritesAndChangesOfSession(string sql, bool pure, bool alters) =>
        Assert.Equal((pure, alters), (StatementParser.Parse(sql).IsPure, StatementParser.Parse(sql).AltersSession));

    [Theory]
    [InlineData("select 1 where ", "(", "1 = 1", ")")]
    [InlineData("select 1 where ", "not ", "1 = 1", "")]
    [InlineData("select ", "-+", "1", "")]
    [InlineData("select ", "case when 1=1 then ", "1", " end")]
    [InlineData("select ", "1+", "1", "")]
    [InlineData("select 1 where ", "1=1 and ", "1=1", "")]
    [InlineData("select 1 from ", "t cross join ", "t", "")]
    [InlineData("select 1 from ", "t outer apply ", "t", "")]
    [InlineData("select ", "(select ", "1", ")")]
    [InlineData("select ", "abs(1+1+1+1+1+1+", "1", ")")]
    [InlineData("select 1 from ", "t join ", "t", " on 1=1")]
    [InlineData("select 1 ", "if 1=1 ", "select 1", "")]
    [InlineData("select a", ".b()", "", "")]
    [InlineData("select a.b()", ".b", "", "")]
    [InlineData("select a", " at time zone b", "", "")]
    public void Parse_OfDeepText_NeitherThrowsNorOverflowsASmallStack(
        string head, string open, string middle, string close)
    {
        string Nested(int depth) => head
            + string.Concat(Enumerable.Repeat(open, depth))
            + middle
            + string.Concat(Enumerable.Repeat(close, depth));

        int[] depths = [60, 199, 399, 30_000 / (open + close).Length];
        List<string?> obstacles = [];
        Thread thread = new(
            () => obstacles.AddRange(depths.Select(depth => StatementParser.Parse(Nested(depth)).UnsupportedReason)),
            maxStackSize: 512 << 10);
        thread.Start();
        thread.Join();

        Assert.NotNull(obstacles[^1]);
    }

    [Fact]
    public void Parse_OfALongChain_KeepsItsColumnsInAShallowTree()
    {
        string sql = "select first" + string.Concat(Enumerable.Repeat(" + 1", 399));
        Node sum = StatementParser.Parse(sql).Blocks[0].Outputs[0].Value;
        Assert.Equal(ExpressionReader.MaxDepth + 2, sum.Depth);
        Assert.True(sum.Any(node => node.Is(NodeKind.Column, "first")));
    }
}
