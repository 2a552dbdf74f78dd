using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Rules;

/// <summary>The index behind a constraint serves plain predicates in a database without TemporalSql.</summary>
public sealed class RangeConstraintTests(Server server) : RuleTest(server)
{
    [Theory]
    [InlineData("s int, e int, exclude using gist (int4range(s, e) with &&)", "s", "e")]
    [InlineData("s int, e int, exclude using gist (k with &&, int4range(s, e) with &&) where (id > 0)", "s", "e")]
    [InlineData("p int4range, primary key (k, p without overlaps)", "lower(p)", "upper(p)")]
    public async Task Execute_WithoutInstall_ReadsTheConstraintsIndex(string columns, string start, string end)
    {
        Assert.SkipWhen(
            columns.Contains("without overlaps") && Sql.PostgreSqlVersion.Major < 18,
            "WITHOUT OVERLAPS needs PostgreSQL 18.");
        string connectionString = await Server.Postgres.CreateDatabaseAsync();
        NpgsqlConnection bare = await ConnectAsync(connectionString);
        string period = start == "s" ? "3 * i, 3 * i + 1 + i % 3" : "int4range(3 * i, 3 * i + 1 + i % 3)";
        await bare.ExecuteAsync($"""
            create table t (id int, k int4range, {columns});
            insert into t select i, '[1,2)', {period} from generate_series(1, 3000) i;
            create table o as select i as id, nullif(i * 7, 14) as at from generate_series(1, 9) i;
            analyze t, o
            """);
        TemporalConnection db = await OpenAsync(connectionString);
        string window = $"select id from t where id > 0 and {start} < 330 and {end} > 300";
        string join = $"select o.id, t.id from o left join t on t.id > 0 and o.at between {start} and {end}";

        await AssertEquivalentAsync(
            db,
            [
                new("RangeIndexRule", window),
                new("RangeIndexRule", join),
                new("RangeIndexRule", $"{window} order by id") { IsInTransaction = true },
                new("RangeIndexRule", $"{join} order by 1, 2") { IsInTransaction = true },
                new(
                    "SweepAggregateRule",
                    $"select d, count(*) from generate_series(1, 50) d join t on d between {start} and {end} "
                        + "group by d"),
            ],
            bare);
        Assert.Equal(Relational.ReasonCode.Rewritten, (await ExplainAsync(db, window)).Code);
    }
}
