using CsCheck;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>Top-k from the slot trees, and from the inlined scan of the heaviest rows.</summary>
public sealed class TopSlotTests(Server server) : DatabaseTest(server)
{
    private static readonly Gen<long?> Extreme =
        Among<long?>(null, long.MinValue, long.MinValue + 1, long.MaxValue - 1, long.MaxValue);

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, -1)]
    [InlineData(false, 0)]
    public async Task Top_MatchesTheOracleForRowsOfEveryLength(bool closed, int trend)
    {
        // The index is built on no rows, so a slot is 256 and the last class of lengths ends at 2^20.
        Seeded random = new();
        Gen<long> scaled = Gen.Select(Gen.Int[0, 22], Gen.Long[-1, 3], Gen.Long[-1, 1],
            (bits, times, nudge) => (times << bits) + nudge);
        Gen<long> near = Gen.OneOf(scaled, Gen.Long[-5000, 5000]);
        Gen<(long?, long?)> ordinary =
            Gen.Select(near, scaled, (from, length) => ((long?)from, (long?)(from + length)));
        Gen<long?> any = Gen.OneOf(Extreme, near.Select(bound => (long?)bound));
        Gen<(long? From, long? To)> period = Gen.Frequency((9, ordinary), (1, Gen.Select(any, any)));
        Row[] rows = [.. random.Many(Gen.Select(period, Gen.Int[0, 1], Gen.Int[0, 60]), 1500).Select((row, id) =>
            new Row(id, row.Item1.From, row.Item1.To)
            {
                Kind = row.Item2,
                Weight = row.Item3 == 0 ? null : row.Item3 + trend * ((row.Item1.From ?? 0) % 100_000),
            })];
        await Sql.ExecuteAsync(
            $"""
            create table t (id int primary key, s bigint, e bigint, kind int, w float8);
            select temporalsql.create_index('t', 's', 'e', bounds => '{(closed ? "[]" : "[)")}',
                type_column => 'kind', weight_column => 'w');
            insert into t select * from unnest(@ids, @starts, @ends, @kinds, @weights);
            """,
            new
            {
                ids = Array.ConvertAll(rows, row => row.Id),
                starts = Array.ConvertAll(rows, row => row.Start),
                ends = Array.ConvertAll(rows, row => row.End),
                kinds = Array.ConvertAll(rows, row => row.Kind),
                weights = Array.ConvertAll(rows, row => row.Weight),
            });

        foreach (((long? from, long? to), int k) in random.Many(Gen.Select(period, Among(1, 4, 900)), 100))
        {
            int[] Top(int[] ids) => Oracle.Top(ids.Select(id => rows[id]).Where(row => row.Kind == 1), k);
            Assert.Equal(
                Top(Oracle.Overlapping(rows, from, to, closed)),
                await Sql.QueryAsync<int>("select id from t_time_top(@from, @to, 1, @k)", new { from, to, k }));
            Assert.Equal(
                from is { } at ? Top(Oracle.At(rows, at, closed)) : [],
                await Sql.QueryAsync<int>("select id from t_time_top_at(@from, 1, @k)", new { from, k }));
        }
    }

    [Fact]
    public async Task Top_AmongManyLongRowsOfLevelWeight_ScansTheHeaviest()
    {
        Row[] rows = [.. Enumerable.Range(0, 110_000).Select(id =>
            new Row(id, id % 997 == 0 ? null : id, id % 991 == 0 ? null : id + id * 7919 % 20_000)
            {
                Kind = id % 2,
                Weight = id * 7919L % 5003,
            })];
        await Sql.ExecuteAsync("""
            create table t as
            select id, case when id % 997 <> 0 then id end as s, id % 2 as kind, id * 7919::bigint % 5003 as w,
                   case when id % 991 <> 0 then id + id * 7919 % 20000 end as e
            from generate_series(0, 109999) id;
            alter table t add primary key (id);
            select temporalsql.create_index('t', 's', 'e', layout => 'tide', type_column => 'kind',
                weight_column => 'w');
            alter table t rename w to weight;
            """);
        Assert.Contains("t_time_weights",
            string.Concat(await Sql.QueryAsync<string>("explain select * from t_time_top_at(50000, 1, 10)")));
        Assert.InRange(await PagesAsync("select * from t_time_top_at(50000, 1, 10)"), 1, 20);

        Gen<long?> bound = Gen.Frequency((1, Extreme), (6, Gen.Long[-9000, 140_000].Select(at => (long?)at)));
        Gen<int?> kinds = Among<int?>(0, 1, 1, 7, null);
        foreach ((long? from, long? to, int? kind, int k) in
            new Seeded().Many(Gen.Select(bound, bound, kinds, Among(0, 1, 10, 100, 101)), 25))
        {
            int[] Top(int[] ids) =>
                Oracle.Top(ids.Select(id => rows[id]).Where(row => row.Kind == (kind ?? row.Kind)), k);
            var asked = new { from, to, kind, k };
            Assert.Equal(
                Top(Oracle.Overlapping(rows, from, to, closed: false)),
                await Sql.QueryAsync<int>("select id from t_time_top(@from, @to, @kind, @k)", asked));
            Assert.Equal(
                from is { } at ? Top(Oracle.At(rows, at, closed: false)) : [],
                await Sql.QueryAsync<int>("select id from t_time_top_at(@from, @kind, @k)", asked));
        }

        PostgresException error =
            await Assert.ThrowsAsync<PostgresException>(() => Sql.ExecuteAsync("select t_time_top_at(50000, 1, -1)"));
        Assert.Contains("k is", error.MessageText);
    }

    private static Gen<T> Among<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(place => values[place]);
}
