using System.Text.Json.Nodes;
using Dapper;
using TemporalSql.Tests.Docs;

namespace TemporalSql.Tests.Cli;

/// <summary>Advice about histories, rows without bounds, partition keys and load times.</summary>
public sealed class AdviceKeyTests(Server server) : ToolTest(server)
{
    // 40 products with 30 gapless versions each, of which the last is open. Most products stopped changing long ago.
    private const string Versions = """
        create view versions as
        select p, v, s, case when v < 29 then s + 2 end as e
        from generate_series(0, 39) p, generate_series(0, 29) v,
             lateral (select date '2020-01-01' + p * 9 + v * 2) t (s);
        """;

    [Fact]
    public async Task OpenRows_InHistoryLargerThanSample_AreNotSuspect()
    {
        await Sql.ExecuteAsync("""
            create table prices as
            select p as product_id, s as valid_from, case when v < 59 then s + 1 end as valid_to
            from generate_series(0, 59) v, generate_series(1, 1000) p, lateral (select date '2020-01-01' + p + v) t (s)
            order by v
            """);
        JsonNode openRows = (await ReadFindingsAsync())["prices"]["openRows"]!;
        Assert.Null(openRows["condition"]);
        Assert.Equal("product_id", (string?)openRows["latestOf"]![0]);
    }

    [Fact]
    public async Task OpenRows_Condition_KeepsLatestRowOfEachKey()
    {
        await Sql.ExecuteAsync(Versions + """
            create table composite as
                select p % 5 as store, p / 5 as item, s as valid_from, e as valid_to from versions;
            create table gapped as select p as product_id, s as valid_from, e - 1 as valid_to from versions;
            create table lossy as select p as product_id, s as valid_from, case when v % 10 > 0 then e end as valid_to
                from versions;
            create table ranged as select product_id, daterange(valid_from, valid_to) as during from lossy;
            """);
        Dictionary<string, JsonNode> findings = await ReadFindingsAsync();
        Assert.Null(findings["composite"]["openRows"]!["condition"]);
        Assert.Null(findings["gapped"]["openRows"]!["condition"]);
        foreach (string table in (string[])["lossy", "ranged"])
        {
            // Versions 0, 10 and 20 of each product lost their end.
            JsonNode openRows = findings[table]["openRows"]!;
            Assert.Equal(120, (int)openRows["suspect"]!);
            Assert.Equal(1200 - 120, await CountRowsAsync(table, (string)openRows["condition"]!));
        }
    }

    [Fact]
    public async Task OpenRows_WithNeitherBound_AreReportedWithCondition()
    {
        await Sql.ExecuteAsync("""
            create table terms as
            select i / 3 as start, case when i % 3 = 0 then d end as valid_from,
                   case when i % 3 = 0 then d + 9 end as valid_to
            from generate_series(0, 899) i, lateral (select date '2020-01-01' + i) t (d);
            create table ranged as select start, daterange(valid_from, valid_to) as during from terms;
            create table misnamed as
            select date '2020-01-01' + start * 7919 % 900 as start, valid_from as occurred_on, valid_to as end_date
            from terms;
            """);
        Dictionary<string, JsonNode> findings = await ReadFindingsAsync();
        Assert.Equal("occurred_on", (string?)findings["misnamed"]["columns"]![0]);
        foreach ((string table, JsonNode finding) in findings)
        {
            string condition = (string)finding["openRows"]!["hasBoundCondition"]!;
            Assert.Equal(300, await CountRowsAsync(table, condition));
            ToolRun run = (await RunAsync("advise", table)).Ends(0, "in 600 rows", "match every instant", condition);
            Assert.DoesNotContain("That fits", run.Output);
        }
    }

    [Fact]
    public async Task Command_ForIndexedKeyWithChains_HasPartitionBy()
    {
        await InstallAsync(Versions + """
            create table gapless as select p as "Product", v as amount, s as valid_from, e as valid_to from versions;
            create index on gapless ("Product", amount);
            create table gapped as select md5(p::text) as van, s as starts_on, s + 1 as ends_on from versions;
            create index on gapped (van);
            create table composite as select p % 5 as store, p / 5 as item, daterange(s, e) as during from versions;
            create unique index on composite (store, item, during);
            create table unindexed as table gapless;
            create table overlapping as select p as room_id, s as starts_on, s + 7 as ends_on from versions;
            create index on overlapping (room_id);
            create table sparse as select hashint4(i) % 50 as zone_id, i as pos_from, i + 5 as pos_to
                from generate_series(1, 3000) i;
            create index on sparse (zone_id);
            create table disjoint as select i % 9 as land_id, i * 8 as ip_from, i * 8 + 7 as ip_to
                from generate_series(1, 500) i;
            create index on disjoint (land_id);
            """);
        Dictionary<string, JsonNode> findings = await ReadFindingsAsync();
        foreach (JsonNode finding in findings.Values.Where(finding => $"{finding["command"]}".Contains("--partition")))
        {
            (await RunAsync(ShellExample.Split((string)finding["command"]!)[1..])).Ends(0, "Built");
        }

        Assert.Equal(7, findings.Count);
        Assert.Equal(
            ["composite {store,item}", "gapless {Product}", "gapped {van}"],
            await Sql.QueryAsync<string>(
                "select concat(table_id, ' ', partition_by) from temporalsql.indexes order by 1"));
    }

    [Fact]
    public async Task Findings_ForEventTimeAndLoadTime_AreEmpty()
    {
        await Sql.ExecuteAsync("""
            create view n as select t, i * 7919 % 600 * interval '1 s' + interval '1 s' as lag
                from generate_series(1, 600) i, lateral (select timestamptz '2026-01-01Z' + i * interval '1 min') x (t);
            create table by_end_name as select t + lag as ingested_at, t as clicked_at from n;
            create table by_end_phrase as select t as sold_on, t + lag as etl_finished_at from n;
            create table by_start_name as select t as event_time, t + lag as arrival_time from n;
            create table by_batch as select t as sold, date_trunc('hour', t) + interval '2 hours' as booked from n;
            create table by_order as select t - lag as sold, t as booked from n;
            create table by_default as select t as sold, t + lag as booked from n;
            alter table by_default alter booked set default now();
            create table incidents as select t as occurred_at, t + lag as resolved_at from n;
            create table loads as select t as load_start, t + lag as load_end from n;
            create table sessions as select t - lag as logged_in, t as logged_out from n;
            create table visits as select t as anfang, t + lag as schluss from n;
            """);
        Assert.Equal(["incidents", "loads", "sessions", "visits"], (await ReadFindingsAsync()).Keys.Order());
        (await RunAsync("advise", "by_end_name", "clicked_at", "ingested_at")).Ends(0, "temporalsql index");
    }

    private async Task<Dictionary<string, JsonNode>> ReadFindingsAsync()
    {
        JsonNode advice = await JsonAsync("advise");
        Assert.Empty(advice["skipped"]!.AsArray());
        return advice["findings"]!.AsArray()
            .ToDictionary(finding => ((string)finding!["table"]!).Split('.')[1], finding => finding!);
    }

    private Task<int> CountRowsAsync(string table, string condition) =>
        Sql.ExecuteScalarAsync<int>($"select count(*) from {table} where {condition}");
}
