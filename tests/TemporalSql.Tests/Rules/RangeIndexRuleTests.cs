namespace TemporalSql.Tests.Rules;

public sealed class RangeIndexRuleTests(Server server) : GeneratedRuleTest(server)
{
    private const string Rule = "RangeIndexRule";

    [Theory]
    [InlineData(0, "timestamptz", "gist (tstzrange(s, e))")]
    [InlineData(1, "timestamp", "spgist (tsrange(s, e, '[]'))")]
    [InlineData(2, "date", "gist (daterange(s, coalesce(e, 'infinity'), '(]'))")]
    [InlineData(3, "int", "gist (int4range(s, e, '()'))")]
    [InlineData(4, "timestamptz", "spgist (p)")]
    [InlineData(5, "date", "gist (p)")]
    [InlineData(6, "int", "spgist (int8range(s, e))")]
    [InlineData(7, "date", "gist (daterange(s, e))")]
    public Task Execute_ByEveryStrategy_MatchesTheBareDriver(int caseNumber, string type, string index) =>
        AssertShapesAsync(
            caseNumber,
            new(type) { HasRangeColumn = index.EndsWith("(p)", StringComparison.Ordinal), HasReversedRows = false },
            $"create index on t using {index}",
            CreateShapes);

    private static IEnumerable<Shape> CreateShapes(ShapeBuilder sql)
    {
        (string s, string e) = sql.Schema.HasRangeColumn ? ("lower(p)", "upper(p)") : ("s", "e");
        string Where() => sql.Pick(sql.WriteOverlaps("t", "@from", "@to"), sql.WriteOverlaps("t", "@to", "@from"))
            + sql.WriteFilter("t");
        string On() => sql.Pick(sql.WriteOverlaps("t", "o.at", "o.until"), sql.WriteOverlaps("t", "o.at", "o.at"))
            + sql.WriteKeyJoin("t");
        string Join() => sql.Pick("join", "left join");

        string[] rewritten =
        [
            $"select id from t where {Where()}",
            $"select id from t where {sql.WriteOverlaps("t", "@from", "@from")}",
            $"select id from t where {sql.WriteOverlaps("t", sql.Schema.WriteValue(19), sql.Schema.WriteValue(21))}",
            $"select id from t where {s} >= @from and {e} <= @to",
            $"select id from t where {sql.Pick(s, e)} {sql.Pick("=", "<", ">", "<=", ">=")} @from",
            $"select id from t where ({Where()}) or ({Where()})",
            $"select name, id from keys {Join()} t on t.k = keys.k and {Where()}",
            $"select name, id from keys left join t on t.k = keys.k where {Where()}",
            $"select o.id, t.id from o {Join()} t on {On()}",
            $"select o.id, t.id from t, o where {On()}",
            $"select o.id from o where {sql.Pick("", "not ")}exists (select from t where {On()})",
            $"select id from (select * from t where id > 9) t where {Where()}",
            $"select id from t where {Where()} for update",
            $"update t set tag = tag where {Where()} returning id",
        ];
        string[] others =
        [
            $"select id from t where {e} is null and {s} < @to",
            $"select id from t where not ({e} <= @from or {s} >= @to)",
            $"select id from t where ({s}, {e}) {(sql.Schema.Type == "int" ? "<" : "overlaps")} (@from, @to)",
            $"select c.day, count(t.id) from calendar c left join t on {sql.WriteContains("t", "c.day")} group by 1",
        ];
        return [.. rewritten.Select(text => new Shape(Rule, text)), .. others.Select(text => new Shape(null, text))];
    }
}
