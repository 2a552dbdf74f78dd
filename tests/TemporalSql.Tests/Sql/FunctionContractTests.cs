using System.Text.Json;
using CsCheck;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>
/// Every generated function against the oracle, for each type, layout and form of bounds, with extreme and reversed
/// rows.
/// </summary>
public sealed class FunctionContractTests(Server server) : DatabaseTest(server)
{
    [Theory]
    [InlineData("timestamptz", "tide", false, null)]
    [InlineData("timestamptz", "ritree", true, null)]
    [InlineData("timestamp", "tide", true, null)]
    [InlineData("date", "tide", true, null)]
    [InlineData("date", "ritree", false, null)]
    [InlineData("integer", "tide", false, null)]
    [InlineData("bigint", "tide", true, null)]
    [InlineData("bigint", "ritree", false, null)]
    [InlineData("timestamptz", "tide", false, "tstzrange")]
    [InlineData("timestamp", "ritree", false, "tsrange")]
    [InlineData("date", "tide", false, "daterange")]
    [InlineData("integer", "ritree", false, "int4range")]
    [InlineData("bigint", "tide", false, "int8range")]
    public async Task Functions_MatchTheOracle(string type, string layout, bool closed, string? range)
    {
        Timeline timeline = Timeline.Of(type);
        Seeded random = new((uint)(type.Length + layout.Length + (range is null ? 0 : 30)));
        List<Row> written = [.. timeline.Rows(random, 0, 1500).Select(row => row with { Kind = row.Id % 3,
            Weight = row.Id % 11 == 0 ? null : row.Id * 7 % 40, Value = row.Id % 13 == 0 ? null : row.Id % 20 })];
        await Sql.ExecuteAsync($"""
            create table t (id int primary key, s {type}, e {type}, room int,
                kind int generated always as (id % 3) stored,
                w int generated always as (case when id % 11 <> 0 then id * 7 % 40 end) stored,
                    v numeric generated always as (case when id % 13 <> 0 then id % 20 end) stored
                {(range is null ? "" :
                    $", r {range} generated always as (case when s > e then null else {range}(s, e) end) stored")})
            """);
        await timeline.CopyAsync(Sql, "t", written.Take(1000));
        await Sql.ExecuteAsync($"""
            select temporalsql.create_index('t', {(range is null ? "'s', 'e'" : "'r'")}, layout => '{layout}',
                bounds => '{(closed ? "[]" : "[)")}', partition_by => array['room'],
                value_column => 'v', type_column => 'kind', weight_column => 'w', count_summary => true);
            select temporalsql.create_index('t', {(range is null ? "'s', 'e'" : "'r'")}, name => 'bare',
                layout => '{layout}');
            """);
        await timeline.CopyAsync(Sql, "t", written.Skip(1000));
        await Sql.ExecuteAsync("delete from t where id % 17 = 0; set timezone = 'America/New_York'");

        Row[] rows = [.. written.Where(row => row.Id % 17 != 0 && (range is null || row.S < row.E))];
        Asker ask = new(Sql, timeline);
        Gen<(long?, long?)> own = Gen.Select(Gen.OneOf(rows), Gen.OneOf(rows), Gen.Int[0, 3], (a, b, pick) =>
            pick switch { 0 => (a.Start, a.End), 1 => (a.Start, b.End), 2 => (a.End, b.Start), _ => (a.End, a.End) });
        foreach ((long? from, long? to) in random.Many(Gen.Frequency((1, timeline.Interval), (1, own)), 36))
        {
            Row[] overlapping = [.. rows.IntersectBy(Oracle.Overlapping(rows, from, to, closed), row => row.Id)];
            async Task Expect(IEnumerable<int> ids, string call) =>
                Assert.Equal(ids, await ask.IdsAsync($"select id from {call} order by id", from, to));

            await Expect(overlapping.Select(row => row.Id), "t_time_overlapping($1, $2)");
            await Expect(overlapping.Select(row => row.Id), "t_time_fetch($1, $2)");
            await Expect(
                from is long instant ? Oracle.At(rows, instant, closed) : [], "t_time_fetch_at($1), num_nulls($2)");
            await Expect([overlapping.Length], "t_time_count($1, $2) id");
            await Expect(Oracle.Ids(overlapping, row => row.Value is >= 3 and <= 6), "t_time_valued($1, $2, 3, 6)");
            await Expect(Oracle.Ids(overlapping, row => row.Value <= 2), "t_time_valued($1, $2, null, 2)");
            await Expect(Oracle.Ids(overlapping, row => Length(row) >= 8 * timeline.Unit
                && Length(row) <= 64 * timeline.Unit), $"t_time_lasting($1, $2, {Units(8)}, {Units(64)})");
            await Expect(Oracle.Ids(overlapping, row => Length(row) >= 100 * timeline.Unit),
                $"t_time_lasting($1, $2, {Units(100)}, null)");
            foreach (AllenRelation relation in Enum.GetValues<AllenRelation>())
            {
                string name = relation == AllenRelation.Equal ? "equals"
                    : JsonNamingPolicy.SnakeCaseLower.ConvertName($"{relation}");
                await Expect(Oracle.Related(rows, relation, from, to), $"bare_related('{name}', $1, $2)");
                await Expect(Oracle.Related(rows, relation, from, to), $"t_time_related('{name}', $1, $2)");
            }

            // The greater k is more than the head of the weight B-tree can supply.
            foreach (int k in new[] { 3, 300 })
            {
                Assert.Equal(Oracle.Top(overlapping.Where(row => row.Kind == 1), k),
                    await ask.IdsAsync($"select id from t_time_top($1, $2, 1, {k})", from, to));
                Assert.Equal(
                    from is long at ? Oracle.Top(rows.IntersectBy(Oracle.At(rows, at, closed),
                        row => row.Id).Where(row => row.Kind == 2), k) : [],
                    await ask.IdsAsync($"select id, $2 from t_time_top_at($1, 2, {k})", from, to));
            }

            Assert.Equal(Oracle.Top(overlapping, 5),
                await ask.IdsAsync("select id from t_time_top($1, $2, null, 5)", from, to));
        }

        Assert.All(await Sql.QueryAsync<(string, bool Ok, string Detail)>("select * from temporalsql.verify('t_time')"),
            part => Assert.True(part.Ok, part.Detail));

        string Units(int count) => type.StartsWith("time", StringComparison.Ordinal)
            ? $"{count * timeline.Unit} * interval '1 microsecond'" : $"{count * timeline.Unit}";

        Int128 Length(Row row) => row.Start is null || row.End is null || (type is not ("integer" or "bigint")
            && (row.Start == timeline.Extremes[0] || row.End == timeline.Extremes[^1]))
            ? Int128.MaxValue
            : row.E - row.S;
    }

    [Theory]
    [InlineData("timestamptz", "tide", true)]
    [InlineData("timestamp", "ritree", false)]
    [InlineData("date", "tide", false)]
    [InlineData("integer", "ritree", true)]
    public async Task Periods_MatchTheOracle(string type, string layout, bool closed)
    {
        Timeline timeline = Timeline.Of(type) with { Unit = 1, Centre = 0 };
        Seeded random = new();
        Gen<(long?, long?)> bounds = Gen.Frequency(
            (60, Gen.Select(Gen.Long[-300, 300], Gen.Long[-2, 25], (start, length) =>
                ((long?)start, (long?)(start + length)))), (1, Gen.Select(timeline.Bound, timeline.Bound)));
        Row[] rows = [.. random.Many(bounds,
            600).Select((row, id) => new Row(id, row.Item1, row.Item2, id % 8) { Kind = id % 2, Weight = id % 23 })];
        await Sql.ExecuteAsync($"""
            create table t (id int primary key, s {type}, e {type}, room int,
                kind int generated always as (id % 2) stored, w int generated always as (id % 23) stored);
            select temporalsql.create_index('t', 's', 'e', layout => '{layout}', bounds => '{(closed ? "[]" : "[)")}',
                partition_by => array['room'], type_column => 'kind', weight_column => 'w');
            """);
        await timeline.CopyAsync(Sql, "t", rows);

        Asker ask = new(Sql, timeline);
        foreach ((long from, long length, int k) in random.Many(
            Gen.Select(Gen.Long[-330, 300], Gen.OneOf(Gen.Long[-2, 2], Gen.Long[0, 200]), Gen.Int[0, 4]), 25))
        {
            (long to, long past) = (from + length, closed ? 0 : 1);
            Row[] room = [.. rows.Where(row => row.Room == 3)];
            List<Interval<bool>> busy = Oracle.OverTime(from, to - past, at => Oracle.At(room, at, closed).Length > 0);
            async Task Expect(IEnumerable<long?[]> expected, string call) =>
                Assert.Equal(expected, await ask.RowsAsync($"select * from {call}", from, to));

            await Expect(Oracle.OverTime(from, to - past, at => Oracle.At(rows, at, closed).Length)
                .Select(step => new long?[] { step.Start, step.End + past, step.Value }), "t_time_alive($1, $2)");
            await Expect(busy.Where(part => part.Value).Select(part => new long?[] { part.Start, part.End + past }),
                "t_time_busy($1, $2, 3)");
            await Expect(busy.Where(part => !part.Value).Select(part => new long?[] { part.Start, part.End + past }),
                "t_time_gaps($1, $2, 3)");
            await Expect(
                Oracle.TopOverTime([.. rows.Where(row => row.Kind == 1)], from, to - past, k, closed)
                    .Select(held => new long?[] { held.Start, held.End + past, held.Rank, held.Id, held.Id % 23 }),
                $"t_time_top_periods($1, $2, 1, {k})");
        }
    }

    [Theory]
    [InlineData("integer", "[]", "null, 1", "2147483647, 2147483647", "2..2147483646")]
    [InlineData("bigint", "[)", "-9223372036854775808, 1", "5, 9223372036854775807", "1..5 9223372036854775807..")]
    [InlineData("date", "[]", "'-infinity', '2024-01-01'", "'2024-01-02', 'infinity'", null)]
    [InlineData("timestamp", "[)", "'infinity', null", "'2024-01-01', 'infinity'", "..2024-01-01 00:00:00")]
    public async Task Gaps_KeepOpenSidesOpen(string type, string bounds, string first, string second, string? expected)
    {
        await Sql.ExecuteAsync(
            $"create table t (s {type}, e {type}); insert into t values ({first}), ({second}); "
            + $"select temporalsql.create_index('t', 's', 'e', bounds => '{bounds}')");
        Assert.Equal(expected,
            await Sql.QuerySingleAsync<string?>("select string_agg(concat(\"from\", '..', \"to\"), ' ') "
            + "from t_time_gaps(null, null)"));
    }

    [Theory]
    [InlineData("t_time_related('inside', 1, 2)", "'inside'", "overlapped_by")]
    [InlineData("t_time_related(null, 1, 2)", "NULL", "overlapped_by")]
    [InlineData("t_time_related((select 'DURING'), 1, 2)", "'DURING'", "during")]
    [InlineData("t_time_top(1, 2, 3, 4)", "no weight_column", "weight_column =>")]
    [InlineData("t_time_top_at(1, 'a', 4)", "no weight_column", "weight_column =>")]
    [InlineData("t_time_top_periods(1, 2, null, 4)", "no weight_column", "weight_column =>")]
    [InlineData("t_time_valued(1, 2, 3, 4.5)", "no value_column", "value_column =>")]
    [InlineData("ranked_top(1, 2, null, -1)", "-1", "0 or more")]
    [InlineData("ranked_top_periods(1, 2, null, -3)", "-3", "0 or more")]
    [InlineData("ranked_top_at(1, null, null)", "NULL", "0 or more")]
    [InlineData("ranked_top_at(1, 7, 1)", "no type_column", "NULL")]
    [InlineData("dense_gaps(1, 2)", "numeric", "[)")]
    public async Task BadInput_IsNamedWithItsRemedy(string call, string named, string remedy)
    {
        await Sql.ExecuteAsync("""
            create table t (id int primary key, s int, e int, a numeric, b numeric);
            select temporalsql.create_index('t', 's', 'e'), temporalsql.create_index('t', 's', 'e', name => 'ranked',
                weight_column => 'id'),
                   temporalsql.create_index('t', 'a', 'b', name => 'dense', bounds => '[]');
            """);
        PostgresException error =
            await Assert.ThrowsAsync<PostgresException>(() => Sql.ExecuteAsync($"select * from {call}"));
        Assert.Contains(named, error.MessageText);
        Assert.Contains(remedy, error.Hint);
    }
}
