using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>Top-k with each kind of key, type, weight and table.</summary>
public sealed class TopColumnTests(Server server) : DatabaseTest(server)
{
    [Theory]
    [InlineData("a text collate \"C\" primary key, b int, kind varchar(9000), w numeric", "", true)]
    [InlineData("a text, b int, kind mood, w real, primary key (b, a)", "", true)]
    [InlineData("a varchar(3000) primary key, b int, kind char(5), w numeric(10, 2)", "", true)]
    [InlineData("a text, b int, kind text, w float8, primary key (b, a)",
        "partition by hash (b); create table part partition of t for values with (modulus 1, remainder 0)", false)]
    [InlineData("a text, b int, kind text, w int", "", false)]
    public async Task Top_MatchesThePlainQuery(string columns, string more, bool hasSlots)
    {
        await Sql.ExecuteAsync($"""
            create type mood as enum ('sad', 'glad');
            create table t (s int, e int, {columns}) {more};
            insert into t select i, i + 40, md5(i::text), i % 7, 'sad', i / 9 from generate_series(1, 3000) i;
            select temporalsql.create_index('t', 's', 'e', type_column => 'kind', weight_column => 'w');
            update t set kind = 'glad' where s % 3 = 0;
            update t set w = null where s % 50 = 0;
            """);
        Assert.Equal(hasSlots, await Sql.QuerySingleAsync<bool>("select to_regclass('t_time_slots') is not null"));

        // Without a key, ties fall as they may.
        (string shown, string order) = !columns.Contains("primary") ? ("w", "")
            : ("a", columns.Contains("(b, a)") ? ", b, a" : ", a");
        async Task CheckAsync() => Assert.Empty(await Sql.QueryAsync<int>($"""
            select at from generate_series(0, 3000, 250) at
            where array(select {shown} from t_time_top_at(at, 'glad', 5)) <> array(select {shown} from t where s <= at
                and e > at and kind = 'glad' and w is not null order by w desc{order} limit 5)
               or exists (select from t_time_top_at(at, 'other', 5))
            """));

        await CheckAsync();
        await Sql.ExecuteAsync("""
            insert into t select 990, 1010, left(string_agg(encode(sha256(i::text::bytea), 'base64'), ''), 2600), 1,
                'glad', 5000 from generate_series(1, 100) i;
            update t set e = 1600 where w = 5000;
            """);
        await CheckAsync();
        Assert.Empty(await Sql.QueryAsync<string>("select detail from temporalsql.verify('t_time') where not ok"));
    }

    [Theory]
    [InlineData("mood", "'glad'", ", type_column => 'kind'")]
    [InlineData("varchar(9)", "'glad'", ", type_column => 'kind'")]
    [InlineData("int", "1", ", type_column => 'kind'")]
    [InlineData("text", "null", "")]
    public async Task Top_AmongManyShortRows_NeedsNoSlots(string type, string wanted, string options)
    {
        await Sql.ExecuteAsync($"""
            create type mood as enum ('sad', 'glad');
            create table t as select i as id, i as s, nullif(i + 40, 1000) as e, nullif(i % 23, 7) as w,
                (array[{(type == "int" ? "0, 1" : "'sad', 'glad'")}])[1 + i % 3]::{type} as kind
            from generate_series(1, 130000) i;
            alter table t add primary key (id);
            create index on t (s);
            select temporalsql.create_index('t', 's', 'e', weight_column => 'w'{options});
            alter table t rename w to weight;
            insert into t
            select -row_number() over (), s, e, abs(hashint8(row_number() over ())) % 30, {wanted}
            from unnest(array[null, -2147483648, -70000, -300, 0, 125, 1000, 2147483647]) s,
                 unnest(array[null, -2147483648, 0, 1, 125, 126, 1300, 70000, 2147483647]) e;
            analyze t;
            """);
        Assert.Null(await Sql.QuerySingleAsync<string?>("select to_regclass('t_time_slots')::text"));
        Assert.Empty(await Sql.QueryAsync<int>($"""
            select at from generate_series(0, 1250, 125) at, unnest(array[0, 3, 90]) k,
                lateral (select array(select id from t
                                      where coalesce(s <= at, true) and coalesce(e > at, true) and weight is not null
                                        and ({wanted} is null or kind = {wanted})
                                      order by weight desc, id limit k)) plain (ids)
            where array(select id from t_time_top_at(at, {wanted}, k)) <> ids
               or array(select id from t_time_top_at(at, {wanted}::{type}, k)) <> ids
               or array(select id from t_time_top_at(at, null::{type}, k))
                   <> array(select id from t_time_at(at) where weight is not null order by weight desc, id limit k)
               or array(select id from t_time_top(at, at + 1, {wanted}, k)) <> ids
               or exists (select from t_time_top_at(null, {wanted}, k))
            """));
        Assert.Equal(options != "", string.Concat(await Sql.QueryAsync<string>(
            $"explain select * from t_time_top_at(5, {wanted}::{type}, 3)")).Contains("t_time_typed"));
        string bad = options == "" ? "7, 1" : "null, -1";
        PostgresException error =
            await Assert.ThrowsAsync<PostgresException>(() => Sql.ExecuteAsync($"select t_time_top_at(5, {bad})"));
        Assert.Equal(PostgresErrorCodes.InvalidParameterValue, error.SqlState);
    }

    [Fact]
    public async Task Status_AsksForSlotsOnceTheRowsAreLong()
    {
        const string Drifted = "select drifted from temporalsql.status('t_time')";
        await Sql.ExecuteAsync("""
            create table t as select i as id, i as s, i + 5 as e from generate_series(1, 130000) i;
            alter table t add primary key (id);
            select temporalsql.create_index('t', 's', 'e', layout => 'ritree', weight_column => 'id');
            """);
        Assert.False(await Sql.QuerySingleAsync<bool>(Drifted));
        await Sql.ExecuteAsync("update t set e = s + 50000 where id % 15 = 0");
        Assert.True(await Sql.QuerySingleAsync<bool>(Drifted));
        await Sql.ExecuteAsync("select temporalsql.rebuild('t_time')");
        Assert.NotNull(await Sql.QuerySingleAsync<string?>("select to_regclass('t_time_slots2')::text"));
    }

    [Fact]
    public async Task Writes_SucceedWithATypeOrWeightTooWideForABTree()
    {
        await Sql.ExecuteAsync("""
            create table t (id int primary key, s int default 1, e int default 9, kind text, w numeric);
            select temporalsql.create_index('t', 's', 'e', type_column => 'kind', weight_column => 'w',
                value_column => 'w');
            insert into t (id, kind, w) values (1, (select string_agg(md5(i::text), '') from generate_series(1, 900) i),
                1), (2, 'a', 7::numeric ^ 20000), (3, 'a', 'NaN'), (4, 'a', 2);
            """);
        Assert.Equal([3, 2, 4], await Sql.QueryAsync<int>("select id from t_time_top_at(2, 'a', 9)"));
        Assert.Equal([1],
            await Sql.QueryAsync<int>("select id from t_time_top_at(2, (select kind from t where id = 1), 9)"));
    }

    [Fact]
    public async Task Top_TakesAnEnumAndOutlivesARenamedLabel()
    {
        await Sql.ExecuteAsync("""
            create type mood as enum ('sad', 'glad');
            create table t as select i as id, i as s, i + 5 as e, 'sad'::mood as kind from generate_series(1, 2000) i;
            alter table t add primary key (id);
            select temporalsql.create_index('t', 's', 'e', type_column => 'kind', weight_column => 'id');
            alter type mood rename value 'sad' to 'blue';
            """);
        Assert.Equal([10, 9], await Sql.QueryAsync<int>("select id from t_time_top_at(10, 'blue'::mood, 2)"));
    }
}
