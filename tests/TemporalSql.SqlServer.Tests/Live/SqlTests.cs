using System.Data;
using System.Globalization;
using Dapper;
using Microsoft.Data.SqlClient;

namespace TemporalSql.SqlServer.Tests.Live;

public sealed class SqlTests(Server server) : LiveTest(server)
{
    private static readonly Design Plain = new("datetime2", "tide");

    [Theory]
    [MemberData(nameof(Design.Cases), MemberType = typeof(Design))]
    public async Task Functions_MatchTheOracle(string type, string layout, bool closed, Shape shape)
    {
        await using SqlConnection connection = await BeginAsync();
        (Design design, Seeded seeded) = (new(type, layout, closed, shape), new());
        (int rowCount, int windowCount) = UsesSmallData ? (12, 3) : (200, 40);

        // The server takes no current row that starts in the future.
        Row[] rows = [.. design.Rows(seeded, rowCount).Where(
            row => shape != Shape.Versioned || row.End != design.Axis.Most || row.Start < DateTime.UnixEpoch.Ticks)];
        Create(connection, design, rows);

        Contract.Check(design, rows, seeded, windows: windowCount, (sql, from, to) =>
        {
            using SqlCommand command = new(sql, connection)
            {
                Parameters = { design.Axis.Parameter("from", from), design.Axis.Parameter("to", to) },
            };
            using SqlDataReader reader = command.ExecuteReader();
            return [.. reader.Cast<IDataRecord>().Select(row => Convert.ToInt64(row[0], CultureInfo.InvariantCulture))];
        });
        Assert.Empty(GetFailedParts(connection));
    }

    [Theory]
    [InlineData("'nothing', 's', 'e'", "nothing")]
    [InlineData("'t', 's', 'nothing'", "nothing")]
    [InlineData("'t', 's', 'id'", "unsupported type int")]
    [InlineData("'t', 's', 'e', @layout = 'heap%'", "heap%")]
    [InlineData("'t', 's', 'e', @bounds = '(]'", "(]")]
    [InlineData("'t', 's', 'e', @partition_by = '[\"note\"]'", "too wide")]
    [InlineData("'t', 's', 'e', @name = 'taken'", "taken_at")]
    [InlineData("'t', 's', 'e', @slot_tables = 1", "cannot have slot tables")]
    public async Task CreateIndex_BadInput_NamesItAndLeavesNothing(string arguments, string message)
    {
        await using SqlConnection connection = await BeginAsync();
        connection.Execute("""
            create table t (id int primary key, s date, e date, note nvarchar(max));
            create table taken_at (id int)
            """);

        Assert.Contains(
            message,
            Assert.Throws<SqlException>(() => connection.Execute($"exec temporalsql.create_index {arguments}")).Message,
            StringComparison.Ordinal);
        Assert.Empty(connection.Query("exec temporalsql.status"));
    }

    [Fact]
    public async Task CreateIndex_SaysWhatWritersNeed_AndAddsNoColumnOrTrigger()
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db = Source();
        connection.Execute("create table [a.b] (id int primary key, s date, e date)");

        Assert.NotEmpty(connection.Query("exec temporalsql.create_index 'a.b', 's', 'e', @dry_run = 1"));
        Assert.Equal("a.b_time", await db.CreateIndexAsync("a.b", "s", "e"));

        Assert.Contains(Routes.Messages, message => message.Contains("QUOTED_IDENTIFIER", StringComparison.Ordinal));
        Assert.Equal((3, 0), connection.QuerySingle<(int, int)>("""
            select (select count(*) from sys.columns where object_id = object_id('[a.b]')),
                (select count(*) from sys.triggers)
            """));
    }

    [Fact]
    public async Task Verify_NoticesANewColumn_AndRebuildMendsIt()
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db = Source();
        Create(connection, Plain, [new(1, 1, 5)]);
        connection.Execute("alter table bookings add note int");
        Assert.Contains("definition", GetFailedParts(connection));

        await db.RebuildIndexAsync("bookings_time", IndexLayout.RiTree);

        Assert.Empty(GetFailedParts(connection));
        Assert.Single(connection.Query("select note from bookings_time_overlapping(null, null)"));
        Assert.Equal("ritree", (string)connection.QuerySingle("exec temporalsql.status 'bookings_time'").layout);
    }

    [Fact]
    public async Task Refresh_ListsANewColumn_AndRefusesANewKey()
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, Plain, [new(1, 1, 5)]);
        connection.Execute("alter table bookings add note int");

        connection.Execute("exec temporalsql.refresh 'bookings_time'");

        Assert.Empty(GetFailedParts(connection));
        Assert.Single(connection.Query("select note from bookings_time_overlapping(null, null)"));
        connection.Execute("alter table bookings drop constraint bookings_key");
        connection.Execute("alter table bookings add primary key (room, id)");
        Assert.Contains(
            "temporalsql.rebuild",
            Assert.Throws<SqlException>(() => connection.Execute("exec temporalsql.refresh 'bookings_time'")).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task SlotTables_AreBuiltOnlyOnRequest_AndKeptByARebuild()
    {
        await using SqlConnection connection = await BeginAsync();
        connection.Execute("create table t (id int primary key, s date, e date)");
        bool HasSlots(string call)
        {
            connection.Execute($"exec temporalsql.{call}");
            return connection.ExecuteScalar<int?>("select object_id('t_time_ranks')") is not null;
        }

        Assert.False(HasSlots("create_index 't', 's', 'e', @weight_column = 'id'"));
        Assert.True(HasSlots("rebuild 't_time', @slot_tables = 1"));
        Assert.True(HasSlots("rebuild 't_time'"));
        Assert.False(HasSlots("rebuild 't_time', @slot_tables = 0"));
    }

    [Theory]
    [InlineData("bookings", "bookings_time_at('00010101')", 245)]
    [InlineData("bookings (price)", "bookings_time_overlapping(null, null)", 245)]
    [InlineData("bookings", "bookings_time_rows", 229)]
    public async Task Reader_WhoIsDeniedTheTable_ReadsNothingThroughTheIndex(string denied, string source, int error)
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, Plain, [new(1, 0, 5)]);
        connection.Execute("create user clerk without login; alter role db_datareader add member clerk");
        int Read(string from) => connection
            .Query("exec (@sql) as user = 'clerk'", new { sql = $"select * from {from}" })
            .Count();
        Assert.Equal(1, Read("bookings_time_at('00010101')"));

        connection.Execute($"deny select on {denied} to clerk");

        Assert.Equal(error, Assert.Throws<SqlException>(() => Read(source)).Number);
    }

    [Fact]
    public async Task CreateIndex_RefusesAModuleWhoseDeleteCascadesToTheTable()
    {
        await using SqlConnection connection = await BeginAsync();
        connection.Execute("""
            create table sites (id int primary key);
            create table rooms (id int primary key, site int references sites on delete cascade);
            create table t (id int primary key, room int references rooms on delete set null, s date, e date)
            """);
        connection.Execute("set quoted_identifier off");
        connection.Execute("create procedure close_sites as delete sites");
        connection.Execute("set quoted_identifier on");

        Exception error =
            Assert.Throws<SqlException>(() => connection.Execute("exec temporalsql.create_index 't', 's', 'e'"));

        Assert.Contains("close_sites", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Uninstall_AfterASecondInstall_LeavesOnlyTheTable()
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db = Source();
        Create(connection, Plain, [new(1, 1, 5)]);
        await db.InstallAsync();
        Assert.Empty(GetFailedParts(connection));

        await db.UninstallAsync();

        Assert.Equal(
            ["bookings"],
            connection.Query<string>("select name from sys.objects where is_ms_shipped = 0 and parent_object_id = 0"));
        Assert.Null(connection.ExecuteScalar<int?>("select database_principal_id('temporalsql_metadata')"));
    }
}
