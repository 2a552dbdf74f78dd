using System.Transactions;
using Dapper;
using Microsoft.Data.SqlClient;
using TemporalSql.Relational.Dialects;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.Tests.Tool;

/// <summary>What is read of SqlClient's insides, on an open connection.</summary>
public sealed class DriverTests : IAsyncLifetime
{
    private FakeServer Server { get; } = new();

    private SqlConnection Connection => field ??= new($"{Server.ConnectionString};Password=p");

    public async ValueTask InitializeAsync() => await Connection.OpenAsync();

    public async ValueTask DisposeAsync()
    {
        await Connection.DisposeAsync();
        await Server.DisposeAsync();
    }

    [Fact]
    public void Driver_SeesAndJoinsATransactionObject()
    {
        Assert.Equal(TransactionState.None, SqlClientAccessor.GetTransactionState(Connection));
        using (SqlTransaction transaction = Connection.BeginTransaction())
        {
            using SqlCommand command = SqlClientAccessor.CreateCommand(Connection, "select 1");
            command.ExecuteNonQuery();

            Assert.Same(transaction, command.Transaction);
            Assert.Equal(TransactionState.Open, SqlClientAccessor.GetTransactionState(Connection));
        }

        Assert.Equal(TransactionState.None, SqlClientAccessor.GetTransactionState(Connection));
    }

    [Fact]
    public void Driver_SeesATransactionBegunAsText()
    {
        Connection.Execute("begin transaction");
        Assert.Equal(TransactionState.Open, SqlClientAccessor.GetTransactionState(Connection));

        Connection.Execute("rollback");
        Assert.Equal(TransactionState.None, SqlClientAccessor.GetTransactionState(Connection));
    }

    [Fact]
    public void Driver_SeesAnEnlistedTransaction()
    {
        using CommittableTransaction transaction = new();
        Connection.EnlistTransaction(transaction);

        Assert.Equal(TransactionState.Open, SqlClientAccessor.GetTransactionState(Connection));
    }
}
