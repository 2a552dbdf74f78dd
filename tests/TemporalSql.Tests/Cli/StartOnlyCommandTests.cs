using Dapper;

namespace TemporalSql.Tests.Cli;

/// <summary>The tool's commands on a table with one timestamp.</summary>
public sealed class StartOnlyCommandTests(Server server) : ToolTest(server)
{
    private const string Quotes = """
        create table quotes (id int primary key, symbol text, quoted_at timestamptz, price numeric);
        insert into quotes
        select i, 'S' || i % 4, timestamptz '2026-03-01Z' + i * interval '1 hour', i from generate_series(1, 400) i;
        """;

    [Fact]
    public async Task Commands_BuildQueryAndDropAStartOnlyIndex()
    {
        await InstallAsync(Quotes);
        (await RunAsync("advise")).Ends(0, "temporalsql index public.quotes quoted_at --partition-by symbol");
        (await RunAsync("index", "quotes", "quoted_at", "--partition-by", "symbol")).Ends(0, "Layout start_only");
        (await RunAsync("advise")).Ends(0, "Indexed by public.quotes_time");

        string[] query = ["query", "quotes", "--at", "2026-03-01T10:30Z"];
        Assert.Equal([7, 8, 9, 10], (await JsonAsync(query)).AsArray().Select(row => (int)row!["id"]!).Order());
        Assert.Equal(9, (int)Assert.Single((await JsonAsync([.. query, "--in", "S1"])).AsArray())!["id"]!);
        Assert.Equal(400, (int)(await JsonAsync("query", "quotes", "--from", "2026-01-01", "--count"))["count"]!);
        (await RunAsync("query", "quotes", "--from", "2026-01-01", "--gaps")).Ends(2, "--gaps needs an end column");
        (await RunAsync("bench", "quotes")).Ends(4, "no end column", "temporalsql explain");

        (await RunAsync("rebuild", "quotes")).Ends(0, "Built");
        (await RunAsync("status")).Ends(0, "start_only", "ready");
        (await RunAsync("verify", "quotes")).Ends(0);
        (await RunAsync("drop", "quotes_time")).Ends(0);
    }

    [Fact]
    public async Task Advise_TakesTheKeyFromAnIndex_AndSkipsTablesWithoutOne()
    {
        await Sql.ExecuteAsync("""
            create table readings (site int, channel int, read_at timestamp, primary key (site, channel, read_at));
            insert into readings select i % 2, i % 3, to_timestamp(i) from generate_series(1, 300) i;
            create table people as
            select i as id, 'name ' || i as name, 'state ' || i % 2 as state, current_date - i as registered_on
            from generate_series(1, 300) i;
            """);
        Assert.Equal(
            "temporalsql index public.readings read_at --partition-by site --partition-by channel",
            (string?)Assert.Single((await JsonAsync("advise"))["startOnly"]!.AsArray())!["command"]);
        (await RunAsync("advise", "people", "registered_on")).Ends(0, "temporalsql index public.people registered_on");
    }
}
