namespace TemporalSql.Tests.Rules;

public sealed class SweepAggregateRuleTests(Server server) : GeneratedRuleTest(server)
{
    private const string Rule = "SweepAggregateRule";

    [Theory]
    [InlineData(0, "timestamptz", "tide", false)]
    [InlineData(1, "timestamp", "ritree", false)]
    [InlineData(2, "date", "tide", false)]
    [InlineData(3, "int", "tide", false)]
    [InlineData(4, "timestamptz", "tide", true)]
    [InlineData(5, "int", "ritree", true)]
    public Task Execute_ByEveryStrategy_MatchesTheBareDriver(
        int caseNumber, string type, string layout, bool hasRangeColumn)
    {
        RuleSchema schema = new(type) { HasRangeColumn = hasRangeColumn, IsPartitioned = caseNumber == 1 };
        return AssertShapesAsync(
            caseNumber, schema, schema.WriteCreateIndex(layout, isKeyed: caseNumber % 2 == 0), CreateShapes);
    }

    private static IEnumerable<Shape> CreateShapes(ShapeBuilder sql)
    {
        string On(string point, string? length = null) => sql.Pick(
            sql.WriteContains("t", point),
            sql.WriteOverlaps("t", point, $"{point} + {length ?? sql.WriteSeriesLength()}")) + sql.WriteFilter("t");
        string OnDay() => On("c.day", sql.Schema.WriteLength(2));
        string Totals() => $"{sql.WriteTotal("t")}, {sql.WriteTotal("t")}";
        string Join() => sql.Pick("join", "left join");
        string start = sql.Schema.HasRangeColumn ? "lower(a.p)" : "a.s";

        string[] rewritten =
        [
            $"select d, {Totals()} from {sql.WriteSeries()} d {Join()} t on {On("d")} group by d order by d",
            $"select g.d, {Totals()} from t, {sql.WriteSeries()} as g (d) where {On("g.d")} group by 1",
            $"select d, t.tag, {Totals()} from {sql.WriteSeries()} d {Join()} t on {On("d")} group by d, t.tag",
            $"with days as (select {sql.WriteSeries()} as d) "
                + $"select d, {Totals()} from days {Join()} t on {On("d")} group by d",
            $"select d, (select {sql.WriteTotal("t")} from t where {On("d")}) from {sql.WriteSeries()} d",
            $"select d, x.* from {sql.WriteSeries()} d, "
                + $"lateral (select k, {Totals()} from t where {On("d")} group by k) x",
            $"select c.day, {Totals()} from calendar c {Join()} t on {OnDay()} where c.week > 0 group by c.day",
            $"select week, {Totals()} from t {sql.Pick("join", "right join")} calendar c on {OnDay()} group by week",
            $"select {Totals()} from calendar c {Join()} t on {OnDay()}",
            $"select c.day, name, {Totals()} from calendar c cross join keys "
                + $"{Join()} t on t.k = keys.k and {OnDay()} group by c.day, name",
            $"select c.day, name, {Totals()} from calendar c join t on {OnDay()} {Join()} keys using (k) group by 1, 2",
            $"select c.day, count(t.id) from calendar c {Join()} t on {OnDay()} group by c.day having count(t.id) > 9 "
                + "order by count(t.id) desc, c.day",
            $"select c.day, sum(count(*)) over (order by c.day) from calendar c {Join()} t on {OnDay()} group by c.day",
            $"select c.day from calendar c where (select count(*) from t where {OnDay()}) > 10",
            $"select o.id, (select {sql.WriteTotal("t")} from t where t.k = o.k "
                + $"and {sql.WriteOverlaps("t", "o.at", "o.until")}) from o",
            $"select o.id, {Totals()} from o {Join()} t on {sql.WriteOuterWindow("t")}{sql.WriteKeyJoin("t")} "
                + "group by o.id",
            $"select max(n) from (select a.id, count(*) as n from t a join t on {sql.WriteContains("t", start)} "
                + $"where {start} >= @from group by a.id) x",
            $"select a.k, max((select count(*) from t where t.k = a.k and {sql.WriteContains("t", start)})) "
                + "from t a group by a.k",
            $"select d, count(*) from {sql.WriteSeries()} d join t on {On("d")} group by d order by 2 desc, d limit 1",
        ];
        string[] others =
        [
            $"select c.day, count(distinct t.k), max(t.amount) from calendar c {Join()} t on {OnDay()} group by c.day",
            $"select c.day, {Totals()} from calendar c left join t on {OnDay()} where t.amount > 0 group by c.day",
            $"select c.day, {Totals()} from t left join calendar c on {OnDay()} group by c.day",
            $"select week, sum(t.id * week), min(c.day), count(*) from calendar c join t on {OnDay()} group by week",
            $"select week, t.price = 1, count(*) from calendar c join t on {OnDay()} group by 1, 2",
            $"select distinct count(*) from calendar c {Join()} t on {OnDay()} group by week order by 1",
        ];
        return [.. rewritten.Select(text => new Shape(Rule, text)), .. others.Select(text => new Shape(null, text))];
    }
}
