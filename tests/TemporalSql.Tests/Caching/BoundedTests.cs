using System.Data.Common;
using System.Transactions;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Caching;

public sealed class BoundedTests(Server server) : CacheTest(server)
{
    private static readonly Freshness AnHour = Freshness.Bounded(TimeSpan.FromHours(1));

    [Fact]
    public async Task Bounded_NeedsNoRoundTrip()
    {
        TemporalDataSource db = await CachedAsync(Name, AnHour);
        await Sql.ExecuteAsync("begin; lock table t, t_time_changes");
        Assert.True(db.Index<int>(Name).At(5).CountAsync().IsCompletedSuccessfully);
        await AssertFollowedAsync(db, 1, 2, 3);
    }

    [Fact]
    public async Task Bounded_IsNeverOlderThanItsAge()
    {
        TemporalDataSource db = await CachedAsync(Name, Freshness.Bounded(TimeSpan.FromMilliseconds(1)));
        for (int id = 4; id < 20; id++)
        {
            await Sql.ExecuteAsync($"insert into t values ({id})");
            await Task.Delay(3);
            await AssertFollowedAsync(db, [.. Enumerable.Range(1, id)]);
        }
    }

    [Theory]
    [InlineData("command")]
    [InlineData("data source")]
    [InlineData("transaction")]
    [InlineData("batch")]
    [InlineData("reader")]
    [InlineData("copy")]
    [InlineData("scope")]
    public async Task Bounded_SeesWritesThroughItsDataSourceAtOnce(string way)
    {
        const string Insert = "insert into t values (4)";
        TemporalDataSource db = await CachedAsync(Name, AnHour);
        await using DbConnection connection = await db.OpenConnectionAsync();
        switch (way)
        {
            case "command":
                connection.Execute(Insert);
                break;
            case "data source":
                await db.CreateCommand(Insert).ExecuteNonQueryAsync();
                break;
            case "transaction":
                DbTransaction transaction = await connection.BeginTransactionAsync();
                await connection.ExecuteAsync(Insert, transaction: transaction);
                await AssertFollowedAsync(db, 1, 2, 3);
                await transaction.CommitAsync();
                break;
            case "batch":
                DbBatch batch = connection.CreateBatch();
                batch.BatchCommands.Add(new NpgsqlBatchCommand(Insert));
                await batch.ExecuteNonQueryAsync();
                break;
            case "reader":
                Assert.Equal(4, await connection.QuerySingleAsync<int>(Insert + " returning id"));
                break;
            case "copy":
                NpgsqlConnection inner = (NpgsqlConnection)((TemporalConnection)connection).Inner;
                await AssertFollowedAsync(db, 1, 2, 3);
                await using (TextWriter copy = await inner.BeginTextImportAsync("copy t (id) from stdin"))
                {
                    await copy.WriteAsync("4\n");
                }

                break;
            default:
                using (TransactionScope scope = new(TransactionScopeAsyncFlowOption.Enabled))
                {
                    await db.CreateCommand(Insert).ExecuteNonQueryAsync();
                    using (new TransactionScope(
                        TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled))
                    {
                        await AssertFollowedAsync(db, 1, 2, 3);
                    }

                    scope.Complete();
                }

                break;
        }

        await AssertFollowedAsync(db, 1, 2, 3, 4);
    }
}
