using CsCheck;
using Dapper;

namespace TemporalSql.Tests.Sql;

/// <summary>The continuous top-k where the window's heaviest rows leave ranks unfilled.</summary>
public sealed class TopPeriodsTests(Server server) : DatabaseTest(server)
{
    [Theory]
    [InlineData(false, true)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public async Task TopPeriods_MatchesTheOracleAcrossGaps(bool closed, bool keyed)
    {
        // Crowds with gaps between them, a few light rows that span several, and some rows twice.
        Seeded random = new();
        Gen<(long Start, long Length, int Weight)> crowded = Gen.Select(
            Gen.Long[0, 9], Gen.Long[0, 20], Gen.Long[-1, 9], Gen.Int[5, 400],
            (crowd, offset, length, weight) => (32 * crowd + offset, length, weight));
        Gen<(long, long, int)> spanning = Gen.Select(Gen.Long[0, 300], Gen.Long[9, 90], Gen.Int[0, 9]);
        (long Start, long Length, int Weight)[] drawn =
            [.. random.Many(Gen.Frequency((200, crowded), (1, spanning)), 900)];
        Row[] rows = [.. drawn.Concat(drawn[..200])
            .Select((row, id) => new Row(id, row.Start, row.Start + row.Length) { Weight = row.Weight })];

        // The bounds have names that the generated SQL might be tempted to use for itself.
        await Sql.ExecuteAsync(
            $"""
            create table t as
            select * from unnest(@ids, @starts, @ends, @weights) r (id, at, place, w);
            {(keyed ? "alter table t add primary key (id);" : "")}
            select temporalsql.create_index('t', 'at', 'place',
                bounds => '{(closed ? "[]" : "[)")}', weight_column => 'w');
            """,
            new
            {
                ids = Array.ConvertAll(rows, row => row.Id),
                starts = Array.ConvertAll(rows, row => row.Start!.Value),
                ends = Array.ConvertAll(rows, row => row.End!.Value),
                weights = Array.ConvertAll(rows, row => (int)row.Weight!.Value),
            });

        foreach ((long from, long length, int k) in
            random.Many(Gen.Select(Gen.Long[-20, 150], Gen.Long[1, 250], Gen.Int[1, 4]), 12))
        {
            // With no key, the rows of one weight may take its ranks in any order.
            int past = closed ? 0 : 1;
            IEnumerable<(long, long, int, int)> Comparable(IEnumerable<(long From, long To, int Rank, int Row)> all) =>
                keyed ? all : all.SelectMany(held => Enumerable.Range((int)held.From, (int)(held.To - held.From))
                    .Select(at => ((long)at, at + 1L, held.Rank, held.Row))).Order();
            Assert.Equal(
                Comparable(Oracle.TopOverTime(rows, from, from + length - past, k, closed).Select(held =>
                    (held.Start, held.End + past, held.Rank, keyed ? held.Id : (int)rows[held.Id].Weight!.Value))),
                Comparable(await Sql.QueryAsync<(long, long, int, int)>($"""
                    select "from", "to", rank, {(keyed ? "key" : "weight")}
                    from t_time_top_periods({from}, {from + length}, null, {k})
                    """)));
        }
    }

    [Fact]
    public async Task TopPeriods_ReadsFewRowsDespiteAnUncoveredInstant()
    {
        // Rows of up to 4,000, cut short so that none holds at 10,000.
        const int Rows = 20_000;
        await Sql.ExecuteAsync($"""
            create table t as
            select i as id, i + (i = 10000)::int as s, abs(hashint4(i)) as w,
                   least(i + 2 + abs(hashint4(-i)) % 4000, case when i < 10000 then 10000 end) as e
            from generate_series(1, {Rows}) i;
            alter table t add primary key (id);
            select temporalsql.create_index('t', 's', 'e', weight_column => 'w');
            """);
        await Sql.ExecuteAsync("vacuum analyze t");

        // The rows fetched through any index. Within a transaction the counts only grow.
        const string Read = """
            select sum(pg_stat_get_xact_tuples_fetched(c.oid))::bigint
            from pg_class c where c.relnamespace = current_schema()::regnamespace
            """;
        await Sql.ExecuteAsync("begin;");
        long before = await Sql.QuerySingleAsync<long>(Read);
        long covered = await Sql.QuerySingleAsync<long>(
            """select sum("to" - "from")::bigint from t_time_top_periods(4000, 16000, null, 1)""");
        Assert.InRange(await Sql.QuerySingleAsync<long>(Read) - before, 1, Rows / 2);
        Assert.Equal(12_000 - 1, covered);
    }
}
