using System.Data.Common;
using Dapper;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Tests.DropIn;

/// <summary>What is read from the system catalogs, and for which session context.</summary>
public sealed class CatalogTests(Server server) : DropInTest(server)
{
    private static readonly object Parameters = new { from = From, to = From.AddHours(3) };

    [Fact]
    public async Task ResolveNames_DescribesRelationsAndReusesUnchangedEntries()
    {
        await Sql.ExecuteAsync("""
            create domain amount as numeric(8, 2);
            create table plain (id int primary key, price amount, s date, e date, d int not null unique deferrable);
            create index on plain (s, (id + 1), e);
            create index on plain using gist (daterange(s, e)) where id > 0;
            create function get_day() returns date stable language sql return current_date;
            create view plain_view with (security_barrier) as select id from plain where s < get_day();
            """);
        TemporalDataSource db = Wrap(connectionString: With(settings => settings.MaxPoolSize = 1));
        await using TemporalConnection connection = (TemporalConnection)await db.OpenConnectionAsync();
        RelationName[] names = [new(null, "plain_view"), new(null, "b")];
        ValueTask<CatalogSnapshot> ResolveAsync() => db.Engine.Router.Catalog.ResolveNamesAsync(
            names, [new(null, "random")], connection.Driver, null, async: false, default);

        CatalogSnapshot first = await ResolveAsync();
        ViewDefinition view = first.FindRelation(names[0])!.View!;
        RelationDefinition table = first.FindRelation(view.Query.Tables.Single().Relation)!;
        Assert.True(view.IsSecurityBarrier);
        Assert.Equal([Schema, "plain"], view.Query.Tables.Single().Name);
        Assert.Equal(["id"], Assert.Single(table.UniqueKeys));
        Assert.Equal(["id", "d", "s"], table.BTrees.Select(index => Assert.Single(index.Columns)));
        Assert.Equal("daterange(s, e) (id > 0)", $"{table.RangeIndexes[0].Keys[0]} {table.RangeIndexes[0].Predicate}");
        Assert.Equal(("numeric", (8 << 16) + 6), (table.Columns[1].Definition.TypeName, table.Columns[1].TypeModifier));
        Assert.True(first.FindFunction(Schema, "get_day")!.IsStable);
        Assert.False(first.FindFunction(null, "random")!.IsStable);

        await Sql.ExecuteAsync("alter table plain drop constraint plain_pkey");
        await db.Engine.Router.Catalog.RefreshAsync([], [], connection.Driver);
        CatalogSnapshot second = await ResolveAsync();
        Assert.Empty(second.FindRelation(new(Schema, "plain"))!.UniqueKeys);
        Assert.Same(first.FindEntry(names[0]), second.FindEntry(names[0]));
        Assert.Single(second.FindTemporalIndexes(names[1]));
    }

    [Fact]
    public async Task Query_NamingManyTablesOnAPoolOfOne_ReadsEachTableOnce()
    {
        RelationName[] names = [.. Enumerable.Range(0, 8).Select(number => new RelationName(null, $"t{number}"))];
        await Sql.ExecuteAsync(string.Concat(names.Select(name => $"""
            create table {name.Name} (s int, e int);
            select temporalsql.create_index('{name.Name}', 's', 'e');
            """)));
        TemporalDataSource db = Wrap(connectionString: With(settings => settings.MaxPoolSize = 1));
        async Task<CatalogSnapshot> GetSnapshotAsync()
        {
            await using TemporalConnection connection = (TemporalConnection)await db.OpenConnectionAsync();
            return await db.Engine.Router.Catalog.ResolveNamesAsync([], [], connection.Driver, null, true, default);
        }

        await db.Engine.Router.Catalog.RefreshAsync(names[..1], []);
        CatalogEntry? firstEntry = (await GetSnapshotAsync()).FindEntry(names[0]);
        foreach (RelationName name in names)
        {
            await db.CreateCommand($"select from {name.Name} where s < 2 and e > 1").ExecuteNonQueryAsync();
        }

        await db.Engine.Router.Catalog.RefreshAsync([], []);
        CatalogSnapshot snapshot = await GetSnapshotAsync();
        await db.Engine.Router.Catalog.RefreshAsync([], []);

        Assert.All(names, name => Assert.Single(snapshot.FindTemporalIndexes(name)));
        Assert.Same(firstEntry, snapshot.FindEntry(names[0]));
        Assert.Same(snapshot, await GetSnapshotAsync());
    }

    [Theory]
    [InlineData("set search_path = {0}")]
    [InlineData("select set_config('search_path', '{0}', false)")]
    [InlineData("begin; set local search_path = {0}")]
    public async Task Query_InEachTenantSchema_UsesThatTenantsIndex(string selectTenant)
    {
        const string Query = $"select id from events where {Overlap} order by id";
        string[] tenants = [Schema + "_0", Schema + "_1"];
        foreach ((int remainder, string tenant) in tenants.Index())
        {
            await Sql.ExecuteAsync($"""
                create schema {tenant};
                create table {tenant}.events as select * from b where id % 2 = {remainder};
                select temporalsql.create_index('{tenant}.events', 's', 'e');
                """);
        }

        DbConnection db = await OpenAsync();
        foreach (string tenant in tenants.Concat(tenants))
        {
            int[] expected = [.. await Sql.QueryAsync<int>(Query.Replace("events", $"{tenant}.events"), Parameters)];
            await db.ExecuteAsync(selectTenant.Replace("{0}", tenant));
            int rewrittenCount = 0;
            await EventuallyAsync(() =>
            {
                Assert.Equal(expected, db.Query<int>(Query, Parameters));
                return Routes.Pop() == StatementRoute.Index && ++rewrittenCount == 4;
            });
            await db.ExecuteAsync("commit");
        }

        await Sql.ExecuteAsync($"""
            select temporalsql.drop_index(s || '.events_time') from unnest(@tenants) s;
            drop schema {string.Join(", ", tenants)} cascade
            """, new { tenants });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Query_WithNotValidNotNull_ReturnsTheBareDriversRows(bool isReplacedAfterRead)
    {
        Assert.SkipWhen(Sql.PostgreSqlVersion.Major < 18, "NOT NULL NOT VALID requires PostgreSQL 18.");
        const string AddNulls = """
            alter table n alter e drop not null, alter w drop not null;
            insert into n values (-1, 1, null, 1), (-2, 1, 400, null);
            alter table n add not null e not valid, add not null w not valid;
            """;
        await Sql.ExecuteAsync("""
            create table n (id int primary key, s int not null, e int not null, w int not null);
            insert into n select i, i, i + 9, i from generate_series(1, 300) i;
            select temporalsql.create_index('n', 's', 'e', weight_column => 'w', count_summary => true);
            """);
        await Sql.ExecuteAsync(isReplacedAfterRead ? "select 1" : AddNulls);
        DbConnection db = await OpenAsync();
        await Sql.ExecuteAsync(isReplacedAfterRead ? AddNulls : "select 1");

        const string Rows = "from n where s < 200 and e > 150";
        foreach (string sql in new[] { $"select count(*) {Rows}", $"select id {Rows} order by w desc, id limit 1" })
        {
            for (int run = 0; run < 6; run++)
            {
                Assert.Equal(await Sql.ExecuteScalarAsync<long>(sql), await db.ExecuteScalarAsync<long>(sql));
            }
        }
    }
}
