using Dapper;

namespace TemporalSql.Tests.Sql.Guest;

/// <summary>An index without functions never stops a migration of its bounds.</summary>
public sealed class BoundRetypeTests(Server server) : GuestTest(server)
{
    private const string Timestamp = "timestamp '2026-01-01' + {0} * interval '1 day'";

    [Theory]
    [InlineData("tide", "timestamp", Timestamp, "timestamptz")]
    [InlineData("tide", "timestamp", Timestamp, "date")]
    [InlineData("tide", "app.instant", Timestamp, "text")]
    [InlineData("tide", "date", Timestamp, "timestamptz")]
    [InlineData("tide", "integer", "{0}", "timestamptz using to_timestamp({0})")]
    [InlineData("tide", "numeric", "{0}", "real")]
    [InlineData("ritree", "timestamptz", Timestamp, "timestamp")]
    [InlineData("ritree", "float8", "{0}", "numeric")]
    public async Task AlterColumnType_OneBoundAtATime_Succeeds(string layout, string type, string bound, string newType)
    {
        string createIndex = $"""
            select temporalsql.create_index('app.u', 's', 'e', layout => '{layout}', functions => false,
                weight_column => 'w', type_column => 'w');
            """;
        await Owner.RunAsync($"""
            create domain app.instant as timestamp;
            create table app.u (id int primary key, s {type}, e {type}, w int);
            insert into app.u select id, {bound.Replace("{0}", "s")}, {bound.Replace("{0}", "e")}, w from app.t;
            {createIndex}
            """);
        await AssertProbeUsesIndexAsync();

        foreach (string column in new[] { "s", "e" })
        {
            await Owner.RunAsync($"alter table app.u alter {column} type {newType.Replace("{0}", column)}");
            Assert.Equal(300, await Owner.Sql.ExecuteAsync("update app.u set w = w + 1"));
        }

        (string state, string problem) =
            await Owner.OneAsync<(string, string)>("select state, problem from temporalsql.status('u_time')");
        Assert.Equal("broken", state);
        Assert.Contains("drop_index", problem);
        await Owner.RunAsync("select temporalsql.drop_index('u_time')");
    }

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public async Task AlterColumnType_OfRange_Succeeds(string layout)
    {
        await Owner.RunAsync($"""
            create table app.u as select id, tsrange({Timestamp.Replace("{0}", "s")}, {Timestamp.Replace("{0}", "e")}) r
            from app.t;
            select temporalsql.create_index('app.u', 'r', layout => '{layout}', functions => false);
            """);
        await AssertProbeUsesIndexAsync();

        await Owner.RunAsync("alter table app.u alter r type tstzrange using tstzrange(lower(r), upper(r))");
        Assert.Equal("broken", await Owner.OneAsync<string>("select state from temporalsql.status('u_time')"));
    }

    private async Task AssertProbeUsesIndexAsync()
    {
        string query = await Owner.OneAsync<string>("""
            select format('select from (select null::%1$s, null::%1$s offset 0) w (lo, hi), lateral (%2$s) c',
                temporalsql._argument_type(i), (temporalsql._probe_templates(i, 'app.u', 'true')).rows_with_reversed)
            from temporalsql._find_index('u_time') i
            """);
        string[] plan = [.. await Owner.Sql.QueryAsync<string>($"set enable_seqscan = off; explain {query}")];
        Assert.DoesNotContain(plan, line => line.Contains("Seq Scan"));
        Assert.Contains(plan, line => line.Contains("Index Cond") && line.Contains("p."));
    }
}
