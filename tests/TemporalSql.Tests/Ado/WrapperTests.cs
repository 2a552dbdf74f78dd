using System.Data;
using System.Data.Common;
using System.Reflection;
using Dapper;
using Npgsql;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Ado;

public sealed class WrapperTests(Server server) : DropInTest(server)
{
    [Theory]
    [InlineData(typeof(TemporalConnection), "add_StateChange remove_StateChange OnStateChange")]
    [InlineData(typeof(TemporalCommand), "")]
    [InlineData(typeof(TemporalBatch), "")]
    [InlineData(typeof(TemporalTransaction), "")]
    [InlineData(typeof(TemporalDataReader), "")]
    [InlineData(typeof(TemporalDataSource), "OpenDbConnection OpenDbConnectionAsync CreateDbCommand CreateDbBatch")]
    public void Wrapper_OverridesEveryVirtualMember(Type wrapper, string inherited)
    {
        // The inherited ones are right as they are: they raise the wrapper's own event, or go through its own
        // connection.
        const BindingFlags All = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        IEnumerable<string> missing = wrapper.GetMethods(All)
            .Where(method => method is { IsVirtual: true, IsFinal: false } && method.DeclaringType == wrapper.BaseType)
            .Select(method => method.Name);
        Assert.Equal(inherited.Split(' ', StringSplitOptions.RemoveEmptyEntries).Order(), missing.Order());
    }

    [Fact]
    public async Task Dapper_PassesArraysAsArrays()
    {
        await using DbConnection db = Wrap().CreateConnection();
        int[] ids = [3, 5];
        Assert.Equal(ids, await db.QueryAsync<int>("select id from b where id = ANY(@ids) order by id", new { ids }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task BatchesAndSavepoints_Work(bool async)
    {
        await using DbConnection db = await Wrap().OpenConnectionAsync();
        DbTransaction transaction = async
            ? await db.BeginTransactionAsync(IsolationLevel.Serializable)
            : db.BeginTransaction(IsolationLevel.Serializable);
        Assert.Equal(
            (db, IsolationLevel.Serializable, true),
            (transaction.Connection, transaction.IsolationLevel, transaction.SupportsSavepoints));

        await using DbBatch batch = db.CreateBatch();
        batch.Transaction = transaction;
        string[] texts = ["delete from rooms where room = (select min(room) from rooms)", "select count(*) from rooms"];
        foreach (string sql in texts)
        {
            batch.BatchCommands.Add(batch.CreateBatchCommand());
            batch.BatchCommands[^1].CommandText = sql;
        }

        Assert.Equal(6L, async ? await batch.ExecuteScalarAsync() : batch.ExecuteScalar());
        await Do(() => transaction.SaveAsync("a"), () => transaction.Save("a"));
        Assert.Equal(1, async ? await batch.ExecuteNonQueryAsync() : batch.ExecuteNonQuery());
        await Do(() => transaction.RollbackAsync("a"), () => transaction.Rollback("a"));
        await Do(() => transaction.ReleaseAsync("a"), () => transaction.Release("a"));
        await Do(() => transaction.CommitAsync(), transaction.Commit);

        // Disposing without a commit rolls back.
        transaction = await db.BeginTransactionAsync();
        await db.ExecuteAsync("delete from rooms", transaction: transaction);
        await Do(() => transaction.DisposeAsync().AsTask(), transaction.Dispose);
        Assert.Equal(6, await db.ExecuteScalarAsync<long>("select count(*) from rooms"));

        Task Do(Func<Task> asynchronous, Action synchronous) => async ? asynchronous() : Task.Run(synchronous);
    }

    [Fact]
    public async Task Reader_StreamsAndErrorsAreTheDriversOwn()
    {
        await using DbConnection db = Wrap().CreateConnection();
        List<(object?, ConnectionState)> changes = [];
        db.StateChange += (sender, change) => changes.Add((sender, change.CurrentState));
        await db.OpenAsync();

        DbCommand wide = Outcome.Command(db, "select decode(repeat('ab', 100000), 'hex'), 'text'", []);
        await using (DbDataReader reader = await wide.ExecuteReaderAsync(CommandBehavior.SequentialAccess))
        {
            Assert.IsType<NpgsqlDataReader>(((TemporalDataReader)reader).Inner);
            await reader.ReadAsync();
            await using (Stream stream = reader.GetStream(0))
            {
                // The base class would have copied the value into a MemoryStream.
                Assert.Equal((100000, false), (stream.Length, stream is MemoryStream));
            }

            Assert.Equal("text", await reader.GetTextReader(1).ReadToEndAsync());
        }

        Assert.Equal(
            PostgresErrorCodes.DivisionByZero,
            Assert.Throws<PostgresException>(() => db.Execute("select 1 / 0")).SqlState);
        await db.CloseAsync();
        Assert.Equal([(db, ConnectionState.Open), (db, ConnectionState.Closed)], changes);
    }

    [Fact]
    public async Task ConnectionMadeElsewhere_CanBeWrapped()
    {
        await OpenAsync(options => options.Cache("b_time"));
        TemporalDataSource source = DataSource;
        await AssertSameAsync(
            source.Wrap(await ConnectAsync()), StatementRoute.Memory, $"select id from b where {Overlap}");

        await using TemporalConnection alone =
            new NpgsqlConnection(ConnectionString + ";Pooling=false").WithTemporalSql();
        await alone.OpenAsync();
        StatementPlan plan =
            await alone.ExplainAsync($"select id from b where {Overlap}", new { from = From, to = From });
        Assert.Contains("small enough", plan.Reason);

        string elsewhere = With(settings => settings.Database = "other");
        ArgumentException error = Assert.Throws<ArgumentException>(() => source.Wrap(new NpgsqlConnection(elsewhere)));
        Assert.Contains("/other", error.Message);
    }
}
