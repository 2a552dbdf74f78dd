using Dapper;
using TemporalSql.Relational;

namespace TemporalSql.Tests.DropIn;

public sealed class RecognitionTests(Server server) : DropInTest(server)
{
    private static readonly string[] Recognised =
    [
        "select * from b where s < @to and e > @from",
        "SELECT id FROM b WHERE @from<=e AND(@to>=s);",
        "select id from b where s<:to and e>:from -- the end",
        "select id from b where @t between s and e",
        "select id from b where s <= @t and (e is null or e > @t)",
        "select id from b where (s <= @t or s is null) and coalesce(e, 'infinity') > @t",
        "select id from b where s <= @t and coalesce(e, now()) > @t",
        "select id from b where (s, e) overlaps (@from, @to)",
        "select id from b where (@to, @from) overlaps (s, coalesce(e, 'infinity'))",
        "select id from b where (s, e) overlaps (@from, interval '2 hours')",
        "select id from b where tstzrange(s, e) && tstzrange(@from, @to)",
        "select id from b where tstzrange(@from, null, '[]') && tstzrange(s, e, '(]')",
        "select id from b where tstzrange(s, e) && '[2024-03-05Z,2024-03-06Z)'",
        "select id from b where tstzrange(s, e) @> @t",
        "select id from b where tstzrange(s, e) @> 'empty'::tstzrange",
        "select id from b where @t <@ pg_catalog.tstzrange(s, e)",
        "select id from b where s < '2024-03-05 12:00+01' and e > timestamp with time zone '2024-03-05 09:00Z'",
        "select id from b where s < cast('2024-03-06' as date) and e > '2024-03-05'::timestamp",
        "select id from b where s <= now() and (e is null or e > current_timestamp - interval '1' day)",
        "select id from b where s < date_trunc('day', @to) + interval '1 day' and e > @from at time zone 'UTC'",
        "select \"B b\".id from {schema}.\"b\" as \"B b\" /* where /* nested */ or */ "
            + "where \"B b\".s < @to and \"B b\".\"e\" > @from",
        "select {schema}.b.id from {schema}.b where {schema}.b.s < @to and b.e > @from",
        "select id from b where room = @room and guest like 'g%' and s < @to and e > @from and id <> 3",
        "select w.id, p.name from b w join rooms p on p.room = w.room where w.s < @to and w.e > @from",
        "select r.name, b.id from rooms r left join b on b.room = r.room and s < @to and e > @from",
        "select r.name, b.id from b left join rooms r using (room) where s < @to and e > @from",
        "select x.id, y.id from b x, b y where x.s < @to and x.e > @from and @t between y.s and y.e "
            + "and x.room = y.room",
        "select room, count(*) filter (where id > 3), string_agg(guest, ',' order by id) from b "
            + "where s < @to and e > @from group by 1 having count(*) > 0",
        "select id, guest from b where s < @to and e > @from group by id",
        "select id, xmin, ctid::text, tableoid from b where s < @to and e > @from",
        "select id, rank() over (partition by room order by s rows unbounded preceding) from b "
            + "where s < @to and e > @from order by e desc, id offset 1 limit 4",
        "select name from rooms r where not exists (select from b where b.room = r.room and s < @to and e > @from)",
        "select name, (select count(*) from b where b.room = r.room and @t between s and e) from rooms r",
        "with busy as (select room from b where s < @to and e > @from) select name from rooms "
            + "where room in (select room from busy)",
        "select id from b where s <= @t and e > @t union all (select id from b where s < @to and e > @from) order by 1",
        "select * from (select id from b where s < @to and e > @from) x",

        // What a condition implies.
        "select id from b where not (e <= @from or s >= @to)",
        "select id from b where s between @from and @to or e between @from and @to or (s <= @from and e >= @to)",
        "select id from b where @t between s and e or (s <= @t and e is null)",
        "select id from b where (@to is null or s < @to) and (@from is null or e > @from)",
        "select id from b where case when e <= @from then false else true end and s < @to",
        "select id from b where s::date <= '2024-03-05' and cast(e at time zone 'UTC' as date) >= @from::date",
        "select id from b where date_trunc('day', s, 'UTC') <= @to "
            + "and date_trunc('day', e) >= date_trunc('day', @from)",
        "select id from b where s - interval '15 min' < @to and e + cast(@room::text || ' days' as interval) > @from",
        "select id from b where greatest(s, @from) < least(e, @to)",
        "select id from b where s >= @from and e <= @to",
        "select id from b where s = @from",
        "select id from b where e is null",
        "select id from b where (s, coalesce(e, @t)) overlaps (@from, @to)",
        "select id from b where s <= (select max(s) from b where id = @id) and e > @from",
        "select id from b where s < @from + make_interval(hours => @room) and e > @from",

        // Where the table is read.
        "select x.id, y.id from b x join b y on y.s < x.e and y.e > x.s where x.id = @id",
        "select d, count(id) from generate_series(@from, @to, interval '1 hour') d left join b on s <= d and e > d "
            + "group by d",
        "select name, id from rooms r left join b on b.room = r.room "
            + "where (s is null or s < @to) and (e is null or e > @from)",
        "with x as (select * from b where room > 0) select id from x where s < @to and e > @from",
        "select n from (select id, e, s from b) x (n, u, f) where f < @to and u > @from",
        "select id from b x (id, room, guest, f, u) where f < @to and u > @from",
        "select id from only b where s < @to and e > @from",
        "select id from b where s < @to and e > @from for update of b skip locked",
        "select id from b where s < @to and e > @from; select 2",
        "update b set guest = guest where s < @to and e > @from returning id",
        "update rooms set name = name || left((select min(guest) from b where @t between s and e), 0) returning room",
    ];

    private static readonly (string Sql, ReasonCode Code)[] LeftAlone =
    [
        ("select id from b where s < @to or e > @from", ReasonCode.NoWindow),
        ("select id from b where s < @to and e > @from or id = 1", ReasonCode.NoWindow),
        ("select id from b where not (s < @to and e > @from)", ReasonCode.NoWindow),
        ("select id from b where @t not between s and e", ReasonCode.NoWindow),
        ("select id from b where @t between symmetric e and s", ReasonCode.NoWindow),
        ("select id from b where s < clock_timestamp() and e > clock_timestamp()", ReasonCode.UnstableFunction),
        ("select id from b where s < @to + random() * interval '0'", ReasonCode.UnstableFunction),
        ("select id from b where s < (select @to from rooms limit 1)", ReasonCode.NoWindow),
        ("select id from b where e - s > interval '1 hour'", ReasonCode.NoWindow),
        ("select id from b where coalesce(e, @t) < @to", ReasonCode.NoWindow),
        ("select x.id from b x, b y where x.s < y.e and x.id = y.id + 1", ReasonCode.NoWindow),
        ("select name, id from b left join rooms r on b.room = r.room and s < @to and e > @from", ReasonCode.NoWindow),
        ("select name, id from b full join rooms r on b.room = r.room and s < @to and e > @from", ReasonCode.NoWindow),
        ("select id from b natural join rooms where s < @to and e > @from", ReasonCode.IndexUnavailable),
        ("with b as (select 1 as id, @from as s, @to as e) select id from b where s < @to and e > @from",
            ReasonCode.NoIndex),
        ("select id from b tablesample system (100) where s < @to and e > @from", ReasonCode.UnsupportedSyntax),
        ("select id from b where s < @to and e > @from; show timezone", ReasonCode.UnsupportedSyntax),
        ("select id /* temporalsql:off */ from b where s < @to and e > @from", ReasonCode.OptedOut),
        ("select id from b where guest <> E'\\' where' and s < @to and e > @from", ReasonCode.UnsupportedSyntax),
        ("select id from b where guest <> $$x$$ and s < @to and e > @from", ReasonCode.UnsupportedSyntax),
        ("select id from b", ReasonCode.NoWindow),
        ("select name from rooms where room = 1", ReasonCode.NoIndex),
    ];

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public async Task Statements_AreNarrowedAndGiveTheSameRows(string layout)
    {
        await Sql.ExecuteAsync(
            $"select temporalsql.drop_index('b_time'), temporalsql.create_index('b', 's', 'e', layout => '{layout}', "
                + "partition_by => array['room'])");
        TemporalConnection db = await OpenAsync();
        foreach (string sql in Recognised)
        {
            await AssertSameAsync(db, StatementRoute.Index, sql.Replace("{schema}", Schema));
        }

        await AssertSameAsync(
            db,
            StatementRoute.Index,
            "select id from b where s < $2 and e > $1",
            [new() { Value = From }, new() { Value = From.AddHours(1) }]);
        await AssertSameAsync(
            db,
            StatementRoute.Index,
            "select id from b where tstzrange(s, e) @> @r",
            [new("r", new NpgsqlTypes.NpgsqlRange<DateTime>(From, From.AddMinutes(5)))]);
    }

    [Fact]
    public async Task Statements_ThatAreNotCertainAreLeftAloneWithAReason()
    {
        TemporalConnection db = await OpenAsync();
        foreach ((string sql, ReasonCode code) in LeftAlone)
        {
            await AssertSameAsync(db, StatementRoute.AsWritten, sql);
            StatementPlan plan = await db.ExplainAsync(sql, new { from = From, to = From, t = From });
            Assert.True(plan.Route == StatementRoute.AsWritten && plan.Code == code, $"{sql}: {plan.Code}: {plan}");
        }
    }

    [Fact]
    public async Task ReversedRows_MeanWhatTheyMeanToTheOriginal()
    {
        await Sql.ExecuteAsync("insert into b values (1000, 1, '', '2024-03-09Z', '2024-03-02Z')");
        TemporalConnection db = await OpenAsync();
        await AssertSameAsync(
            db, StatementRoute.Index, "select id from b where (s, e) overlaps (@from, @to) and id >= 1000");
        string[] outcome = await Outcome.OfAsync(db, "select id from b where tstzrange(s, e) @> @t", Window);
        Assert.StartsWith("error 22000", Assert.Single(outcome));
    }

    [Theory]
    [InlineData("2024-03-10 07:20Z")]
    [InlineData("2024-11-03 05:45Z")]
    [InlineData("2024-11-03 06:15Z")]
    public async Task LocalColumns_ComparedWithInstants_SurviveAClockChange(string instant)
    {
        await Sql.ExecuteAsync($"""
            create table local as select s, s + interval '20 minutes' as e
            from generate_series('{instant}'::timestamp - interval '9 hours', '{instant}', '5 minutes') s;
            select temporalsql.create_index('local', 's', 'e');
            set timezone = 'America/New_York';
            """);
        TemporalConnection db =
            await OpenAsync(connectionString: With(settings => settings.Timezone = "America/New_York"));
        await AssertSameAsync(
            db,
            StatementRoute.Index,
            $"select s from local where s <= timestamptz '{instant}' + interval '1 hour' "
                + $"and e > timestamptz '{instant}'");
    }

    [Fact]
    public async Task Overlaps_WithADateAndALength_IsWorkedOutInTheServersType()
    {
        // That day has 23 hours in Paris, so five hours from its midnight is six o'clock.
        await Sql.ExecuteAsync(
            "insert into b values (1000, 1, '', '2024-03-31 05:30+02', '2024-03-31 09:00+02'); "
                + "set timezone = 'Europe/Paris'");
        TemporalConnection db = await OpenAsync(connectionString: With(settings => settings.Timezone = "Europe/Paris"));
        await AssertSameAsync(
            db,
            StatementRoute.Index,
            "select id from b where (s, e) overlaps (date '2024-03-31', interval '5 hours') and id = 1000");
    }

    [Theory]
    [InlineData("@text = '' or (s <= @text::timestamptz and e > @text::timestamptz)")]
    [InlineData("(@text <> '' and s <= @text::timestamptz and e > @text::timestamptz) or (s < @to and e > @from)")]
    public async Task OptionalValue_IsNotWorkedOutWhereTheStatementGuardsIt(string condition) => await AssertSameAsync(
        await OpenAsync(),
        StatementRoute.Index,
        $"update b set guest = guest where {condition} returning id",
        [.. Window, new("text", "")]);

    [Fact]
    public async Task ManyAlternatives_GiveATextInProportion()
    {
        TemporalConnection db = await OpenAsync();
        static string Alternatives(int count) => "select id from b where " + string.Join(
            " or ", Enumerable.Range(100, count).Select(minute => $"@t + interval '{minute} min' between s and e"));
        async Task<int> LengthAsync(int count) =>
            (await db.ExplainAsync(Alternatives(count), new { t = From })).RewrittenSql!.Length;

        await AssertSameAsync(db, StatementRoute.Index, Alternatives(400));
        Assert.InRange(await LengthAsync(400), await LengthAsync(100), 4 * await LengthAsync(100));
    }
}
