using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>The generated functions on addresses, times of day and smallints, against the plain predicates.</summary>
public sealed class BoundedTypeTests(Server server) : DatabaseTest(server)
{
    private const string Everything = "partition_by => array['room'], value_column => 'w', weight_column => 'w', "
        + "count_summary => true";

    // As the manual gives them, where an open start or from lies before every value and an open end or to after.
    private const string Relations = """
        case relation
        when 'before' then e < f when 'after' then s > u when 'meets' then e = f when 'met_by' then s = u
        when 'overlaps' then s < f and f < e and e < u when 'overlapped_by' then f < s and s < u and u < e
        when 'starts' then s = f and e < u when 'started_by' then s = f and e > u
        when 'during' then s > f and e < u when 'contains' then s < f and e > u
        when 'finishes' then e = u and s > f when 'finished_by' then e = u and s < f
        else s = f and e = u end
        """;

    [Theory]
    [InlineData("inet", "tide", "[]")]
    [InlineData("inet", "ritree", "[)")]
    [InlineData("cidr", "ritree", "[]")]
    [InlineData("time", "tide", "[)")]
    [InlineData("time", "ritree", "[]")]
    [InlineData("smallint", "tide", "[]")]
    [InlineData("smallint", "ritree", "[)")]
    public async Task Functions_AreExactOnAnyValue(string type, string layout, string bounds)
    {
        string equal = bounds == "[]" ? "=" : "";
        string isInstant = type is "inet" or "cidr" && bounds == "[]" ? "v = host(v)::inet" : "v is not null";
        await Sql.ExecuteAsync(BoundKind.Of(type).Tables($"layout => '{layout}', bounds => '{bounds}', {Everything}"));

        Assert.Empty(await Sql.QueryAsync<string>($"""
            set jit = off;
            create table windows as select f.v as f, u.v as u from points f, points u
            union all select nth(i), nth(i + i % 40) from generate_series(0, 1950, 97) i;
            create table ranks as select v, rank() over (order by v)
            from (select s from t union select e from t union select f from windows union select u from windows) x (v);
            create table ranked as select id, coalesce(s.rank, 0) as s, coalesce(e.rank, 9999) as e
            from t left join ranks s on s.v = t.s left join ranks e on e.v = t.e;
            create view held as select v, id, room, w from points, t
            where {isInstant} and coalesce(s <= v, true) and coalesce(e >{equal} v, true);

            select concat_ws(' ', wrong, f, u)
            from windows, lateral (
                select array(select id from t where coalesce(s <{equal} u, true) and coalesce(e >{equal} f, true)
                             order by w desc, id) offset 0) plain (ids), lateral (values
                ('overlapping', array(select id from t_time_overlapping(f, u) order by w desc, id) = ids),
                ('overlaps', array(select id from t where t_time_overlaps(t, f, u) order by w desc, id) = ids),
                ('lasting', array(select id from t_time_lasting(f, u, null, null) order by w desc, id) = ids),
                ('valued', array(select id from t_time_valued(f, u, 0, 99) order by w desc, id) = ids),
                ('count', t_time_count(f, u) = cardinality(ids)),
                ('top', array(select id from t_time_top(f, u, null, 60)) = ids[:60]),
                ('at', array(select id from t_time_at(f) order by id) = array(
                    select id from t where f is not null and coalesce(s <= f, true) and coalesce(e >{equal} f, true)
                    order by id))) checks (wrong, ok)
            where ok is not true
            union all
            select concat_ws(' ', relation, f, u)
            from windows w, (select name from temporalsql._allen_relations()) r (relation)
            where array(select id from t_time_related(relation, f, u) order by id) <> array(
                select id from ranked, (select coalesce((select rank from ranks where v = w.f), 0),
                                               coalesce((select rank from ranks where v = w.u), 9999)) x (f, u)
                where {Relations} order by id)
            union all
            select concat_ws(' ', 'alive', f, u) from windows
            where array(select (v, a.rows)::text from t_time_alive(f, u) a, points
                        where {isInstant} and coalesce(v >= a."from", true) and coalesce(v <{equal} a."to", true)
                        order by v)
               <> array(select (v, count(*))::text from held
                        where coalesce(v >= f, true) and coalesce(v <{equal} u, true) group by v order by v)
            union all
            select concat_ws(' ', 'top_periods', v) from points
            where {isInstant} and array(
                select p.key from t_time_top_periods(null, null, null, 3) p
                where coalesce(v >= p."from", true) and coalesce(v <{equal} p."to", true) order by p.rank)
               <> array(select id from held h where h.v = points.v order by w desc, id limit 3)
            union all
            select part || ' ' || detail from temporalsql.verify('t_time') where not ok
            """));
    }

    [Theory]
    [InlineData("time", "'09:00', '10:00'", "'00:00', '24:00'", "'1 hour'", "'24 hours'")]
    [InlineData("smallint", "5, 10", "-32768, 32767", "5", "65535")]
    [InlineData("inet", "'10.0.0.0', '10.0.1.0/24'", "'::', '1::'", "256", "5192296858534827628530496329220096")]
    public async Task Lasting_MeasuresEndMinusStart(
        string type, string brief, string lengthy, string little, string much)
    {
        await Sql.ExecuteAsync($"""
            create table t (id int, s {type}, e {type});
            select temporalsql.create_index('t', 's', 'e');
            insert into t values (1, {brief}), (2, {lengthy}), (3, null, null);
            """);
        Task<IEnumerable<int>> LastingAsync(string min, string max) =>
            Sql.QueryAsync<int>($"select id from t_time_lasting(null, null, {min}, {max}) order by id");

        Assert.Equal([1], await LastingAsync(little, little));
        Assert.Equal([2], await LastingAsync(much, much));
        Assert.Equal([2, 3], await LastingAsync(much, "null"));
    }

    [Fact]
    public async Task Gaps_BetweenAddressesAreRunsOfHosts()
    {
        await Sql.ExecuteAsync("""
            create table t (s inet, e inet);
            insert into t values ('10.0.0.0', '10.0.0.255'), ('10.0.1.0', '10.0.2.0/24'),
                ('11.0.0.0', '255.255.255.255'), ('::', '::ffff');
            select temporalsql.create_index('t', 's', 'e', bounds => '[]');
            """);
        Assert.Equal(
            ["..9.255.255.255", "10.0.2.0..10.255.255.255", "::0.1.0.0.."],
            await Sql.QueryAsync<string>("""select concat("from", '..', "to") from t_time_gaps(null, null)"""));
    }

    /// <summary>
    /// Blocks of very unequal size in both families, and a third of the rows inside one /64, whether the index saw them
    /// when it was built or not. A scan reads 300 pages.
    /// </summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task At_ReadsFewPagesInEitherFamily(bool sampled)
    {
        const string Index = "select temporalsql.create_index('t', 's', 'e', bounds => '[]');";
        await Sql.ExecuteAsync($"""
            create table t (s inet, e inet);
            {(sampled ? "" : Index)}
            insert into t
            select s, s | hostmask(set_masklen(s, bits))
            from generate_series(1, 12000) i, lateral (values
                (inet '1.0.0.0' + i * 65536::bigint, 16 + i % 15),
                (inet '2001:db8::' + i * 65536::bigint, 112 + i % 15),
                (format('2a00:%s::', to_hex(i))::inet, 32 + i % 33)) blocks (s, bits);
            {(sampled ? Index : "")}
            analyze t;
            """);

        foreach (string address in new[] { "20.0.0.1", "2001:db8::1000:1", "2a00:1000::1" })
        {
            Assert.Equal(1, await Sql.QuerySingleAsync<int>($"select count(*) from t_time_at('{address}')"));
            Assert.InRange(await PagesAsync($"select * from t_time_at('{address}')"), 1, 60);
            string condition = $"t_time_overlaps(t, '{address}', '{address}')";
            Assert.InRange(await PagesAsync($"select * from t where {condition}"), 1, 60);
        }
    }

    [Theory]
    [InlineData("timetz", "time with time zone")]
    [InlineData("macaddr", "macaddr")]
    [InlineData("real", "real")]
    public async Task CreateIndex_NamesTheTypesThatItTakes(string type, string named)
    {
        await Sql.ExecuteAsync($"create table t (s {type}, e {type})");
        PostgresException error = await Assert.ThrowsAsync<PostgresException>(
            () => Sql.ExecuteAsync("select temporalsql.create_index('t', 's', 'e')"));
        Assert.Contains($"unsupported type {named}", error.MessageText);
        Assert.Contains("time, smallint", error.Hint);
    }

    [Fact]
    public async Task IndexWithoutFunctions_FollowsSmallintsThatAreWidened()
    {
        await Sql.ExecuteAsync("""
            create table t as select i::smallint as s, (i + 5)::smallint as e from generate_series(1, 200) i;
            select temporalsql.create_index('t', 's', 'e', functions => false);
            alter table t alter s type integer, alter e type integer;
            insert into t values (-100000, 100000);
            """);
        Assert.Empty(await Sql.QueryAsync<string>("select detail from temporalsql.verify('t_time') where not ok"));
    }
}
