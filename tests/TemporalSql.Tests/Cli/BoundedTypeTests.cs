namespace TemporalSql.Tests.Cli;

public sealed class BoundedTypeTests(Server server) : ToolTest(server)
{
    [Fact]
    public async Task Commands_TakeAddressesTimesOfDayAndSmallints()
    {
        await InstallAsync("""
            create table blocks as
            select s as ip_from, s + 255 as ip_to
            from generate_series(0, 199) i, unnest('{10.0.0.0,2001:db8::}'::inet[]) a,
                 lateral (select a + 256 * i) x (s);
            create table slots as
            select make_time(i, 0, 0) as start_time, make_time(i + 1, 0, 0) as end_time from generate_series(0, 23) i;
            create table ages as
            select i::smallint as age_from, (i + 9)::smallint as age_to from generate_series(0, 90) i;
            """);
        (await RunAsync("advise")).Ends(0, "ip_from", "start_time", "age_from");
        foreach (string[] table in (string[][])
            [["blocks", "ip_from", "ip_to"], ["slots", "start_time", "end_time"], ["ages", "age_from", "age_to"]])
        {
            (await RunAsync(["index", .. table])).Ends(0);
            Assert.True((bool)(await JsonAsync("bench", $"{table[0]}_time", "--runs", "2"))["answersEqual"]!);
        }

        async Task<long> CountAsync(params string[] question) =>
            (long)(await JsonAsync(["query", .. question, "--count"]))["count"]!;

        Assert.Equal(1, await CountAsync("blocks_time", "--at", "2001:DB8::105"));
        Assert.Equal(201, await CountAsync("blocks_time", "--from", "10.0.0.0/8", "--to", "2001:db8::1"));
        Assert.Equal(10, await CountAsync("slots_time", "--from", "2:30pm", "--to", "24:00"));
        Assert.Equal(2, await CountAsync("slots_time", "--from", "12am", "--to", "1:00:00.5"));
        Assert.Equal(1, await CountAsync("slots_time", "--at", "now"));
        Assert.Equal(9, await CountAsync("ages_time", "--from", "90", "--to", "100000"));

        (await RunAsync("explain", "blocks_time", "--at", "10.0.0.7")).Ends(0, "blocks_time_tide");
        (await RunAsync("explain", "select * from blocks where @ip between ip_from and ip_to", "--param", "ip=::1"))
            .Ends(0, "blocks");
        (await RunAsync("explain", "select * from slots where start_time <= @t and end_time > @t", "--param", "t=9am"))
            .Ends(0, "09:00:00");

        (await RunAsync("query", "blocks_time", "--at", "1500")).Ends(2, "not an IP address");
        (await RunAsync("query", "blocks_time", "--from", "::1", "--to", "10.0.0.1")).Ends(2, "runs backwards");
        foreach (string wrong in new[] { "24:01", "13pm", "9", "2026-03-10 09:00", "09:00+01" })
        {
            (await RunAsync("query", "slots_time", "--at", wrong)).Ends(2, "not a time of day");
        }
    }
}
