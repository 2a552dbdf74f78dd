using System.Globalization;
using CsCheck;
using Dapper;
using TemporalSql.Tests.InMemory;

namespace TemporalSql.Tests.Typed;

/// <summary>The whole typed API against the oracle, on every access path, while rows change.</summary>
[Collection(Server.TypedCollection)]
public sealed class QuerySetTests(Server server) : DatabaseTest(server)
{
    private static readonly string[] Labels = ["red", "green", "blue", "never"];

    private readonly Dictionary<int, Row> _rows = [];
    private readonly Seeded _random = new();

    [Theory]
    [InlineData("float8", "int", false, "tide")]
    [InlineData("real", "text", true, "ritree")]
    [InlineData("numeric", "colour", false, "ritree")]
    [InlineData("bigint", "char(9)", true, "tide")]
    public async Task Queries_MatchTheOracleOnEveryPath(string number, string kind, bool closed, string layout)
    {
        await Sql.ExecuteAsync($"""
            create type colour as enum ('red', 'green', 'blue');
            create table t (id int primary key, s int, e int, room int, v {number}, kind {kind}, w {number});
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e',
                bounds => '{(closed ? "[]" : "[)")}', layout => '{layout}', count_summary => true,
                partition_by => array['room'], value_column => 'v', type_column => 'kind', weight_column => 'w'));
            """);
        await WriteAsync(2500, number, kind);
        TemporalIndex<int> index = (await CachedAsync("t_time")).Index<int>("t_time");

        foreach (int changes in new[] { 0, 30, 900, 1500, 10 })
        {
            await WriteAsync(changes, number, kind);
            for (int i = 0; i < 16; i++)
            {
                (int from, int length) = (_random.Next(Gen.Int[-220, 200]), _random.Next(Gen.Int[0, 25]));
                (TemporalQuery<int> query, Row[] rows, bool valued) =
                    Narrow(index.Overlapping(from, from + length), from, from + length, closed, number, kind);
                int k = _random.Next(Gen.Int[0, 6]), last = closed ? from + length : from + length - 1;
                Period<int> Period(long first, long end) => new((int)first, (int)(closed ? end : end + 1));
                List<Interval<int>> alive =
                    Oracle.OverTime(from, last, instant => Oracle.At(rows, instant, closed).Length);
                List<Interval<bool>> busy =
                    Oracle.OverTime(from, last, instant => Oracle.At(rows, instant, closed).Length > 0);
                RankSegment[] ranks = Oracle.TopOverTime(rows, from, last, k, closed);

                foreach (string? path in new[] { null, layout, "hint", valued ? "aitti" : "hint", "typed_tree" })
                {
                    TemporalQuery<int> forced = query.With(query.Request with { ForcedPath = path });
                    Assert.Equal(Oracle.Top(rows, k), await forced.TopAsync<int>(k));
                    Assert.Equal(
                        ranks.Select(
                            held => new RankedPeriod<int, int>(Period(held.Start, held.End), held.Rank, held.Id)),
                        await forced.TopOverTimeAsync<int>(k));
                    if (path == "typed_tree")
                    {
                        continue;
                    }

                    Assert.Equal(rows.Select(row => row.Id).Order(), (await forced.KeysAsync<int>()).Order());
                    Assert.Equal((rows.Length, rows.Length > 0), (await forced.CountAsync(), await forced.AnyAsync()));
                    Assert.Equal(
                        alive.Select(step => new OccupancyStep<int>(Period(step.Start, step.End), step.Value)),
                        (await forced.OccupancyAsync()).Steps);
                    Assert.Equal(
                        busy.Where(part => part.Value).Select(part => Period(part.Start, part.End)),
                        await forced.BusyAsync());
                    Assert.Equal(
                        busy.Where(part => !part.Value).Select(part => Period(part.Start, part.End)),
                        await forced.GapsAsync());
                }
            }

            await (changes is 0 or 900 ? CheckRelationsJoinsAndBatchesAsync(index, closed) : Task.CompletedTask);
        }
    }

    [Fact]
    public async Task Times_GivePeriodsLengthsAndOpenEnds()
    {
        await Sql.ExecuteAsync("""
            create table t (id text primary key, s timestamptz, e timestamptz, w numeric);
            insert into t values
                ('b', '2024-01-01 09:00Z', '2024-01-01 10:00Z', 1),
                ('a', '2024-01-01 09:30Z', '2024-01-01 11:00Z', 1.0),
                ('c', '2024-01-01 15:00Z', 'infinity', 1.00000000000000000000000000000001),
                ('d', null, '2024-01-01 08:00Z', null);
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e', weight_column => 'w'));
            """);
        static DateTime At(double hour) => new DateTime(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddHours(hour);

        foreach (TemporalDataSource db in new[] { await CachedAsync("t_time"), Wrap() })
        {
            TemporalIndex<DateTime> index = db.Index<DateTime>("t_time");
            TemporalQuery<DateTime> always = index.Overlapping(null, null);
            Assert.Equal([new(At(8), At(9)), new(At(11), At(15))], await always.GapsAsync());
            Assert.Equal([new(null, At(8)), new(At(9), At(11)), new(At(15), null)], await always.BusyAsync());
            Assert.Equal(new OccupancyStep<DateTime>(new(At(9.5), At(10)), 2), (await always.OccupancyAsync()).Peak);
            Assert.Equal(["c", "a", "b"], await always.TopAsync<string>(9));
            Assert.Equal(["b"], await always.Lasting(TimeSpan.Zero, TimeSpan.FromHours(1)).KeysAsync<string>());
            TemporalQuery<DateTime> overAnHour = always.Lasting(TimeSpan.FromHours(1) + TimeSpan.FromTicks(1));
            Assert.Equal(["a", "c", "d"], (await overAnHour.KeysAsync<string>()).Order());
            TemporalQuery<DateTime> later = index.Overlapping(At(9.5), DateTime.MaxValue);
            Assert.Equal(["a", "c"], (await later.SharingAtLeast(TimeSpan.FromHours(1)).KeysAsync<string>()).Order());
            Assert.Equal(["d"], await index.Related(AllenRelation.Starts, null, At(12)).KeysAsync<string>());
        }
    }

    [Fact]
    public async Task Numerics_RankExactlyBeyondADouble()
    {
        await Sql.ExecuteAsync("""
            create table t (id int primary key, s int default 0, e int default 9, v numeric);
            insert into t (id, v) values (1, 0.1), (2, 0.1000000000000000000000000001),
                (3, -0.1000000000000000000000000001), (4, -0.10), (5, 1e400), (6, 'NaN'), (7, 2e400), (8, 0);
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e',
                value_column => 'v', weight_column => 'v'));
            """);
        TemporalQuery<int> query = (await CachedAsync("t_time")).Index<int>("t_time").At(1);
        TemporalQuery<int> Through(string path) => query.With(query.Request with { ForcedPath = path });
        Assert.Equal([6, 7, 5, 2, 1, 8, 4, 3], await Through("typed_tree").TopAsync<int>(9));
        Assert.Equal([1, 4, 8], (await Through("aitti").WithValue(-0.1m, 0.1m).KeysAsync<int>()).Order());
    }

    [Fact]
    public async Task Planner_PicksTheStructureThatFitsAndTheCacheBuildsNoOther()
    {
        await Sql.ExecuteAsync("""
            create table t as select i as id, i as s, i + 20000 as e, i % 1000 as v, i % 8 as kind
            from generate_series(1, 50000) i;
            alter table t add primary key (id);
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e',
                value_column => 'v', type_column => 'kind', weight_column => 'v'));
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e', name => 'plain'));
            """);
        TemporalDataSource db = await CachedAsync("t_time"), plain = await CachedAsync("plain");
        TemporalQuery<int> query = db.Index<int>("t_time").At(30000), bare = plain.Index<int>("plain").At(30000);

        Assert.Equal("hint", (await query.ExplainAsync(QueryOutput.Keys)).Chosen.Name);
        Assert.Equal("aitti", (await query.WithValue(5, 9).ExplainAsync(QueryOutput.Keys)).Chosen.Name);
        Assert.Equal("typed_tree", (await query.OfType(3).ExplainAsync(QueryOutput.Top)).Chosen.Name);
        Assert.Equal(0, plain.Engine.Caches.Find("plain")!.Instance!.View.Declared.Bytes);

        await Failure.SaysAsync<ArgumentException>(() => bare.TopAsync<int>(1), "weight_column");
        await Failure.SaysAsync<ArgumentException>(() => bare.WithValue(1).CountAsync(), "value_column");
        await Failure.SaysAsync<ArgumentException>(() => bare.OfType(1).CountAsync(), "type_column");
        await Failure.SaysAsync<ArgumentOutOfRangeException>(() => query.TopAsync<int>(-1), "-1");
        await Failure.SaysAsync<ArgumentException>(() => query.WithValue(1.5).CountAsync(), "1.5");
        await Failure.SaysAsync<ArgumentException>(() => query.Lasting(TimeSpan.Zero).CountAsync(), "Pass a long");
        await Failure.SaysAsync<ArgumentException>(() => query.GapsAsync(), "Overlapping");
        Assert.Contains("from 2 to 1", Assert.Throws<ArgumentException>(() => query.WithValue(2, 1)).Message);
        await Failure.SaysAsync<ArgumentException>(() => db.Index<int>("t_time").CountEachAsync([bare]), "\"plain\"");
    }

    private async Task CheckRelationsJoinsAndBatchesAsync(TemporalIndex<int> cached, bool closed)
    {
        Row[] all = [.. _rows.Values];
        Row[] Overlapping(int from, int to) => [.. Oracle.Overlapping(all, from, to, closed).Select(id => _rows[id])];
        Gen<Row> forwardRow = Gen.OneOf(all).Where(row => !(row.Start > row.End));
        foreach (TemporalIndex<int> index in new[] { cached, cached.On(Sql) })
        {
            foreach (Row like in _random.Many(forwardRow, 1).Append(new Row(0, null, 5)).Append(new Row(0, 5, null)))
            {
                foreach (AllenRelation relation in Enum.GetValues<AllenRelation>())
                {
                    TemporalQuery<int> related = index.Related(relation, (int?)like.Start, (int?)like.End);
                    Assert.Equal(
                        Oracle.Related(all, relation, like.Start, like.End), (await related.KeysAsync<int>()).Order());
                    Assert.Equal(
                        Oracle.Related(all.Where(row => row.Room == 1), relation, like.Start, like.End).Length,
                        await related.In(1).CountAsync());
                }
            }

            Assert.Equal(
                Oracle.Join(
                    Overlapping(0, 9).Where(row => row.Room == 0),
                    Overlapping(5, 20).Where(row => row.Room == 1),
                    closed),
                (await index.Overlapping(0, 9).In(0).JoinAsync<int, int>(index.Overlapping(5, 20).In(1))).Order());

            int[] starts = [.. Enumerable.Range(-40, index == cached ? 80 : 3)];
            Assert.Equal(
                starts.Select(from => (long)Overlapping(from, from + 3).Length),
                await index.CountEachAsync(starts.Select(from => index.Overlapping(from, from + 3))));
            Assert.Equal(
                starts.Select(from => Oracle.At(all.Where(row => row.Room == 2), from, closed)),
                (await index.KeysEachAsync<int>(starts.Select(from => index.At(from).In(2))))
                    .Select(keys => keys.Order().ToArray()));
        }
    }

    /// <summary>Adds some filters at random, to the query and to the oracle's rows alike.</summary>
    private (TemporalQuery<int> Query, Row[] Rows, bool Valued) Narrow(
        TemporalQuery<int> query, int from, int to, bool closed, string number, string kind)
    {
        IEnumerable<Row> rows = Oracle.Overlapping(_rows.Values, from, to, closed).Select(id => _rows[id]);
        (int pick, int min, int length) =
            (_random.Next(Gen.Int[0, 3]), _random.Next(Gen.Int[-6, 4]), _random.Next(Gen.Int[0, 12]));
        bool Maybe(Func<TemporalQuery<int>> narrowed, Func<Row, bool> keeps)
        {
            bool chosen = _random.Next(Gen.Int[0, 2]) == 0;
            (query, rows) = chosen ? (narrowed(), rows.Where(keeps)) : (query, rows);
            return chosen;
        }

        Maybe(() => query.In(pick), row => row.Room == pick);
        Maybe(() => query.OfType(kind == "int" ? pick : Labels[pick]), row => row.Kind == pick);
        Maybe(
            () => query.Lasting(length, pick == 0 ? null : 8 * length),
            row => row.Start is null || row.End is null
                ? pick == 0
                : row.E - row.S >= length && (pick == 0 || row.E - row.S <= 8 * length));
        Maybe(() => query.SharingAtLeast(pick), row => Int128.Min(row.E, to) - Int128.Max(row.S, from) >= pick);

        // With no upper limit the range takes in NaN, which is the greatest value to PostgreSQL.
        int? max = pick == 3 ? null : min + pick;
        bool valued = Maybe(
            () => number == "numeric"
                ? query.WithValue<decimal>(min, max)
                : number == "bigint" ? query.WithValue<long>(min, max) : query.WithValue<double>(min, max),
            row => row.Value is double value && (double.IsNaN(value) ? max is null : value >= min && !(value > max)));
        return (query, [.. rows], valued);
    }

    private async Task WriteAsync(int count, string number, string kind)
    {
        Gen<double?> numbers = number == "bigint"
            ? Gen.Int[-9, 9].Select(whole => (double)whole).Nullable(0.1)
            : Generators.Number.Select(value => (double)(float)Math.Round(value * 4) / 4).Nullable(0.1);
        Gen<long> starts = Gen.Long[-200, 200], lengths = Gen.OneOf(Gen.Long[-2, 8], Gen.Long[0, 150]);
        Gen<(long? Start, long? End)> bounds = Gen.Frequency(
            (30, Gen.Select(starts, lengths, (start, length) => ((long?)start, (long?)(start + length)))),
            (1, Gen.Select(starts.Nullable(0.5), starts.Nullable(0.5))));
        Gen<Row> rows = Gen.Select(
            Gen.Int[0, 3000], bounds, Gen.Int[0, 3], Gen.Int[0, 2], numbers, numbers,
            (id, period, room, type, value, weight) =>
                new Row(id, period.Start, period.End, room) { Kind = type, Value = value, Weight = weight });
        Row[] written = [.. _random.Many(rows, count).DistinctBy(row => row.Id)];
        int[] deleted = [.. _random.Many(Gen.Int[0, 3000], count / 5)];

        static string Text(object? value) =>
            value is null ? "null" : $"'{Convert.ToString(value, CultureInfo.InvariantCulture)}'";
        IEnumerable<string> inserts = written.Select(row => $"""
            insert into t values ({row.Id}, {Text(row.Start)}, {Text(row.End)}, {row.Room}, {Text(row.Value)},
                {Text(kind == "int" ? row.Kind : Labels[row.Kind])}, {Text(row.Weight)});
            """);
        await Sql.ExecuteAsync(
            $"""
            delete from t where id = any (@replaced);
            {string.Concat(inserts)}
            delete from t where id = any (@deleted)
            """,
            new { replaced = written.Select(row => row.Id).ToArray(), deleted });
        Array.ForEach(written, row => _rows[row.Id] = row);
        Array.ForEach(deleted, id => _rows.Remove(id));
    }
}
