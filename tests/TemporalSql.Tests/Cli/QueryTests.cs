using System.Text.Json.Nodes;
using Dapper;
using TemporalSql.Tests.Docs;

namespace TemporalSql.Tests.Cli;

public sealed class QueryTests(Server server) : ToolTest(server)
{
    private const string Window = "--from 2026-03-10 --to '12 March 2026'";
    private const string Overlaps = "starts_at < '2026-03-12' and coalesce(ends_at > '2026-03-10', true)";
    private const string Holds = "starts_at <= '2026-03-20 12:00' and coalesce(ends_at > '2026-03-20 12:00', true)";

    [Theory]
    [InlineData("date", "[)", "2 3")]
    [InlineData("date", "[]", "1 2 3")]
    [InlineData("timestamptz", "[]", "1 2 3")]
    public async Task Query_TakesAMonth(string type, string bounds, string september)
    {
        await InstallAsync($"""
            create table t (id int, s {type}, e {type});
            insert into t values (0, '2001-08-01', '2001-08-31'), (1, '2001-08-20', '2001-09-01'),
                (2, '2001-09-11', '2001-09-12'), (3, '2001-09-30 23:59', '2001-10-05'), (4, '2001-10-01', null);
            """);
        (await RunAsync("index", "t", "s", "e", "--bounds", bounds)).Ends(0);
        async Task<string> IdsAsync(params string[] when) => string.Join(
            ' ', (await JsonAsync(["query", "t", .. when])).AsArray().Select(row => $"{row!["id"]}").Order());

        Assert.Equal(september, await IdsAsync("--at", "2001-09"));
        Assert.Equal(september, await IdsAsync("--from", "Sept 2001", "--to", "2001-09"));
        Assert.Equal("3 4", await IdsAsync("--from", "2001-10"));
        Assert.Equal("4", await IdsAsync("--at", "9999-12"));
        (await RunAsync("query", "t", "--from", "2001-08", "--to", "2001-10"))
            .Ends(0, "The window runs from 2001-08-01 to 2001-10-01.");
    }

    [Fact]
    public async Task Query_AnswersAsThePlainPredicate()
    {
        await IndexAsync("--partition-by room_id --value-column price --weight-column price --type-column kind");
        (string Options, string Plain)[] questions =
        [
            (Window, Overlaps),
            ("--at '20/03/2026 1pm +01:00'", Holds),
            ("--at '2026-03-20 13:00' --time-zone Europe/Oslo", Holds),
            ("--to 2026-03-02", "starts_at < '2026-03-02'"),
            ("--from -infinity --to 2026-03-02", "starts_at < '2026-03-02'"),
            ("--from '100 years ago' --to 'now + 100 years'", "true"),
            ($"{Window} --in 3", $"{Overlaps} and room_id = 3"),
            ($"{Window} --relation During", "starts_at > '2026-03-10' and ends_at < '2026-03-12'"),
            ($"{Window} --min-value 100 --max-value 200.5", $"{Overlaps} and price between 100 and 200.5"),
            (
                $"{Window} --min-length 10min --max-length '1 hour'",
                $"{Overlaps} and ends_at - starts_at between '10 min' and '1 hour'"),
            ($"{Window} --top 3 --type suite", $"{Overlaps} and kind = 'suite' order by price desc, id limit 3"),
            (
                "--at 2026-03-20T12:00Z --top 2 --type single",
                $"{Holds} and kind = 'single' order by price desc, id limit 2"),
        ];
        foreach ((string options, string plain) in questions)
        {
            long[] expected = [.. await Sql.QueryAsync<long>($"select id from bookings where {plain}")];
            Assert.NotEmpty(expected);
            Assert.Equal(
                expected.Order(),
                (await AskAsync(options)).Ends(0).Json.AsArray().Select(row => (long)row!["id"]!).Order());
            Assert.Equal(expected.Length, (long)(await AskAsync($"{options} --count")).Ends(0).Json["count"]!);
        }

        (string, string)[] periods =
        [
            ("--gaps --in 3", "gaps(@, 3)"),
            ("--busy", "busy(@)"),
            ("--alive", "alive(@)"),
            ("--top 2 --type suite --over-time", "top_periods(@, 'suite', 2)"),
        ];
        foreach ((string options, string call) in periods)
        {
            string expected = await Sql.QuerySingleAsync<string>(
                $"select json_agg(p) from bookings_time_{call.Replace("@", "'2026-03-10', '2026-03-12'")} p");
            Assert.True(
                JsonNode.DeepEquals(JsonNode.Parse(expected), (await AskAsync($"{Window} {options}")).Ends(0).Json),
                options);
        }

        (await RunAsync("query", "bookings", "--from", "2026-03-01", "--limit", "2"))
            .Ends(0, "| starts_at", "The first 2 rows; there are more");
        Assert.Empty((await AskAsync("--at 2020-01-01")).Json.AsArray());
    }

    [Fact]
    public async Task Query_NamesTheCauseOfABadQuestion()
    {
        await IndexAsync("");
        await Sql.ExecuteAsync("""
            create table days (s date, e date);
            create table ids (s int, e int);
            select temporalsql.create_index(t, 's', 'e') from unnest('{days,ids}'::regclass[]) t
            """);
        (await AskAsync("--at '2026-10-25 02:30' --time-zone Europe/Oslo"))
            .Ends(2, "happened twice in Europe/Oslo", "2026-10-25T02:30:00+02:00 or 2026-10-25T02:30:00+01:00");
        (await AskAsync("--at '2026-03-29 02:30 Europe/Oslo'")).Ends(2, "never happened");
        (await AskAsync("--at '2026-03-29 02:30 Mars/Gale'")).Ends(2, "Mars/Gale");
        (await AskAsync("--at 03/04/2026")).Ends(2, "2026-04-03 or 2026-03-04");
        (await AskAsync("--from tomorrow --to today")).Ends(2, "runs backwards");
        (await AskAsync("")).Ends(2, "No time");
        (await AskAsync("--at now --from now")).Ends(2, "--at does not go with --from");
        (await AskAsync("--at now --top 3")).Ends(2, "--weight-column");
        (await AskAsync("--at now --in 3")).Ends(2, "--partition-by");
        (await AskAsync($"{Window} --relation near")).Ends(2, "near");
        (await RunAsync("query", "days", "--at", "2026-03-01 10:00")).Ends(2, "only dates");
        (await RunAsync("query", "days", "--at", "2026-03-01T00:00Z")).Ends(2, "names a time zone");
        (await RunAsync("query", "ids", "--at", "1; drop table ids")).Ends(2, "not a value of type integer");
        (await RunAsync("query", "ids", "--at", "-5")).Ends(0, "0 rows");
    }

    [Fact]
    public async Task Explain_ShowsTheRouteAndChangesNothing()
    {
        await IndexAsync("");
        await Sql.ExecuteAsync("""
            insert into bookings select id + n * 5000, 1, '', 1, starts_at + n * interval '31 days',
                starts_at + n * interval '31 days' + '1 hour' from bookings, generate_series(1, 10) n
            """);
        (await RunAsync("rebuild", "bookings")).Ends(0);
        await Sql.ExecuteAsync("analyze bookings");
        const string Select = "select * from bookings where starts_at <= @t and ends_at > @t and kind <> @kind";

        Assert.Equal(
            "Index",
            (string?)(await JsonAsync(
                "explain", Select, "--param", "t=14 March 2026", "--param", "kind=x", "--analyze"))["route"]);
        (await RunAsync("explain", "select * from bookings where id = 1"))
            .Ends(0, "AsWritten, because", "bookings_pkey");
        (await RunAsync("explain", "bookings", "--at", "2026-03-14", "--analyze")).Ends(0, "Layout", "Execution Time");
        (await RunAsync("explain", Select)).Ends(2, "@t has no value");
        (await RunAsync("explain", "select * from bookings where id = $1")).Ends(2, "Name them");
        (await RunAsync("explain", "select * from bokings")).Ends(2, "bokings");
        (await RunAsync("explain", "delete from bookings", "--analyze")).Ends(4, "read-only");
        (await RunAsync("explain", "select 1; commit; delete from bookings")).Ends(2);
        Assert.Equal(55_000, await Sql.QuerySingleAsync<long>("select count(*) from bookings"));
    }

    [Theory]
    [InlineData("s date, e date", "date '2026-01-01' + i, date '2026-01-01' + i + nullif(i % 9, 0)", "s e --bounds []")]
    [InlineData("s float8, e float8", "i / 7.0, i / 7.0 + 1", "s e")]
    [InlineData("r int4range", "int4range(i, i + i % 9)", "r")]
    [InlineData("r tstzrange", "tstzrange(to_timestamp(i), to_timestamp(i + i % 9), '(]')", "r")]
    public async Task Bench_FindsTheAnswersEqual(string columns, string values, string options)
    {
        await InstallAsync($"create table t ({columns})");
        (await RunAsync(["index", "t", .. options.Split(' ')])).Ends(0);
        (await RunAsync("bench", "t")).Ends(4, "nothing to time");
        await Sql.ExecuteAsync($"insert into t select {values} from generate_series(1, 500) i");

        JsonNode result = await JsonAsync("bench", "t", "--runs", "3");
        Assert.True((bool)result["answersEqual"]!);
        Assert.Equal(
            [true, true, true],
            result["results"]!.AsArray().Select(one => (int)one!["runs"]! == 3 && (long)one["rows"]! > 0));
    }

    [Fact]
    public async Task Bench_FailsWhenTheIndexLosesRows()
    {
        await IndexAsync("");
        await Sql.ExecuteAsync(
            "create or replace function bookings_time_at(\"at\" timestamptz) returns setof bookings language sql as "
                + "'select * from bookings where false'");
        (await RunAsync("bench", "bookings", "--runs", "3")).Ends(1, "Speed-up", "DIFFERED in 3 runs");
    }

    private async Task IndexAsync(string options)
    {
        await InstallAsync(Bookings);
        (await RunAsync(ShellExample.Split($"index bookings starts_at ends_at {options}")))
            .Ends(0, "Built public.bookings_time");
    }

    private Task<ToolRun> AskAsync(string options) =>
        RunAsync(ShellExample.Split($"query bookings_time --json {options}"));
}
