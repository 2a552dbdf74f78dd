namespace TemporalSql.Tests.Rules;

public sealed class TopPerGroupRuleTests(Server server) : GeneratedRuleTest(server)
{
    private const string Rule = "TopPerGroupRule";

    [Theory]
    [InlineData(0, "timestamptz", "start-only")]
    [InlineData(1, "date", "start-only")]
    [InlineData(2, "timestamp", "start-only")]
    [InlineData(3, "timestamptz", "tide")]
    [InlineData(4, "int", "tide")]
    [InlineData(5, "timestamp", "tide")]
    [InlineData(6, "int", "btree")]
    public Task Execute_ByEveryStrategy_MatchesTheBareDriver(int caseNumber, string type, string layout)
    {
        RuleSchema schema = new(type);
        string createIndex = layout == "btree" ? "create index on t (k, s)" : schema.WriteCreateIndex(layout, true);
        return AssertShapesAsync(caseNumber, schema, createIndex, CreateShapes);
    }

    [Theory]
    [InlineData("tide")]
    [InlineData("start-only")]
    public Task Execute_WithTwoKeysAndWideValues_MatchesTheBareDriver(string layout)
    {
        RuleSchema schema = new("date") { IsPartitioned = true };
        string setup = $"""
            update t set tag = (select string_agg(md5(i::text), '') from generate_series(1, 200) i) where tag = 'c';
            update o set tag = (select max(tag) from t where length(tag) > 1) where tag = 'c';
            {schema.WriteCreateIndex(layout, isKeyed: true).Replace("'k'", "'tag', 'k'")}
            """;
        string[] statements =
        [
            "select distinct on (k, tag) id from t where s <= @to order by k, tag, s desc, id",
            "select distinct on (k) id from t where tag = 'a' order by k, s desc, id",
            "select o.id, max(s) from o left join t using (tag, k) group by o.id",
            "select id from t where s = (select max(s) from t n where n.k = t.k and n.tag = t.tag and s < @to)",
            "select id from t where not exists (select from t n where n.k = t.k and n.tag = t.tag and n.s > t.s)",
        ];
        return AssertShapesAsync(null, schema, setup, _ => statements.Select(text => new Shape(Rule, text)));
    }

    private static IEnumerable<Shape> CreateShapes(ShapeBuilder sql)
    {
        string Before(string point, string row = "t") => $"{row}.s {sql.Pick("<", "<=")} {point}";
        string Where() => sql.Pick(Before("@to"), Before("@to"), sql.WriteContains("t", "@to"), "true")
            + sql.WriteFilter("t");
        string On() => $"t.k = o.k and {sql.Pick(Before("o.at"), sql.WriteContains("t", "o.at"), "true")}"
            + sql.WriteFilter("t");
        string Order() => $"t.s {sql.Pick("desc", "desc", "desc nulls last", "", "nulls first")}";
        string Rank(string key) => sql.Pick(
            $"row_number() over (partition by {key} order by {Order()}, t.id)",
            $"rank() over (partition by {key} order by {Order()})");
        string First() => sql.Pick("= 1", "<= 1", "< 2", "<= 3", "= 2");
        string Join() => sql.Pick("join", "left join");
        string Extremum() => sql.Pick("max", "max", "min");
        string Newer() => sql.Pick(
            "n.s > t.s", "n.s < t.s", "(n.s > t.s or (n.s = t.s and n.id > t.id))", "(t.s, t.id) < (n.s, n.id)",
            "t.s < n.s and n.id <> t.id");

        string[] rewritten =
        [
            $"select distinct on (k) k, id from t where {Where()} order by k, {Order()}, id",
            $"select distinct on (1) t.k as key, s from t where {Where()} order by key desc, 2 desc",
            $"select distinct on (t.k) * from t where {Where()} and t.id % 50 > 0 order by t.k, {Order()}, id desc",
            $"select distinct on (o.id) o.id, t.id from o {Join()} t on {On()} order by o.id, {Order()}, t.id",
            $"select distinct on (o.id) o.id, t.id from t, o where {On()} order by o.id, {Order()}, t.id",
            $"select distinct on (t.k) name, t.id from t {Join()} keys on keys.k = t.k where {Where()} "
                + $"order by t.k, {Order()}, t.id",
            $"select distinct on (k) name, id from keys join t using (k) where {Where()} order by k, {Order()}, id",
            $"select id, n from (select t.*, {Rank("k")} as n from t where {Where()}) x where n {First()}",
            $"with x as (select id, tag, {Rank("t.k")} n from t where {Where()}) "
                + $"select id from x where n {First()} and tag = 'a'",
            $"select id from (select id, dense_rank() over w as n from t where {Where()} "
                + $"window w as (partition by k order by {Order()})) x where 1 = x.n",
            $"select * from (select o.id as outer_id, t.id, {Rank("o.id")} n from o {Join()} t on {On()}) x "
                + $"where n {First()}",
            $"select o.id, x.id from o {Join()} (select id, k, {Rank("k")} n from t where {Where()}) x "
                + $"on x.k = o.k and x.n {First()}",
            $"select o.id, x.id from (select distinct on (k) * from t where {Where()} order by k, {Order()}, id) x "
                + "join o on o.k = x.k",
            $"select id from (select {sql.Pick("id, s", "*", "t.*")}, {Extremum()}(s) over (partition by k) as last "
                + $"from t where {Where()}) x where {sql.Pick("s = last", "x.last = x.s")}",
            $"select distinct k, first_value(id) over w, first_value(tag) over w from t where {Where()} "
                + $"window w as (partition by k order by {Order()}, id)",
            $"select k, {Extremum()}(s) from t where {Where()} group by k",
            $"select o.id, {Extremum()}(t.s) from o {Join()} t on {On()} group by o.id",
            $"select t.id from t join (select k, {Extremum()}(s) as s from t where {Where()} group by k) m "
                + "on m.k = t.k and m.s = t.s",
            $"select id from t where (k, s) in (select k, max(s) from t where {Where()} group by k)",
            $"select id from t where s = (select {Extremum()}(n.s) from t n where n.k = t.k and {Before("@to", "n")}"
                + $"{sql.WriteFilter("n")}){sql.WriteFilter("t")}",
            $"select id from t where id = (select n.id from t n where n.k = t.k and {Before("@to", "n")} "
                + "order by n.s desc, n.id limit 1)",
            $"select o.id, t.id from o {Join()} t on t.k = o.k "
                + $"and t.s = (select max(n.s) from t n where n.k = t.k and {Before("o.at", "n")})",
            $"select id from t where t.s <= @to and not exists (select 1 from t n where n.k = t.k and {Newer()} "
                + $"and n.s <= @to){sql.WriteFilter("t")}",
            $"select id from t where not exists (select from t n where t.k = n.k and {Newer()}){sql.WriteFilter("t")}",
            $"select o.id, t.id from o {Join()} t on t.k = o.k and t.s <= o.at "
                + $"and not exists (select from t n where n.k = t.k and {Newer()} and n.s <= o.at)",
            $"select t.id from t left join t n on n.k = t.k and {Newer()} "
                + $"where {sql.Pick("n.id", "n.k")} is null{sql.WriteFilter("t")}",
            $"select o.id, x.k, x.place from o join (select k, max(s), rank() over (order by max(s), k) as place "
                + $"from t where {Where()} group by k) x on x.k = o.k",
            $"select o.id, x.s from o join (select distinct on (k % 2) k, max(s) as s from t where {Where()} "
                + "group by k order by k % 2, k) x on x.k = o.k",
        ];

        // The server serves these from a plain B-tree by itself.
        string[] others =
        [
            $"select o.id, x.id from o {Join()} lateral (select id from t where {On()} "
                + $"order by {Order()}, id limit {sql.Pick("1", "1", "3")}) x on true",
            $"select o.id, (select amount from t where {On()} order by {Order()}, id desc limit 1) from o",
            $"select o.id, (select {Extremum()}(s) from t where {On()}) from o",
            $"select id from t where k = @key and {Where()} order by {Order()} , id fetch first row only",
            $"select o.id, (select min(e) from t where t.k = o.k "
                + $"and {sql.Pick("t.e >= o.at", "e > @from", "true")}) from o",
            $"select k, min(e) from t where {sql.Pick("e >= @from", "e > @from and s < @to", "true")} group by k",
            "select k, max(s), (select count(*) from o where o.id < count(t.id)) from t group by k",
            "select distinct k, tag, first_value(id) over (partition by k order by s desc, id) from t",
            "select id from (select id, s, max(s) over (partition by k order by id) m from t) x where s = m",
            $"select k, max(s), count(*) from t where {Where()} group by k",
            $"select id from (select id, {Rank("k")} n, count(*) over (partition by k) c from t) x "
                + "where n = 1 and c > 20",
            $"select id from t where not exists (select from t n where n.k = t.k and {Newer()} and n.tag = 'b')",
            $"select id from t where not exists (select from t n where n.k = t.k and {Newer()} and n.s <= @to)",
            $"select distinct on (t.k) t.id from t join o on o.id = t.id % 30 order by t.k, {Order()}, t.id",
            $"select distinct on (o.id) o.id, t.id from o left join t on {On()} where t.tag = 'a' "
                + $"order by o.id, {Order()}, t.id",
            $"select distinct on (k, tag) id from t where {Where()} order by k, tag, {Order()}, id",
        ];
        return [.. rewritten.Select(text => new Shape(Rule, text)), .. others.Select(text => new Shape(null, text))];
    }
}
