namespace TemporalSql.Tests.Rules;

public sealed class IndexJoinRuleTests(Server server) : GeneratedRuleTest(server)
{
    private const string Rule = "IndexJoinRule";

    [Theory]
    [InlineData(0, "timestamptz", "tide", true, false)]
    [InlineData(1, "timestamp", "tide", false, false)]
    [InlineData(2, "date", "ritree", true, false)]
    [InlineData(3, "int", "ritree", false, false)]
    [InlineData(4, "int", "tide", true, true)]
    [InlineData(5, "timestamptz", "ritree", true, true)]
    public Task Execute_ByEveryStrategy_MatchesTheBareDriver(
        int caseNumber, string type, string layout, bool isKeyed, bool hasRangeColumn)
    {
        RuleSchema schema = new(type) { HasRangeColumn = hasRangeColumn, IsPartitioned = caseNumber == 1 };
        return AssertShapesAsync(caseNumber, schema, schema.WriteCreateIndex(layout, isKeyed), CreateShapes);
    }

    private static IEnumerable<Shape> CreateShapes(ShapeBuilder sql)
    {
        string On(string row = "t") => sql.WriteOuterWindow(row) + sql.WriteKeyJoin(row) + sql.WriteFilter(row);
        string Join() => sql.Pick("join", "left join");
        string OwnWindow() => sql.Schema.HasRangeColumn
            ? sql.Pick("b.p && a.p", sql.WriteOverlaps("b", "lower(a.p)", "upper(a.p)"))
            : sql.Schema.Type == "int" ? sql.WriteOverlaps("b", "a.s", "a.e")
            : sql.Pick(sql.WriteOverlaps("b", "a.s", "a.e"), "(b.s, b.e) overlaps (a.s, a.e)");

        string[] rewritten =
        [
            $"select o.id, t.id from o {Join()} t on {On()}",
            $"select o.id, t.id from t {sql.Pick("join", "right join")} o on {On()} where o.id > 2",
            $"select o.id, t.id from {sql.Pick("o, t", "t, o", "t cross join o")} where {On()}",
            $"select md5(x::text) from (select * from t join o on {On()}) x",
            $"select k, o.id, t.id from {sql.Pick("o join t", "t join o")} using (k) where {sql.WriteOuterWindow("t")}",
            $"select o.id from o where {sql.Pick("", "not ")}exists (select 1 from t where {On()})",
            $"select o.id from o where o.tag {sql.Pick("in", "not in")} (select t.tag from t where {On()})",
            $"select o.id from o left join t on {On()} where t.id is null",
            $"select o.id, (select max(t.amount) from t where {On()}) from o",
            $"select o.id, array(select t.id from t where {On()} order by t.id) from o",
            $"select o.id, x.id from o {Join()} lateral (select t.id from t where {On()}) x on true",
            $"select a.id, b.id from t a {Join()} t b on {OwnWindow()} and b.k = a.k and b.id > a.id",
            $"select count(*) from t a where not exists (select from t b where {OwnWindow()} and b.id <> a.id)",
            $"select name, o.id, t.id from keys {Join()} o on o.k = keys.k {Join()} t on {On()}",
            $"select name, o.id, t.id from t {Join()} keys on keys.k = t.k join o on {On()}",
            $"select name, o.id, t.id from keys left join (t join o on {On()}) on keys.k = o.k",
            $"select o.id, a.id, b.id from o {Join()} t a on {On("a")} {Join()} t b on {On("b")} and b.id < 40",
            $"select o.k, count(distinct t.tag), max(t.id) from o {Join()} t on {On()} group by o.k",
            $"select o.id, t.id from o {Join()} t on {On()} order by o.id desc, t.id limit 9 offset 2",
            $"with o as (select * from o union all select * from o) select o.id, t.id from o join t on {On()}",
            $"select o.id, t.id from o {Join()} t "
                + $"on {sql.WriteOverlaps("t", "o.at", "(select max(day) from calendar where week = o.k)")}",
            $"select o.id, v.id from o {Join()} (select * from t where id % 3 > 0) v on {On("v")}",
        ];
        string[] others =
        [
            $"select t.id, t.tag, count(distinct o.id) from o join t on {On()} group by t.id",
            $"select o.id, t.id from o left join t on t.k = o.k where {sql.WriteOverlaps("t", "o.at", "o.until")}",
            "select id from t where "
                + sql.WriteOverlaps("t", "@from", "(select max(day) from calendar where week = k)"),
            $"select o.id, t.id from t left join o on {On()}",
            $"select o.id, t.id from o full join t on t.k = o.k and {On()}",
            $"select o.id, t.id, t.ctid::text, to_json(t)::text from o join t on {On()}",
            $"select name, t.id from keys {Join()} t on t.k = keys.k and {sql.WriteOverlaps("t", "@from", "@to")}",
            $"select o.id, t.id from o join t on {On()} or t.id = o.id",
            $"select o.id, t.id, name from o left join (t {Join()} keys using (k)) on {On()}",
        ];
        return [.. rewritten.Select(text => new Shape(Rule, text)), .. others.Select(text => new Shape(null, text))];
    }
}
