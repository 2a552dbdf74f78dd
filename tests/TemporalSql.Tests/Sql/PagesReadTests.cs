using Dapper;

namespace TemporalSql.Tests.Sql;

/// <summary>That probes are narrow, shown by pages read and never by time.</summary>
public sealed class PagesReadTests(Server server) : DatabaseTest(server)
{
    private const int Rows = 100_000;

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public async Task At_ReadsAlikeAtAnyAge(string layout)
    {
        await CreateAsync("i % 50", Minute("i"), Minute("i + 1 + i % 40"), $"layout => '{layout}'");
        await Sql.ExecuteAsync("create index on t (s, e); create index on t (e)");

        int[] pages = [await PagesAtAsync(0.01), await PagesAtAsync(0.5), await PagesAtAsync(0.99)];
        Assert.InRange(pages.Max(), 1, Math.Min(120, 1.5 * pages.Min()));
    }

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public async Task At_LooksSmallToThePlannerDespiteTheStatistics(string layout)
    {
        await Sql.ExecuteAsync($"""
            create table t (id int primary key, s int, e int);
            insert into t select i, i, case when i % 5 > 0 then i + i % 900 end from generate_series(1, {Rows}) i;
            create index on t (e);
            select temporalsql.create_index('t', 's', 'e', layout => '{layout}');
            """);
        string[] plan = [.. await Sql.QueryAsync<string>("explain select * from t_time_at(50000)")];
        Assert.DoesNotContain(plan, line => line.Contains("t_e_idx", StringComparison.Ordinal));
        Assert.Matches(@"rows=\d{1,2} ", plan[0]);
    }

    [Theory]
    [InlineData("t_time_fetch_at(5)")]
    [InlineData("t_time_fetch(5, 6)")]
    public async Task Fetch_IsPlannedOnce_UntilTheTableIsRenamed(string call)
    {
        // Planning any query on the table works out the constant in its constraint.
        await Sql.ExecuteAsync("""
            create sequence plans;
            create function note() returns int language sql as $$ select nextval('plans')::int * 0 $$;
            create function zero() returns int language plpgsql immutable as $$ begin return note(); end $$;
            create table t as select i as id, i as s, i + 3 as e from generate_series(1, 100) i;
            select temporalsql.create_index('t', 's', 'e');
            alter table t add check (id > zero());
            set constraint_exclusion = on;
            """);

        async Task<long> PlansAsync()
        {
            await Sql.ExecuteAsync($"select from {call}; select setval('plans', 1)");
            Assert.Equal([3, 4, 5], await Sql.QueryAsync<int>($"select id from {call} order by id"));
            return await Sql.QuerySingleAsync<long>("select last_value - 1 from plans");
        }

        Assert.Equal(0, await PlansAsync());
        await Sql.ExecuteAsync("alter table t rename to u");
        Assert.NotEqual(0, await PlansAsync());
    }

    [Theory]
    [InlineData("tide", "null")]
    [InlineData("tide", "'infinity'")]
    [InlineData("tide", "'9999-12-31'")]
    [InlineData("tide", "'2030-01-01'")]
    [InlineData("ritree", "null")]
    [InlineData("ritree", "'9999-12-31'")]
    public async Task At_SkipsOpenRowsThatStartLater(string layout, string openEnd)
    {
        await CreateAsync("0", Minute("i"),
            $"case when i > 1000 and i % 3 = 0 then {openEnd} else {Minute("i + 5")} end", $"layout => '{layout}'");
        Assert.InRange(await PagesAtAsync(0.005), 1, 100);
    }

    [Theory]
    [InlineData("tide", "null")]
    [InlineData("tide", "'0001-01-01'")]
    [InlineData("ritree", "'-infinity'")]
    public async Task At_SkipsRowsWithOpenStartsThatEndEarlier(string layout, string openStart)
    {
        await CreateAsync("0", $"case when i < 99000 and i % 3 = 0 then {openStart} else {Minute("i")} end",
            Minute("i + 5"), $"layout => '{layout}'");
        Assert.InRange(await PagesAtAsync(0.995), 1, 100);
    }

    [Theory]
    [InlineData("tide", "i % 1000", "7", false)]
    [InlineData("tide", "i % 1000", "7", true)]
    [InlineData("tide", "'room ' || i % 1000", "'room 7'", false)]
    [InlineData("ritree", "i % 1000", "7", false)]
    [InlineData("ritree", "'room ' || i % 1000", "'room 7'", true)]
    public async Task Overlapping_ProbesOneRoomOrAll(string layout, string room, string wanted, bool open)
    {
        // With fewer closed rows, PostgreSQL 18 expects one row of either B-tree, and may take the one for all rooms.
        int perMinute = open ? 4 : 1;
        string start = Minute($"i / {perMinute}"), end = Minute($"i / {perMinute} + 30");
        await CreateAsync(room, start, open ? $"case when i / {perMinute} <= 50000 then {end} end" : end,
            $"layout => '{layout}', partition_by => array['room']", perMinute * Rows);

        // Half the table overlaps this window, on 300 leaf pages or more.
        Assert.InRange(await PagesAsync(
            $"select id from t_time_overlapping({Minute("40000")}, {Minute("90000")}) where room = {wanted}"), 1, 100);
        Assert.InRange(await PagesAtAsync(0.25), 1, 120);
    }

    [Fact]
    public async Task At_IsNarrowOnATableThatWasEmptyWhenIndexed()
    {
        await Sql.ExecuteAsync($"""
            create table t (id int primary key, s timestamptz, e timestamptz);
            select temporalsql.create_index('t', 's', 'e');
            insert into t select i, {Minute("i")}, {Minute("i + 1 + i % 40")} from generate_series(1, {Rows}) i;
            """);
        Assert.InRange(await PagesAtAsync(0.5), 1, 80);
    }

    [Theory]
    [InlineData("tide", "met_by starts started_by finishes equals overlapped_by during")]
    [InlineData("ritree", "meets met_by starts started_by finishes finished_by equals overlaps overlapped_by during")]
    public async Task Related_ReadsLittleOfWhatOverlaps(string layout, string relations)
    {
        await CreateAsync("0", Minute("i"), Minute("i + 1 + i::bigint * 7919 % 60000"), $"layout => '{layout}'");
        string window = $"{Minute("70000")}, {Minute("70020")}";
        int overlapping = await PagesAsync($"select id from t_time_overlapping({window})");
        foreach (string relation in relations.Split(' '))
        {
            Assert.InRange(await PagesAsync($"select id from t_time_related('{relation}', {window})"), 1,
                overlapping / 3);
        }
    }

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public async Task PreparedStatement_SettlesOnItsGenericPlan(string layout)
    {
        await CreateAsync("0", Minute("i"), Minute("i + 30"), $"layout => '{layout}'");
        await Sql.ExecuteAsync("prepare q (timestamptz) as select * from t_time_at($1)");
        for (int i = 0; i < 10; i++)
        {
            await Sql.ExecuteAsync($"execute q ({Minute($"{i}")})");
        }

        Assert.Equal(5,
            await Sql.QuerySingleAsync<long>("select generic_plans from pg_prepared_statements where name = 'q'"));
    }

    private static string Minute(string number) =>
        $"timestamptz '2024-01-01 00:00Z' + ({number}) * interval '1 minute'";

    private Task<int> PagesAtAsync(double share) =>
        PagesAsync($"select * from t_time_at({Minute($"{(int)(share * Rows)}")})");

    private async Task CreateAsync(string room, string start, string end, string options, int rows = Rows)
    {
        await Sql.ExecuteAsync($"""
            create table t as select i as id, {room} as room, {start} as s, {end} as e, 'note' as note
            from generate_series(1, {rows}) i;
            alter table t add primary key (id);
            select temporalsql.create_index('t', 's', 'e', {options});
            """);
        await Sql.ExecuteAsync("vacuum analyze t");
    }
}
