using Npgsql;

namespace TemporalSql.Tests.DropIn;

/// <summary>
/// Generates statements over a table t (id, s, e, room), views on it, a table rooms and a table of windows w (a, b):
/// every place where a table can be read, around conditions from <see cref="Conditions"/>.
/// </summary>
internal sealed class Statements(Timeline timeline, Seeded random)
{
    public const string Setup = """
        create view renamed as select id, room, s as since, e as until from t where id > 3;
        create table archive as select id + 1000 as id, s, e, room from t where id < 9;
        create view both_tables as table archive union all table t;
        create table w as select id, s as a, e as b from t where id % 60 = 0;
        """;

    private readonly Conditions _conditions = new(timeline, random);

    /// <summary>Whether t may hold rows that end before they start, on which a range constructor fails.</summary>
    public bool HasReversedRows
    {
        get => !_conditions.MakesRanges;
        set => _conditions.MakesRanges = !value;
    }

    /// <summary>The flag tells whether it changes rows, and so must be rolled back.</summary>
    public (string Sql, NpgsqlParameter[] Parameters, bool Changes) Next()
    {
        _conditions.Begin(positional: random.OneIn(4));
        (string table, string q) = random.Pick(("t", ""), ("\"t\"", ""), ("T", "t."), ("t x", "x."), ("t as x", "x."));
        string own = q == "" ? "t." : q;
        string Where(string? qualifier = null) => _conditions.On(qualifier ?? q);
        string Join() => random.Pick("join", "left join", "right join", "full join");
        string Joined() => $"select r.room, {own}id from rooms r {Join()} {table} on {own}room = r.room";
        string Order() => $"order by {q}{random.Pick("s", "e", "room")} "
            + $"{random.Pick("", "desc", "nulls first", "desc nulls last")}, id";

        Func<string>[] reads =
        [
            () => $"{Joined()} and {Where(own)}",
            () => $"{Joined()} where {Where(own)}",
            () => $"select r.room from rooms r where {random.Pick("", "not ")}exists (select 1 from {table} "
                + $"where {own}room = r.room and ({Where()}))",
            () => $"select {q}room, count(*), min({q}id) from {table} where {Where()} group by {q}room",
            () => $"with c as (select {q}id from {table} where {Where()}) select id from c "
                + $"{random.Pick("union", "except", "intersect all")} select id from t where {Where("")}",
            () => $"select w.id, {own}id "
                + $"from w {random.Pick("join", "left join")} {table} on {_conditions.On(own, window: "w.")}",
            () => $"select w.id, (select count(*) from {table} "
                + $"where {_conditions.On(q, window: random.Pick("w.", ""))}) from w",
            () => $"select w.id, l.n from w, lateral (select max({q}id) as n from {table} "
                + $"where {_conditions.On(q, window: "w.")}) l",
            () => $"select id from renamed v where {_conditions.On(random.Pick("", "v."), "since", "until")}",
            () => $"select id from both_tables where {Where("")}",
            () => "with c (n, room, f, u) as (select id, room, s, e from t) "
                + $"select n from (select *, n as id from c) d where {_conditions.On("d.", "f", "u")}",
            () => $"select {q}id from {table} "
                + $"where {Where()} for {random.Pick("update", "share skip locked", "no key update nowait")}",
            () => $"update {table} set room = room where {Where()} returning {q}id",
            () => _conditions.IsPositional
                ? $"select 1 where exists (select from {table} where {Where()})"
                : $"select count(*) from {table} where {Where()}; select count(*) from rooms; "
                    + $"select id from t where {Where("")}",
        ];
        Func<string>[] plain =
        [
            () => $"select {random.Pick("count(*)", "count(1) as n", "count(*)::int")} from {table} where {Where()}",
            () => $"select {q}id, {q}room from {table} where {Where()} {Order()}"
                + random.Pick("", " limit 5", " limit 3 offset 2", " fetch first 4 rows only", " limit 7", " limit -1"),
            () => $"select {random.Pick("*", $"{q}id", $"{q}e as \"End\", {q}id", $"{q}id", $"{q}id * 2", $"{q}nope")} "
                + $"from {table} where {Where()}{random.Pick("", ";", " -- end")}",
        ];
        Func<string>[] changes =
        [
            () => $"update {table} set room = 9 where {Where()}",
            () => $"update {table} set room = w.id from w where w.id = 60 and ({_conditions.On(own, window: "w.")}) "
                + $"returning {own}id",
            () => $"delete from {table} where {Where()} returning {q}id",
            () => $"insert into rooms select {q}id, 'new' from {table} where {Where()} on conflict do nothing "
                + "returning room",
            () => $"with gone as (delete from {table} where {Where()} returning 1) select count(*) from gone",
        ];

        Func<string>[] kind = random.Pick(reads, reads, reads, reads, plain, plain, plain, plain, changes);
        _conditions.IsSimple = kind == plain && random.OneIn(2);
        string sql = random.Pick(kind)();
        return (sql, _conditions.Parameters, kind == changes);
    }
}
