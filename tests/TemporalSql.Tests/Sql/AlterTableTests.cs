using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>
/// Migrations of an indexed table. PostgreSQL 19 refuses to rewrite a table while a parsed function body has a
/// parameter of its row type.
/// </summary>
public sealed class AlterTableTests(Server server) : DatabaseTest(server)
{
    private const string CreateTable = """
        create domain required as int not null;
        create table t (note text collate "POSIX", flag int[], id int primary key, s required, e int, during int4range,
            tag varchar collate "C", kind int, w int, extra int, filler text default repeat('x', 300));
        insert into t (id, s, e, during, tag, kind, w)
        select i, i, i + 3, int4range(i, i + 3), 'tag' || i % 3, i % 2, i % 17 from generate_series(1, 8000) i;
        """;

    private const string Rewrites = """
        alter table t add constant_default int not null default 1;
        alter table t add volatile_default float8 default random();
        alter table t add generated int generated always as (id * 2) stored;
        alter table t alter extra type bigint;
        """;

    private const string Overlaps = "select id from t where t_time_overlaps(t, 500, 510) order by id";

    [Theory]
    [InlineData("'s', 'e', partition_by => '{tag}', count_summary => true")]
    [InlineData("'s', 'e', layout => 'ritree', value_column => 'w', type_column => 'kind', weight_column => 'w'")]
    [InlineData("'during', count_summary => true")]
    public async Task AlterTable_RewritesRenamesAndDrops_KeepIndexInUse(string arguments)
    {
        await Sql.ExecuteAsync($"""
            {CreateTable}
            select temporalsql.track_changes(temporalsql.create_index('t', {arguments}));
            """);
        string[] migrations =
        [
            Rewrites,
            "alter table t rename s to x; alter table t rename e to s; alter table t rename during to period",
            "alter table t drop flag",
            "alter table t drop note, drop extra, drop constant_default, drop volatile_default, drop generated",
            "select temporalsql.repair('t_time'); alter table t add later int default 2",
        ];
        List<int> expected = [.. Enumerable.Range(498, 12)];
        foreach (string migration in migrations)
        {
            await Sql.ExecuteAsync(migration);
            await Sql.ExecuteAsync("delete from t where id = @id", new { id = expected[0] });
            expected.RemoveAt(0);

            Assert.Equal(expected, await Sql.QueryAsync<int>(Overlaps));
            Assert.InRange(await PagesAsync(Overlaps), 1, await PagesAsync("select count(filler) from t") / 5);
            Assert.Equal("ready", await Sql.QuerySingleAsync<string>("select state from temporalsql.status()"));
        }

        Assert.Empty(await Sql.QueryAsync<string>("select detail from temporalsql.verify('t_time') where not ok"));
    }

    [Theory]
    [InlineData("'s', partition_by => '{tag}'")]
    [InlineData("'s', 'e', functions => false")]
    public async Task AlterTable_IndexWithoutRowFunctions_RewritesTable(string arguments)
    {
        await Sql.ExecuteAsync($"{CreateTable} select temporalsql.create_index('t', {arguments}); {Rewrites}");

        Assert.Equal("ready", await Sql.QuerySingleAsync<string>("select state from temporalsql.status()"));
    }

    [Fact]
    public async Task Write_SnapshotOlderThanIndex_UpdatesCountSummary()
    {
        await Sql.ExecuteAsync($"{CreateTable} alter table t drop flag");
        await using NpgsqlConnection writer = new(ConnectionString);
        await writer.OpenAsync();
        await writer.ExecuteAsync("begin isolation level repeatable read; select 1");
        await Sql.ExecuteAsync("""
            select temporalsql.create_index('t', 's', 'e', count_summary => true);
            alter table t drop note;
            """);

        await writer.ExecuteAsync("delete from t where id = 498");
        Assert.Equal(Enumerable.Range(499, 11), await writer.QueryAsync<int>(Overlaps));
        await writer.ExecuteAsync("commit");

        Assert.Empty(await Sql.QueryAsync<string>("select detail from temporalsql.verify('t_time') where not ok"));
    }
}
