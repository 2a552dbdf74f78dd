using System.Text.Json.Nodes;
using Dapper;
using TemporalSql.Tests.Docs;

namespace TemporalSql.Tests.Cli;

public sealed class AdviseTests(Server server) : ToolTest(server)
{
    [Fact]
    public async Task Advise_CountsOddRowsAndDurations()
    {
        await Sql.ExecuteAsync("""
            create table t (valid_from timestamp, valid_to timestamp);
            insert into t values ('2026-01-01', '2026-01-01 00:30'), ('2026-01-01', '2026-01-01 00:10'),
                ('2026-01-01', '2026-01-03'), ('2026-01-01', '2026-01-01'),
                ('2026-01-02', '2026-01-01'), ('2026-01-01', null), (null, '2026-01-01'), ('2026-01-01', 'infinity'),
                ('2026-01-01', '9999-12-31');
            """);
        JsonNode profile = (await JsonAsync("advise"))["findings"]![0]!["profile"]!;
        Assert.Equal(
            (9, 4, 1, 1),
            ((int)profile["rows"]!, (int)profile["open"]!, (int)profile["empty"]!, (int)profile["reversed"]!));
        Assert.Equal(
            ["10 minutes to 1 hour: 2", "1 hour to 6 hours: 0", "6 hours to 1 day: 0", "1 day to 1 week: 1"],
            profile["durations"]!.AsArray().Select(bucket => $"{bucket!["label"]}: {bucket["rows"]}"));
        (await RunAsync("advise"))
            .Ends(
                0,
                "9 rows: 4 open, 1 empty, 1 reversed",
                "####",
                "temporalsql index public.t valid_from valid_to",
                "temporalsql install");
    }

    [Fact]
    public async Task Advise_PrintsCommandsThatWork()
    {
        await InstallAsync("""
            create schema "it's; odd";
            create table "it's; odd"."My ""T"" [x]" ("CheckIn" date, "CheckOut" date);
            create table history (valid_from date, valid_to date, sys_start timestamptz, sys_end timestamptz,
                created_at timestamptz, updated_at timestamptz);
            create table networks (ip_from bigint, ip_to bigint);
            insert into networks values (-9223372036854775807, 9223372036854775806);
            create table depths (start_depth float8, end_depth float8);
            insert into depths values (-1e308, 1e308), (1, 'nan');
            create table stays (during tstzrange);
            insert into stays values ('empty'), (null), ('[2026-01-01,)');
            create table parcels (delivered date, posted date);
            insert into parcels values ('2026-01-05', '2026-01-01');
            create table transfers (from_account_id int, to_account_id int, created_at timestamptz,
                updated_at timestamptz, in_stock int, out_stock int);
            create view hidden as table history;
            """);
        JsonArray findings = (await JsonAsync("advise"))["findings"]!.AsArray();
        Assert.Equal(
            [
                "CheckIn CheckOut", "during", "ip_from ip_to", "posted delivered", "start_depth end_depth",
                "sys_start sys_end", "valid_from valid_to",
            ],
            findings.Select(finding => string.Join(' ', finding!["columns"]!.AsArray())).Order(StringComparer.Ordinal));

        foreach (JsonNode? finding in findings)
        {
            (await RunAsync(ShellExample.Split((string)finding!["command"]!)[1..])).Ends(0, "Built");
        }

        Assert.Equal(
            Enumerable.Repeat(true, 7),
            (await JsonAsync("advise"))["findings"]!.AsArray()
                .Select(finding => finding!["index"] is not null && finding["command"] is null));
    }

    [Fact]
    public async Task Advise_TakesNamedColumnsAndSkipsWhatItCannotRead()
    {
        await Sql.ExecuteAsync("""
            create table t (a int, b int, c text);
            create table secret (start_at date, end_at date);
            revoke all on secret from current_user
            """);
        (await RunAsync("advise")).Ends(0, "Skipped public.secret: permission denied");
        (await RunAsync("advise", "secret")).Ends(4, "permission denied");
        (await RunAsync("advise", "T", "A", "B")).Ends(0, "temporalsql index public.t a b");
        (await RunAsync("advise", "t", "a", "c")).Ends(2, "c (text) cannot be a period");
    }

    [Fact]
    public async Task Advise_SamplesALargeTableUnlessToldNotTo()
    {
        await Sql.ExecuteAsync("""
            create unlogged table t (start_at int, end_at int, pad text) with (fillfactor = 10);
            insert into t select i, i + 5, repeat('x', 500) from generate_series(1, 22000) i;
            """);
        Assert.InRange((int)(await JsonAsync("advise"))["findings"]![0]!["profile"]!["rows"]!, 21_000, 23_000);
        (await RunAsync("advise")).Ends(0, "estimated from 90.91%");
        (await RunAsync("advise", "--exact"))
            .Ends(0, "22,000 rows: 0 open, 0 empty, 0 reversed\n".ReplaceLineEndings());
    }
}
