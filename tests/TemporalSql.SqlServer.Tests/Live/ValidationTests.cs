using Dapper;
using Microsoft.Data.SqlClient;

namespace TemporalSql.SqlServer.Tests.Live;

/// <summary>What the procedures check before they change anything, and the permissions that they require.</summary>
public sealed class ValidationTests(Server server) : LiveTest(server)
{
    [Fact]
    public async Task InvalidArgument_LeavesCallersTransactionCommittable()
    {
        await using SqlConnection connection = await BeginAsync();
        connection.Execute("""
            create table t (id int primary key, s date, e date);
            create table heap (s date, e date);
            create table taken_at (id int);
            exec temporalsql.create_index 't', 's', 'e'
            """);
        using SqlTransaction transaction = connection.BeginTransaction();
        connection.Execute("insert t (id) values (1)", transaction: transaction);
        string[] calls =
        [
            "create_index 'missing', 's', 'e'", "create_index 't', 's', 'missing'", "create_index 't', 's', 'e'",
            "create_index 't', 's', 'e', 'taken', @partition_by = 'id'", "create_index 'heap', 's', 'e'",
            "create_index 't', 's', 'e', 'second', @slot_tables = 1", "rebuild 't_time', 'unknown'",
            "rebuild 't_time', @slot_tables = 1", "refresh 'missing'", "drop_index 'missing'", "track_changes 't_time'",
        ];

        Assert.All(calls, call =>
        {
            SqlException error = Assert.Throws<SqlException>(
                () => connection.Execute($"exec temporalsql.{call}", transaction: transaction));
            Assert.InRange(Assert.Single(error.Errors.Cast<SqlError>()).Number, 50600, 50602);
            Assert.Equal(1, connection.ExecuteScalar<int>("select @@trancount", transaction: transaction));
        });
        transaction.Commit();

        Assert.Equal(["t_time"], connection.Query<string>("select name from temporalsql.indexes"));
        Assert.Equal(1, connection.ExecuteScalar<int>("select n from t_time_count(null, null)"));
    }

    [Theory]
    [InlineData("_node", "primary key", "", true)]
    [InlineData("_place", "", "@partition_by = '_place',", true)]
    [InlineData("_s", "", "@value_column = '_s',", true)]
    [InlineData("_first", "primary key", "@layout = 'ritree',", true)]
    [InlineData("_slot", "primary key", "@weight_column = 's', @slot_tables = 1,", true)]
    [InlineData("temporalsql_rank", "", "@weight_column = 's',", true)]
    [InlineData("_first", "primary key", "", false)]
    [InlineData("_node", "", "", false)]
    public async Task CreateIndex_ReservedColumnName_IsRefusedOnlyIfItCollides(
        string column, string constraint, string arguments, bool isRefused)
    {
        await using SqlConnection connection = await BeginAsync();
        string idConstraint = constraint == "" ? "primary key" : "";
        connection.Execute($"create table t (id int {idConstraint}, {column} int {constraint}, s int, e int)");

        Exception? error = Record.Exception(
            () => connection.Execute($"exec temporalsql.create_index 't', 's', 'e', {arguments} @force = 0"));

        Assert.Equal(isRefused ? 50600 : null, (error as SqlException)?.Number);
        Assert.Matches(isRefused ? $"'{column}'.*sp_rename" : "^$", error?.Message ?? "");
    }

    [Fact]
    public async Task CreateIndex_UnrelatedMaskedColumn_NamesColumnAndRemedy()
    {
        await using SqlConnection connection = await BeginAsync();
        connection.Execute(
            "create table t (id int primary key, s date, e date, pin int masked with (function = 'default()'))");
        const string CreateIndex = "exec temporalsql.create_index 't', 's', 'e'";

        SqlException error = Assert.Throws<SqlException>(() => connection.Execute(CreateIndex));

        Assert.StartsWith("Column 'pin' is masked", error.Message, StringComparison.Ordinal);
        connection.Execute(error.Message.Split("run: ")[1]);
        Assert.Equal("t_time", connection.ExecuteScalar<string>(CreateIndex));
    }

    [Fact]
    public async Task CreateIndex_DocumentedPermissions_AreRequiredAndSufficient()
    {
        await using SqlConnection connection = await BeginAsync();
        connection.Execute("""
            create table t (id int primary key, s date, e date);
            create user builder without login;
            grant alter on schema::dbo to builder;
            grant create view, create function to builder
            """);
        void CallAsBuilder(string call) =>
            connection.Execute("exec (@sql) as user = 'builder'", new { sql = $"exec temporalsql.{call}" });

        SqlException error = Assert.Throws<SqlException>(() => CallAsBuilder("create_index 't', 's', 'e'"));

        Assert.EndsWith("grant references on object::[dbo].[t] to [builder];", error.Message, StringComparison.Ordinal);
        connection.Execute(error.Message.Split("Run: ")[1]);
        CallAsBuilder("create_index 't', 's', 'e'");
        CallAsBuilder("refresh 't_time'");
        connection.Execute("grant create table to builder; grant insert, references on schema::dbo to builder");
        CallAsBuilder("create_index 't', 's', 'e', 'ranked', @weight_column = 'id', @slot_tables = 1");
        CallAsBuilder("rebuild 'ranked'");
        CallAsBuilder("drop_index 't_time'");
        Assert.Equal(["ranked"], connection.Query<string>("select name from temporalsql.indexes"));
    }

    [Fact]
    public async Task Verify_AsDataReader_EqualsOwnersReport()
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, new("date", "tide"), [new(1, 1, 5)]);
        connection.Execute("create user clerk without login; alter role db_datareader add member clerk");
        IEnumerable<(string, bool Ok, string)> VerifyAs(string user) => connection.Query<(string, bool, string)>(
            $"exec ('exec temporalsql.verify bookings_time') as user = '{user}'");

        Assert.All(VerifyAs("clerk"), row => Assert.True(row.Ok));
        Assert.Equal(VerifyAs("dbo"), VerifyAs("clerk"));

        connection.Execute("alter table bookings drop constraint bookings_key");
        connection.Execute("alter table bookings add primary key (room, id)");

        Assert.Contains(VerifyAs("clerk"), row => !row.Ok);
        Assert.Equal(VerifyAs("dbo"), VerifyAs("clerk"));
    }
}
