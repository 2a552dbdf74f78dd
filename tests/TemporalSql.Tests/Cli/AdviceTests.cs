using System.Text.Json.Nodes;
using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;
using TemporalSql.Tests.Docs;

namespace TemporalSql.Tests.Cli;

/// <summary>What advise concludes from the rows. The commands and conditions that it prints are run.</summary>
public sealed class AdviceTests(Server server) : ToolTest(server)
{
    private const string Calls = """
        create table calls as
        select i as id, s as starts_at, s + interval '5 minutes' as ends_at
        from generate_series(1, 30000) i, lateral (select timestamptz '2026-01-01Z' + i * interval '1 minute') t (s);
        """;

    [Fact]
    public async Task Bounds_FollowTheEvidence()
    {
        await InstallAsync("""
            create view n as select i, date '2020-01-01' + i * 7 % 400 as d from generate_series(0, 999) i;
            create table loans as select d as loan_date, d + i % 3 / 2 as return_date from n;
            create table leave as select d as start_date, d + i % 37 as end_date from n;
            create table stays as select d as check_in, d + sign(i % 200)::int * (1 + i % 3) as check_out from n;
            create table prices as select i % 50 as sku, s as valid_from, s + 9 as valid_to
                from n, lateral (select date '2020-01-01' + i / 50 * 10 + i % 50) t (s);
            create table versions as select i % 50 as item_id, s as valid_from, s + i / 50 % 2 * 10 as valid_to
                from n, lateral (select date '2020-01-01' + i / 100 * 10) t (s);
            create table bills as select s::date as period_start, (s + interval '1 month -1 day')::date as period_end
                from n, date_trunc('month', d) s;
            create table offers as select d::timestamp as starts_at, d + interval '71:59:59' as ends_at from n;
            create table networks as select i * 512::bigint as ip_from, i * 512::bigint + 255 as ip_to from n;
            create table tiers as select (i * 7 + 1)::smallint as min_qty, (i * 7 + 7)::smallint as max_qty from n;
            create table blocks as select a + i * 3 as first_ip, a + i * 3 + 2 as last_ip
                from n, unnest('{10.0.0.0, 2001:db8::ffff:ff00}'::inet[]) a;
            create table weather as select i % 11 as min_temp, i % 11 + 1 + i % 7 as max_temp from n;
            create table mail as select i % 11 as from_user, i % 13 as to_user from n;
            """);
        Dictionary<string, JsonNode> found = await FindingsAsync();
        Assert.Equal(
            "bills [], blocks [], leave [], loans [], networks [], offers [], prices [], "
                + "stays [), tiers [], versions [)",
            string.Join(", ", found.Select(one => $"{one.Key} {one.Value["bounds"]!["suggested"]}").Order()));
        (await RunAsync("advise", "loans")).Ends(0, "Bounds []: 66.7% of the rows end where they start");

        await BuildAsync(found["loans"], found["blocks"], found["tiers"]);
        Assert.Equal(
            await CountAsync("loans where '2020-03-01' between loan_date and return_date"),
            await CountAsync("loans_time_at('2020-03-01')"));
        Assert.Equal(1, await CountAsync("blocks_time_at('10.0.0.2')"));

        (await RunAsync("index", "leave", "start_date", "end_date")).Ends(0);
        (await RunAsync("advise", "leave")).Ends(0, "Warning: its index has bounds [)");
    }

    [Fact]
    public async Task OpenRows_AreDoubtedWhenOldUnlessTheyEndAHistory()
    {
        await Sql.ExecuteAsync("""
            create view n as select i, date '2000-01-01' + i as d from generate_series(0, 999) i;
            create table events as
                select i % 9 as region_id, d as "Start", case when i % 4 = 0 then d + 3 + i % 7 end as "End" from n;
            create table spans as select daterange("Start", "End") as during from events;
            create table stays as select d as check_in, case when i < 995 then d + 5 end as check_out from n;
            create table history as
                select i / 4 as item, d as valid_from, case when i % 4 < 3 then d + 1 end as valid_to from n;
            create table homes as select i / 2 % 5 as land, i / 10 as person, d + i * 3 as from_date,
                case when i % 2 = 0 then d + i * 3 + 2 end as to_date from n;
            create unique index on homes (land, person, from_date);
            """);
        Dictionary<string, JsonNode> found = await FindingsAsync();
        Assert.Equal(
            ["events", "spans"], found.Keys.Where(table => found[table]["openRows"]!["condition"] is not null).Order());
        foreach (string table in (string[])["events", "spans"])
        {
            // The newest row is day 999 and the longest lasts 9 days, so the 15 open rows from day 981 on may be real.
            string condition = (string)found[table]["openRows"]!["condition"]!;
            Assert.Equal(250 + 15, await CountAsync($"{table} where {condition}"));
            (await RunAsync("advise", table))
                .Ends(0, "is read as \"still going on\"", "Warning: 735 of them", condition);
        }

        (await RunAsync("advise", "history")).Ends(0, "each the latest row of their item");
        (await RunAsync("advise", "homes")).Ends(0, "each the latest row of their land and person");
    }

    [Fact]
    public async Task Gain_SaysWhenNotToIndex()
    {
        await Sql.ExecuteAsync(Calls + """
            create table small as table calls limit 900;
            create table lifelong as select starts_at, ends_at + interval '1 year' as ends_at from calls;
            create table ranged as select tstzrange(starts_at, ends_at) as during from calls limit 15000;
            create index by_range on ranged using gist (during);
            create table guarded as table calls limit 15000;
            create index by_expression on guarded using gist (tstzrange(starts_at, ends_at));
            analyze;
            """);
        Dictionary<string, JsonNode> found = await FindingsAsync();
        Assert.Equal(["calls"], found.Keys.Where(table => (bool)found[table]["gain"]!["worthIndexing"]!));
        Assert.InRange((double)found["calls"]["gain"]!["factor"]!, 5, 20);
        string Reason(string table) => (string)found[table]["gain"]!["reason"]!;
        Assert.Contains("so small", Reason("small"));
        Assert.Contains("% of its rows", Reason("lifelong"));
        Assert.Contains("by_range", Reason("ranged"));
        Assert.Contains("by_expression already serves queries that say tstzrange(", Reason("guarded"));
    }

    [Fact]
    public async Task TimesOfDayAndLengths_GetCommandsThatWork()
    {
        await InstallAsync("""
            create table lessons (created_on date, day date, start_time time, end_time time);
            insert into lessons values (null, '2026-03-10', '09:00', '10:00');
            create table calls (created_at timestamptz, "startedAt" timestamptz, duration interval);
            insert into calls values (null, '2026-03-10 09:00Z', '1 hour');
            create table films (shown timestamp, length_mins numeric, ends_at text);
            insert into films values ('2026-03-10 09:00', 60);
            create table stays (check_in date, nights bigint);
            insert into stays values ('2026-03-09', 2);
            create materialized view takes_no_column as table stays;
            """);
        Dictionary<string, JsonNode> found = await FindingsAsync();
        Assert.EndsWith("start_time end_time --partition-by day", (string)found["lessons"]["command"]!);
        await BuildAsync([.. found.Values]);
        Assert.Equal(1, await CountAsync("""
            lessons_time_at('09:30') a, calls_time_at('2026-03-10 09:59Z') b, films_time_at('2026-03-10 09:59') c,
            stays_time_at('2026-03-10') d
            """));
        Assert.Equal(0, await CountAsync("films_time_at('2026-03-10 10:00')"));
        Assert.All((await FindingsAsync()).Values, finding => Assert.Null(finding["command"]));
    }

    [Fact]
    public async Task Workload_ListsWhatTheProviderRecognises()
    {
        await using Cluster cluster =
            await Cluster.StartAsync("fsync=off", "shared_preload_libraries=pg_stat_statements");
        await using NpgsqlConnection admin = new(cluster.ConnectionString + ";Pooling=false");
        await admin.ExecuteAsync(Calls + """
            create schema "Stats"; create extension pg_stat_statements schema "Stats";
            create view recent as select starts_at as s, ends_at as e from calls;
            create role guest login password 'not-a-secret'; grant select on calls to guest;
            """);
        string[] served =
        [
            "select id from calls where starts_at <= now() and ends_at > now() - interval '1 hour'",
            "select s from recent where s < timestamptz '2026-01-02' and e > date '2026-01-01'",
            "select id from calls where date_trunc('day', starts_at) <= '2026-01-02' and ends_at > '2026-01-02'",
        ];
        foreach (string sql in (string[])[.. served, served[0], "select id from calls where id % 7 = 8"])
        {
            await admin.ExecuteAsync(sql);
        }

        // Twice, since the first run's own queries must not be listed.
        await ToolRun.OfAsync(cluster.ConnectionString, ["advise"]);
        JsonArray listed = (await ToolRun.OfAsync(cluster.ConnectionString, ["advise", "--json"]))
            .Ends(0).Json["workload"]!["statements"]!.AsArray();
        Assert.Equal(
            served.Select(sql => sql[..35]).Order(), listed.Select(one => ((string)one!["text"]!)[..35]).Order());
        Assert.Equal(4, listed.Sum(one => (int)one!["calls"]!));
        Assert.InRange(listed.Sum(one => (double)one!["percent"]!), 0.001, 99);

        string guest = cluster.ConnectionString + ";Username=guest;Password=not-a-secret";
        (await ToolRun.OfAsync(guest, ["advise"])).Ends(0, "permission denied for schema Stats", "temporalsql index");
        await admin.ExecuteAsync("""grant usage on schema "Stats" to guest""");
        (await ToolRun.OfAsync(guest, ["advise"])).Ends(0, "shows no statement", "pg_read_all_stats");
    }

    [Fact]
    public async Task Workload_MayBeInstalledWithoutBeingLoaded()
    {
        NpgsqlConnectionStringBuilder to = new(Server.Postgres.ConnectionString) { Database = Sql.Database };
        await using NpgsqlConnection admin = new(to + ";Pooling=false");
        await admin.ExecuteAsync("create extension pg_stat_statements");
        await Sql.ExecuteAsync("create table t (during daterange)");
        (await RunAsync("advise")).Ends(0, "pg_stat_statements", "temporalsql index public.t during");
    }

    private async Task<Dictionary<string, JsonNode>> FindingsAsync()
    {
        JsonNode advice = await JsonAsync("advise");
        Assert.Empty(advice["skipped"]!.AsArray());
        return advice["findings"]!.AsArray().ToDictionary(one => ((string)one!["table"]!).Split('.')[1], one => one!);
    }

    private async Task BuildAsync(params JsonNode[] findings)
    {
        foreach (JsonNode finding in findings)
        {
            await Sql.ExecuteAsync((string?)finding["recipe"] ?? "select 1");
            (await RunAsync(ShellExample.Split((string)finding["command"]!)[1..])).Ends(0, "Built");
        }
    }

    private Task<int> CountAsync(string rows) => Sql.ExecuteScalarAsync<int>($"select count(*) from {rows}");
}
