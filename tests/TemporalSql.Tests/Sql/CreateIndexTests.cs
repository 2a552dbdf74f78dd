using System.Text;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

public sealed class CreateIndexTests(Server server) : DatabaseTest(server)
{
    private const string Objects = """
        select relname::text from pg_class where relnamespace = current_schema::regnamespace
        union all select proname from pg_proc where pronamespace = current_schema::regnamespace
        union all select name from temporalsql.indexes where schema_name = current_schema
        union all select attname from pg_attribute where attrelid = 't'::regclass
        union all select tgname from pg_trigger where tgrelid = 't'::regclass order by 1
        """;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync("create table t (id int primary key, s timestamptz, e timestamptz, day date, a text, "
            + "b text, doc jsonb); create view v as table t");
    }

    [Theory]
    [InlineData("'t', 'S', 'e'", "42703", "'S'")]
    [InlineData("'t', 'a'", "0A000", "text")]
    [InlineData("'t', 's', bounds => '[]'", "22023", "no end column")]
    [InlineData("'t', 's', layout => 'tide'", "22023", "layout => 'tide'")]
    [InlineData("'t', 's', weight_column => 'id', count_summary => true", "22023", "weight_column, count_summary")]
    [InlineData("'t', 's', name => 'mine'", "42710", "mine_at")]
    [InlineData("'t', 's', 'day'", "42804", "date")]
    [InlineData("'t', 'a', 'b'", "0A000", "text")]
    [InlineData("'t', 's', 's'", "22023", "'s'")]
    [InlineData("'v', 's', 'e'", "42809", ".v")]
    [InlineData("null, 's', 'e'", "42P01", "NULL")]
    [InlineData("'t', 's', 'e', layout => 'gist'", "22023", "'gist'")]
    [InlineData("'t', 's', 'e', bounds => '(]'", "22023", "'(]'")]
    [InlineData("'t', 's', 'e', partition_by => array['nope']", "42703", "'nope'")]
    [InlineData("'t', 's', 'e', partition_by => array['a', 'a']", "42701", "'a'")]
    [InlineData("'t', 's', 'e', partition_by => array['doc']", "0A000", "jsonb")]
    [InlineData("'t', 's', 'e', value_column => 'nope'", "42703", "'nope'")]
    [InlineData("'t', 's', 'e', weight_column => 'a'", "0A000", "weight_column 'a'")]
    [InlineData("'t', 's', 'e', type_column => 'day'", "0A000", "type_column 'day'")]
    [InlineData("'t', 's', 'e', name => ''", "42602", "0 bytes")]
    [InlineData("'t', 's', 'e', name => repeat('é', 26)", "42602", "52 bytes")]
    [InlineData("'t', 's', 'e', name => 'first'", "42710", "'first'")]
    [InlineData("'t', 's', 'e', name => 'mine'", "42710", "mine_at")]
    [InlineData("'t', 's', 'e', name => 'ours'", "42710", "ours_tide")]
    public async Task CreateIndex_RefusesBadInputAndLeavesNothing(string arguments, string state, string named)
    {
        await Sql.ExecuteAsync("""
            select temporalsql.create_index('t', 's', 'e', name => 'first');
            create function mine_at() returns int language sql as 'select 1';
            create table ours_tide ();
            """);
        IEnumerable<string> before = await Sql.QueryAsync<string>(Objects);

        PostgresException error = await Assert.ThrowsAsync<PostgresException>(
            () => Sql.ExecuteAsync($"select temporalsql.create_index({arguments})"));
        Assert.Equal(state, error.SqlState);
        Assert.Contains(named, error.MessageText);
        Assert.NotEmpty(error.Hint!);
        Assert.Equal(before, await Sql.QueryAsync<string>(Objects));
    }

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public async Task DropIndex_RemovesAllOfItAndNothingElse(string layout)
    {
        await Sql.ExecuteAsync(
            $"create index t_time_{(layout == "tide" ? "lower" : "open")} on t (id); "
            + "create function t_time_mine() returns int language sql as 'select 1'");
        IEnumerable<string> before = await Sql.QueryAsync<string>(Objects);
        await Sql.ExecuteAsync($"""
            select temporalsql.create_index('t', 's', 'e', layout => '{layout}', partition_by => array['a'],
                weight_column => 'id', count_summary => true);
            select temporalsql.track_changes('t_time');
            select temporalsql.drop_index('t_time');
            """);
        Assert.Equal(before, await Sql.QueryAsync<string>(Objects));

        PostgresException error = await Assert.ThrowsAsync<PostgresException>(
            () => Sql.ExecuteAsync("select temporalsql.drop_index('t_time')"));
        Assert.Equal(PostgresErrorCodes.UndefinedObject, error.SqlState);
    }

    [Theory]
    [InlineData("Room Bookings")]
    [InlineData("予約予約予約予約予約予約予約予約予約予約予")]
    [InlineData("a_table_whose_name_takes_every_one_of_the_sixty_three_bytes_xyz")]
    [InlineData("it's \"odd\"; --%s $1 $body$ \\ a.b")]
    public async Task CreateIndex_TakesAnyName(string table)
    {
        static string Quote(string name) => $"\"{name.Replace("\"", "\"\"")}\"";
        (string key, string start, string end, string room) = ("K%I", "Start $2 %s", "it's \"the\" end", "部屋");
        await Sql.ExecuteAsync(
            $"create table {Quote(table)} ({Quote(key)} int primary key, {Quote(start)} int, {Quote(end)} int, "
            + $"{Quote(room)} text)");

        foreach (string layout in new[] { "tide", "ritree" })
        {
            string name = await Sql.QuerySingleAsync<string>(
                "select temporalsql.create_index(@table::regclass, @start, @end, layout => @layout, "
                    + "partition_by => array[@room])",
                new { table = Quote(table), start, end, layout, room });
            Assert.InRange(Encoding.UTF8.GetByteCount(name), 6, 51);
            await Sql.ExecuteAsync("select temporalsql.track_changes(@name)", new { name });
            TemporalDataSource db = await CachedAsync(name);

            await Sql.ExecuteAsync($"delete from {Quote(table)}; insert into {Quote(table)} values (7, 1, 5, 'x')");
            Assert.Equal(1, await Sql.QuerySingleAsync<long>($"select {Quote(name + "_count")}(2, 3)"));
            Assert.Equal([7], await db.Index<int>(name).At(2).In("x").KeysAsync<int>());
            Assert.Equal([7], await Wrap().Index<int>(name).Overlapping(2, 3).In("x").KeysAsync<int>());
            Assert.Equal(1, db.GetCacheStatus(name).Loads);
            await Sql.ExecuteAsync("select temporalsql.drop_index(@name)", new { name });
        }
    }

    [Fact]
    public async Task CreateIndex_KeepsLongNamesApart()
    {
        string stem = new('x', 62);
        await Sql.ExecuteAsync($"create table {stem}1 (s int, e int); create table {stem}2 (s int, e int)");
        IEnumerable<string> names = await Sql.QueryAsync<string>(
            $"select temporalsql.create_index(('{stem}' || n)::regclass, 's', 'e') from generate_series(1, 2) n");
        Assert.Equal(2, names.Distinct().Count());
    }

    [Theory]
    [InlineData("i * 10, i * 10 + i % 100", "tide")]
    [InlineData("i * 10, i * 10 + (i % 2) * (9e18::bigint - 1000000)", "tide")]
    [InlineData("case when i % 2 = 0 then i * 10 else 1000000 + i end, case when i % 2 = 0 then i * 10 + 5 "
        + "else 1000000 + i * 2000 end", "ritree")]
    public async Task Auto_RecordsItsReason(string bounds, string layout)
    {
        await Sql.ExecuteAsync($"""
            create table u (s bigint, e bigint);
            insert into u select {bounds} from generate_series(1, 30000) i;
            select temporalsql.create_index('u', 's', 'e');
            """);
        (string chosen, string reason) = await Sql.QuerySingleAsync<(string, string)>(
            "select layout, layout_reason from temporalsql.indexes where table_id = 'u'::regclass");
        Assert.Contains("sample of 30000 rows", reason);
        Assert.Equal(layout, chosen);
    }

    [Fact]
    public async Task CreateIndex_TakesDomainsAndPartitionedTables()
    {
        await Sql.ExecuteAsync("""
            create domain moment as integer;
            create table u (s moment, e moment) partition by range (s);
            create table u1 partition of u for values from (0) to (100);
            insert into u values (1, 150);
            select temporalsql.create_index('u', 's', 'e');
            create table u2 partition of u for values from (100) to (200);
            insert into u values (120, 130);
            """);
        Assert.Equal(2, await Sql.QuerySingleAsync<long>("select count(*) from u_time_at(125)"));
    }

    [Fact]
    public async Task CreateIndex_ReusesTheNameOfADroppedTable()
    {
        const string Create =
            "create table u (id int primary key, s int, e int); "
            + "select temporalsql.track_changes(temporalsql.create_index('u', 's', 'e'));";
        await Sql.ExecuteAsync($"{Create} drop table u cascade; {Create} insert into u values (1, 1, 3)");
        Assert.Equal(1, await Sql.QuerySingleAsync<long>("select u_time_count(1, 2)"));
    }

    [Fact]
    public async Task Routines_ServeEachOwnerAndNoStranger()
    {
        (string role, string stranger) = await StrangerAsync();
        await Sql.ExecuteAsync(
            $"select temporalsql.create_index('t', 's', 'e'); grant create on schema {Schema} to {role}");
        NpgsqlConnection other = await ConnectAsync(stranger);

        foreach (string denied in new[] { "temporalsql.drop_index('t_time')", "temporalsql.track_changes('t_time')",
            "t_time_count(null, null)", "t_time_at(now())", "t_time_fetch_at(now())" })
        {
            Assert.Equal(PostgresErrorCodes.InsufficientPrivilege,
                (await Assert.ThrowsAsync<PostgresException>(() => other.ExecuteAsync($"select {denied}"))).SqlState);
        }

        Assert.Equal(0, await other.ExecuteAsync("delete from temporalsql.indexes where table_id = 't'::regclass"));
        await other.ExecuteAsync("""
            create table own (id int primary key, s int, e int);
            select temporalsql.track_changes(temporalsql.create_index('own', 's', 'e'));
            insert into own values (1, 1, 3);
            """);
        Assert.Equal(1, await other.QuerySingleAsync<long>("select own_time_count(1, 2)"));
        await other.ExecuteAsync("select temporalsql.drop_index('own_time'); drop table own");
    }
}
