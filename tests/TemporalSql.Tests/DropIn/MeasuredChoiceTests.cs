using System.Data.Common;
using Dapper;
using TemporalSql.Relational;

namespace TemporalSql.Tests.DropIn;

/// <summary>
/// Routes chosen as in production. A costly function on each scanned row makes the margins too wide for noise.
/// </summary>
public sealed class MeasuredChoiceTests(Server server) : DropInTest(server)
{
    private static readonly object Narrow = new { from = From, to = From.AddHours(1) };

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync("""
            create table big as
            select i as id, s, s + interval '9 minutes' as e
            from generate_series(1, 20000) i,
                lateral (select timestamptz '2024-02-01Z' + i * interval '5 minutes') x (s);
            select temporalsql.create_index('big', 's', 'e');
            """);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task SlowStatement_GoesAsWrittenAtFirstAndThenThroughTheIndex(bool inTransaction)
    {
        const string Slow =
            "select id from big where md5(md5(md5(id::text))) <> '' and s::date <= @to and e::date >= @from::date";
        TemporalConnection db = await OpenAsync(always: false);
        await using DbTransaction? transaction = inTransaction ? await db.BeginTransactionAsync() : null;
        int[] expected = [.. (await Sql.QueryAsync<int>(Slow, Narrow)).Order()];

        StatementPlan before = await db.ExplainAsync(Slow, Narrow);
        Assert.Equal((StatementRoute.Index, null, null), (before.Route, before.Time, before.TimeAsWritten));
        for (int run = 0; run < 20; run++)
        {
            Assert.Equal(expected, (await db.QueryAsync<int>(Slow, Narrow)).Order());
        }

        Assert.Equal(StatementRoute.AsWritten, Routes.Taken.First().Route);
        Assert.Contains(Routes.Taken, taken => taken.Route == StatementRoute.Index);
        StatementPlan after = await db.ExplainAsync(Slow, Narrow);
        Assert.NotNull(after.Time);
        Assert.NotNull(after.TimeAsWritten);
        Assert.NotEqual(TimeSpan.Zero, after.TimeSaved);
        Assert.Equal("on off 0", await db.QuerySingleAsync<string>(
            "select concat_ws(' ', current_setting('jit'), current_setting('transaction_read_only'), "
                + "current_setting('statement_timeout'))"));

        // A wide window of the same text is another case, with no times yet and nothing to gain.
        StatementPlan wide = await db.ExplainAsync(Slow, new { from = From.AddDays(-20), to = From.AddDays(20) });
        Assert.Equal((StatementRoute.AsWritten, null), (wide.Route, wide.TimeAsWritten));
        Assert.Contains("much of the table", wide.Reason);
    }

    [Fact]
    public async Task TextsThatDifferInLiterals_ShareTheirTimes()
    {
        static string At(int minute) =>
            $"select id from big where s <= '2024-03-05 10:{minute}Z' and e > '2024-03-05 10:{minute}Z'";
        TemporalConnection db = await OpenAsync(always: false);
        await db.QueryAsync(At(10));
        Assert.NotNull((await db.ExplainAsync(At(11))).TimeAsWritten);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Execute_WithAPolicyOnAJoinedTable_KeepsTheSessionSettings(bool inTransaction)
    {
        await Sql.ExecuteAsync("""
            create sequence changed_settings;
            create function check_settings() returns boolean language plpgsql as $$
            begin
                perform pg_sleep(0.002);
                if current_setting('jit') = 'off' then perform nextval('changed_settings'); end if;
                return true;
            end $$;
            alter table rooms enable row level security, force row level security;
            create policy checked on rooms using (check_settings());
            """);
        const string Joined = $"select count(*) from rooms r, big where r.room = 1 and {Overlap}";
        TemporalConnection db = await OpenAsync(always: false);
        await using DbTransaction? transaction = inTransaction ? await db.BeginTransactionAsync() : null;

        for (int run = 0; run < 10; run++)
        {
            Assert.Equal(13, await db.ExecuteScalarAsync<long>(Joined, Narrow));
        }

        Assert.Contains(Routes.Taken, taken => taken.Route == StatementRoute.Index);
        Assert.False(await Sql.QuerySingleAsync<bool>("select is_called from changed_settings"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Execute_WhenATrialRunTimesOut_AnswersAsWritten(bool inTransaction)
    {
        // Every rewritten text has a guard with a cast to regclass, and the statement as written has none.
        await Sql.ExecuteAsync("""
            create function stall_if_rewritten(room int) returns boolean language plpgsql stable as $$
            begin
                perform pg_sleep(case when current_query() like '%regclass%' then 60 else 0.002 end);
                return true;
            end $$
            """);
        const string Joined =
            $"select count(*) from rooms r, big where r.room = 1 and stall_if_rewritten(r.room) and {Overlap}";
        TemporalConnection db = await OpenAsync(options => options.PrepareStatements = false, always: false);
        Assert.Equal(StatementRoute.Index, (await db.ExplainAsync(Joined, Narrow)).Route);

        await using DbTransaction? transaction = inTransaction ? await db.BeginTransactionAsync() : null;
        for (int run = 0; run < 10; run++)
        {
            Assert.Equal(13, await db.ExecuteScalarAsync<long>(Joined, Narrow));
        }

        Assert.Equal(Enumerable.Repeat(StatementRoute.AsWritten, 10), Routes.Taken.Select(taken => taken.Route));
        Assert.Equal(ReasonCode.FastestAsWritten, (await db.ExplainAsync(Joined, Narrow)).Code);
    }

    [Fact]
    public async Task TwoIndexes_OfferOnlyTheMoreSelective()
    {
        await Sql.ExecuteAsync("""
            alter table big add known_from timestamptz, add known_to timestamptz;
            update big set known_from = s, known_to = case when id % 2 = 0 then e end;
            select temporalsql.create_index('big', 'known_from', 'known_to', name => 'a_known');
            """);
        const string Both =
            $"select id from big where {Overlap} and known_from <= @to and (known_to is null or known_to > @to)";
        TemporalConnection db = await OpenAsync();

        await AssertSameAsync(db, StatementRoute.Index, Both);
        Assert.All(Routes.Taken, taken => Assert.Contains("by big_time", taken.Reason));
        Assert.DoesNotContain("a_known", (await db.ExplainAsync(Both, Narrow)).ToString());
    }

    [Fact]
    public async Task RewrittenText_ReadsAFewPagesWhereTheOriginalReadsAll()
    {
        TemporalConnection db = await OpenAsync();
        const string At = "timestamptz '2024-03-05 10:00Z'";
        foreach (string sql in new[]
        {
            $"select * from big where s <= {At} and e > {At}",
            $"select * from big where s::date = ({At})::date",
            $"with x as (select * from big) select * from x, rooms where room = 1 and {At} between s and e",
            $"select * from (values ({At})) w (t) left join big on s <= t and e > t",
        })
        {
            Assert.InRange(await PagesAsync((await db.ExplainAsync(sql)).RewrittenSql!), 1, await PagesAsync(sql) / 4);
        }
    }
}
