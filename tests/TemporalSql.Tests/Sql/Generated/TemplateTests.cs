using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql.Generated;

public sealed class TemplateTests(Server server) : DatabaseTest(server)
{
    [Theory]
    [InlineData("{a} < {b_2} and {a}", """{"a": "x", "b_2": 7, "unused": null}""", "x < 7 and x")]
    [InlineData("{a}{b}", """{"a": "{b}", "b": "\\1 %s {a}"}""", @"{b}\1 %s {a}")]
    [InlineData("'{0,1}' {} {A}{a}", """{"a": ""}""", "'{0,1}' {} {A}")]
    public async Task Render_ReadsTheTemplateOnce(string template, string names, string expected) =>
        Assert.Equal(expected, await RenderAsync(template, names));

    [Theory]
    [InlineData("""{"a": "x"}""")]
    [InlineData("""{"a": "x", "b": null}""")]
    public async Task Render_RefusesANameWithNoValue(string names)
    {
        PostgresException error = await Assert.ThrowsAsync<PostgresException>(() => RenderAsync("{a} {b}", names));
        Assert.Contains("{b}", error.MessageText);
    }

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public async Task CreateIndex_TakesNamesThatLookLikePlaceholders(string layout)
    {
        await Sql.ExecuteAsync($$"""
            create table "{table}" (
                "{rows}" int primary key, "{end}" int, "{start}" int, "{kind}%s" text, "{nothing}" int);
            insert into "{table}" select i, i, i + 10, 'a', i % 7 from generate_series(1, 300) i;
            select temporalsql.create_index('"{table}"', '{end}', '{start}', name => '{pending}',
                layout => '{{layout}}', partition_by => array['{kind}%s'], value_column => '{nothing}',
                type_column => '{kind}%s', weight_column => '{nothing}', count_summary => true);
            select temporalsql.track_changes('{pending}');
            delete from "{table}" where "{rows}" = 100;
            """);

        Assert.Equal((9, 8, 9, 97), await Sql.QuerySingleAsync<(long, long, long, int)>("""
            select "{pending}_count"(100, 101),
                   (select count(*) from "{pending}_related"('contains', 99, 100)),
                   (select count(*) from "{table}" t where "{pending}_overlaps"(t, 100, 101)),
                   (select "{rows}" from "{pending}_top_at"(100, 'a', 1))
            """));
        Assert.True(await Sql.QuerySingleAsync<bool>("select bool_and(ok) from temporalsql.verify('{pending}')"));
    }

    private Task<string> RenderAsync(string template, string names) =>
        Sql.QuerySingleAsync<string>("select temporalsql._render(@template, @names::jsonb)", new { template, names });
}
