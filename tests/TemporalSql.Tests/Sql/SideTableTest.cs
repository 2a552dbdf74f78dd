using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>
/// Long rows whose weights rise with their starts, so that only the slot trees can rank them quickly.
/// </summary>
public abstract class SideTableTest(Server server) : DatabaseTest(server)
{
    protected const string Table = """
        create table t (id int primary key, s int, e int, kind int, w int, note text);
        insert into t select i, i, i + i * 7919 % 12000, i % 2, i from generate_series(1, 24000) i;
        """;

    protected const string Index =
        "select temporalsql.create_index('t', 's', 'e', type_column => 'kind', weight_column => 'w', "
        + "count_summary => true);";

    /// <summary>Whether queries may use the side tables.</summary>
    protected Task<bool> BelievedAsync(NpgsqlConnection? on = null) =>
        (on ?? Sql).QuerySingleAsync<bool>("select t_time_ready(generation) is not null "
            + "from temporalsql._find_index('t_time')");

    /// <summary>Holds top-k and counts against the plain predicate, in one statement and so in one snapshot.</summary>
    protected async Task AssertRightAsync(NpgsqlConnection? on = null, string table = "t",
        string rows = "id, s, e, kind, w") => Assert.Empty(await (on ?? Sql).QueryAsync<int>($"""
        with plain (id, s, e, kind, w) as materialized (select {rows} from {table})
        select at from generate_series(500, 26000, 4999) at
        where array(select r.id from t_time_top_at(at, 1, 8) r (id)) <> array(select id from plain where s <= at
            and e > at and kind = 1 and w is not null order by w desc, id limit 8)
           or array(select r.id from t_time_top(at, at + 900, 0, 8) r (id)) <> array(select id from plain
           where s < at + 900 and e > at and kind = 0 and w is not null order by w desc, id limit 8)
           or t_time_count(at, at + 3000) <> (select count(*) from plain where s < at + 3000 and e > at)
        """));

    protected async Task AssertSoundAsync()
    {
        Assert.Empty(
            await Sql.QueryAsync<string>("select part || ': ' || detail from temporalsql.verify('t_time') "
            + "where not ok"));
        Assert.True(await BelievedAsync());
    }
}
