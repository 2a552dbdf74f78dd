using System.Data;
using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.DropIn;

/// <summary>One call on a command, for code that is typed to Npgsql's classes.</summary>
public sealed class NpgsqlCommandTests(Server server) : DropInTest(server)
{
    private const string Select = $"select id, s from b where {Overlap}";

    [Theory]
    [InlineData(false, StatementRoute.Index)]
    [InlineData(true, StatementRoute.Index)]
    [InlineData(false, StatementRoute.Memory)]
    [InlineData(true, StatementRoute.Memory)]
    public async Task Command_GivesTheDriversAnswerAgainAndAgain(bool ofDataSource, StatementRoute route)
    {
        TemporalDataSource db = await SourceAsync(cached: route == StatementRoute.Memory);
        await using NpgsqlDataSource source = NpgsqlDataSource.Create(With(settings => settings.MaxPoolSize = 1));
        await using NpgsqlCommand command = ofDataSource ? source.CreateCommand(Select) : new(Select, Sql);
        command.Parameters.AddRange(Window);

        for (int hours = 3; hours < 7; hours++)
        {
            command.Parameters["to"].Value = From.AddHours(hours);
            Assert.Equal(await RowsAsync(command), await RowsAsync(command.WithTemporalSql(db)));
            Assert.Equal(route, Routes.Pop());
        }
    }

    [Fact]
    public async Task Command_WritesInItsTransaction()
    {
        TemporalDataSource db = await SourceAsync(cached: false);
        await using NpgsqlTransaction transaction = await Sql.BeginTransactionAsync();
        await using NpgsqlCommand command = new($"delete from b where {Overlap}", Sql, transaction);
        command.Parameters.AddRange(Window);

        int deleted = await command.WithTemporalSql(db).ExecuteNonQueryAsync();
        Assert.Equal(StatementRoute.Index, Routes.Pop());
        await transaction.RollbackAsync();
        Assert.InRange(deleted, 1, 100);
        Assert.Equal(deleted, await command.ExecuteNonQueryAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Command_KeepsItsTextResultsAndOutputs(bool ofDataSource)
    {
        TemporalDataSource db = await SourceAsync(cached: true);
        await using NpgsqlCommand command =
            ofDataSource ? ((NpgsqlDataSource)db.Inner).CreateCommand(Select) : new(Select, Sql);
        command.Parameters.AddRange(Window[..2]);
        command.AllResultTypesAreUnknown = true;
        Assert.IsType<string>(await command.WithTemporalSql(db).ExecuteScalarAsync());

        command.AllResultTypesAreUnknown = false;
        NpgsqlParameter id = command.Parameters.Add(new("id", DbType.Int32) { Direction = ParameterDirection.Output });
        await command.WithTemporalSql(db).ExecuteNonQueryAsync();
        Assert.IsType<int>(id.Value);
    }

    [Fact]
    public async Task Command_NeedsOnlyAConnection()
    {
        await using NpgsqlCommand command = new(Select);
        command.Parameters.AddRange(Window);
        Assert.Contains("no connection", Assert.Throws<ArgumentException>(() => command.WithTemporalSql()).Message);

        command.Connection = Sql;
        Assert.Equal(await RowsAsync(command), await RowsAsync(command.WithTemporalSql()));
        Assert.Same(Sql.WithTemporalSql(), command.WithTemporalSql().Connection);
        Assert.Equal(480, await Sql.WithTemporalSql().ExecuteScalarAsync<int>("select count(*) from b"));
    }

    private static async Task<string[]> RowsAsync(DbCommand command)
    {
        await using DbDataReader reader = await command.ExecuteReaderAsync();
        return await Outcome.OfAsync(reader, ordered: false, async: true);
    }

    private async Task<TemporalDataSource> SourceAsync(bool cached)
    {
        await OpenAsync(options => _ = cached ? options.Cache("b_time") : options);
        return DataSource;
    }
}
