using System.Data;
using System.Data.Common;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Ado;

public sealed class CommandBehaviorTests(Server server) : DropInTest(server)
{
    private const string Select = $"select id from b where {Overlap} order by id";

    /// <summary>Prepared reads, and writes in a transaction, have results of ours before the application's.</summary>
    [Theory]
    [InlineData(Select, false)]
    [InlineData($"update b set room = room where {Overlap} returning 7", true)]
    public async Task SingleRow_GivesTheFirstRowOnEveryRoute(string sql, bool inTransaction)
    {
        await using DbCommand bare = Outcome.Command(Sql, sql, Window);
        int expected = (int)(await bare.ExecuteScalarAsync())!;
        TemporalConnection wrapped = await OpenAsync();
        await using DbTransaction? transaction = inTransaction ? await wrapped.BeginTransactionAsync() : null;
        for (int run = 0; run < 4; run++)
        {
            await using DbCommand command = Outcome.Command(wrapped, sql, Window);
            await using DbDataReader reader = await command.ExecuteReaderAsync(CommandBehavior.SingleRow);
            Assert.True(await reader.ReadAsync());
            Assert.Equal((expected, StatementRoute.Index), (reader.GetInt32(0), Routes.Pop()));
            Assert.False(await reader.ReadAsync());
        }
    }

    [Theory]
    [InlineData(StatementRoute.Index)]
    [InlineData(StatementRoute.Memory)]
    public async Task CloseConnection_SparesAConnectionThatWasOpenedAgain(StatementRoute route)
    {
        TemporalConnection wrapped =
            await OpenAsync(route == StatementRoute.Memory ? options => options.Cache("b_time") : null);
        await using DbCommand command = Outcome.Command(wrapped, Select, Window);
        DbDataReader reader = await command.ExecuteReaderAsync(CommandBehavior.CloseConnection);
        Assert.Equal(route, Routes.Pop());

        await wrapped.CloseAsync();
        Assert.True(reader.IsClosed);
        await wrapped.OpenAsync();
        await reader.DisposeAsync();
        Assert.Equal(ConnectionState.Open, wrapped.State);
    }
}
