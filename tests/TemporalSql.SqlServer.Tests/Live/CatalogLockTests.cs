using Dapper;
using Microsoft.Data.SqlClient;

namespace TemporalSql.SqlServer.Tests.Live;

/// <summary>Catalog lookups while another session's transaction changes one index.</summary>
public sealed class CatalogLockTests(Server server) : LiveTest(server)
{
    private const int LockTimeout = 1222;

    [Theory]
    [InlineData("create_index 'other.bookings', 's', 'e', 'second'")]
    [InlineData("rebuild 'other.bookings_time'")]
    [InlineData("drop_index 'other.bookings_time'")]
    public async Task UncommittedChange_DoesNotBlockOtherIndexes(string call)
    {
        const string Sql = "select id from bookings where s <= 2 and e > 2";
        await using SqlConnection writer = await BeginAsync();
        Create(writer, new("int", "tide"), [new(1, 1, 5)]);
        writer.Execute("create schema other");
        writer.Execute("create table other.bookings (id int primary key, s int, e int)");
        writer.Execute("exec temporalsql.create_index 'other.bookings', 's', 'e', @partition_by = 'id'");
        writer.Execute($"begin transaction; exec temporalsql.{call}");
        await using SqlConnection reader = new(ConnectionString);
        await reader.OpenAsync();
        reader.Execute("set lock_timeout 0");
        await using TemporalDataSource db = Source();
        await using TemporalConnection wrapped = (TemporalConnection)await db.OpenConnectionAsync();

        Assert.Contains("dbo", reader.Query<string>("exec temporalsql.status"));
        Assert.Empty(GetFailedParts(reader));
        Assert.Equal(1, await db.Index<int>("bookings_time").At(2).CountAsync());
        await wrapped.ExplainAsync(Sql);
        Assert.Equal((1, StatementRoute.Index), (wrapped.QuerySingle<int>(Sql), Routes.Pop()));
        reader.Execute("exec temporalsql.rebuild 'bookings_time'");
        reader.Execute("exec temporalsql.drop_index 'dbo.bookings_time'");
        reader.Execute("exec temporalsql.create_index 'bookings', 's', 'e', @partition_by = 'room'");
        writer.Execute("rollback");
    }

    [Fact]
    public async Task LockTimeout_IsTheOnlyErrorOfEveryProcedure()
    {
        await using SqlConnection writer = await BeginAsync();
        Create(writer, new("int", "tide"), []);
        writer.Execute("begin transaction; exec temporalsql.drop_index 'bookings_time'");
        await using SqlConnection reader = new(ConnectionString);
        await reader.OpenAsync();
        reader.Execute("set lock_timeout 0");

        Assert.All(["_describe", "status", "verify", "refresh", "rebuild", "drop_index", "track_changes"], procedure =>
        {
            SqlException error =
                Assert.Throws<SqlException>(() => reader.Execute($"exec temporalsql.{procedure} 'bookings_time'"));
            Assert.Equal([LockTimeout], error.Errors.Cast<SqlError>().Select(each => each.Number));
        });
        writer.Execute("rollback");
    }
}
