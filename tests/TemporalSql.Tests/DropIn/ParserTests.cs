using CsCheck;
using TemporalSql.Postgres;
using TemporalSql.Postgres.Parsing;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Tests.DropIn;

public sealed class ParserTests
{
    private static readonly string[] Pieces =
    [
        .. "select from where and or not ( ) ( ) [ ] , . ; :: @ @p $1 $ : ' \" /* */ -- \n".Split(' '),
        .. "* < <= = && @> - 1 1e 1.2.3 t s e as on join left using with union case when end".Split(' '),
        .. "between in is null order by limit over filter at time zone collate array cast interval".Split(' '),
        .. "overlaps update set insert into delete for \\ \0 \uD800 é".Split(' '),
    ];

    [Fact]
    public void Parse_NeverThrowsOnTokenSoup() =>
        new Seeded().Check(
            Gen.Select(Gen.OneOf(Pieces).Array[0, 40], Gen.OneOf(" ", "")),
            30_000,
            soup => AssertSound("select " + string.Join(soup.Item2, soup.Item1)));

    [Fact]
    public void Parse_NeverThrowsOnDamagedStatements()
    {
        Seeded random = new();
        Statements statements = new(Timeline.Of("timestamptz"), random);
        for (int i = 0; i < 20_000; i++)
        {
            string sql = statements.Next().Sql;
            Assert.Null(StatementParser.Parse(sql).UnsupportedReason);

            int at = random.Next(Gen.Int[0, sql.Length]);
            string piece = random.Next(Gen.OneOf(Pieces));
            int resumesAt = Math.Min(sql.Length, at + random.Next(Gen.Int[0, 6]));
            AssertSound(sql[..at] + piece + sql[resumesAt..]);
            AssertSound(sql[..at]);
        }
    }

    [Theory]
    [InlineData("select ", "(", "1", ")")]
    [InlineData("select ", "not ", "true", "")]
    [InlineData("select ", "- ", "1", "")]
    [InlineData("select 1", "+1", "", "")]
    [InlineData("select 1", "::int", "", "")]
    [InlineData("select ", "f(", "1", ")")]
    [InlineData("select ", "case when ", "1", " then 1 end")]
    [InlineData("select ", "array[", "1", "]")]
    [InlineData("select * from ", "(", "t", ")")]
    [InlineData("", "select (", "select 1", ")")]
    [InlineData("", "with a as (", "select 1", ") select 1")]
    public void Parse_GivesUpOnDeepNesting(string head, string open, string core, string close)
    {
        string sql =
            head + string.Concat(Enumerable.Repeat(open, 1200)) + core + string.Concat(Enumerable.Repeat(close, 1200));
        Assert.Contains("64 levels", StatementParser.Parse(sql).UnsupportedReason);
    }

    [Fact]
    public void Parse_GivesUpOnLongText() =>
        Assert.Contains(
            "32768 characters",
            StatementParser.Parse("select 1" + new string(' ', ParsedStatement.MaxLength)).UnsupportedReason);

    [Theory]
    [InlineData("select count(*), lower(name) from t where s < now()", true)]
    [InlineData("select nextval('s')", false)]
    [InlineData("select public.lower(name) from t", false)]
    [InlineData("select * from mine()", false)]
    [InlineData("select * into u from t", false)]
    [InlineData("with gone as (delete from t returning id) select * from gone", false)]
    [InlineData("select 1; delete from t", false)]
    [InlineData("select 1; select 2;", true)]
    [InlineData("select * from (select from t for update) x", false)]
    public void Parse_CallsPureOnlyWhatCannotWrite(string sql, bool pure) =>
        Assert.Equal(pure, StatementParser.Parse(sql).IsPure);

    [Fact]
    public void StatementCache_IsBoundedAndKeepsWhatIsUsed()
    {
        StatementCache cache = new(new PostgresStatements(new Postgres.Driver.InternalStatementExecutor(false), ""));
        KnownStatement hot = cache.Get("select 0");
        for (int i = 1; i < 20_000; i++)
        {
            cache.Get($"select {i}");
            Assert.Same(hot, cache.Get("select 0"));
        }

        Assert.InRange(cache.Count, 1000, StatementCache.MaxStatementCount);
    }

    [Fact]
    public void LruCache_KeepsOnlyRecentValues()
    {
        LruCache<int, object> map = new(capacity: 100);
        WeakReference first = KeepOne(map, 0);
        for (int key = 1; key < 100_000; key++)
        {
            KeepOne(map, key);
        }

        GC.Collect();
        Assert.False(first.IsAlive);
        Assert.InRange(map.Count, 100, 200);

        static WeakReference KeepOne(LruCache<int, object> map, int key) => new(map.GetOrAdd(key, _ => new object()));
    }

    private static void AssertSound(string sql)
    {
        ParsedStatement statement = StatementParser.Parse(sql);
        Assert.True(
            statement.UnsupportedReason is null
                ? statement.Blocks.Count > 0
                : statement is { Blocks: [], IsPure: false },
            sql);
        Assert.All(
            statement.Blocks.Select(block => block.Where).OfType<Node>(), where => Assert.NotEmpty(sql[where.Span]));
    }
}
