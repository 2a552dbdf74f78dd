using System.Data.Common;
using Dapper;
using Npgsql;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Ado;

/// <summary>What TemporalSql does on the application's connection leaves nothing for it to trip over.</summary>
public sealed class ConnectionTests(Server server) : DropInTest(server)
{
    private const string Keys = $"select id from b where {Overlap}";
    private const string Guests = $"select guest from b where {Overlap}";

    public enum Interruption
    {
        Timeout,
        Cancel,
        Token,
    }

    [Theory]
    [InlineData("discard all", true)]
    [InlineData("discard all", false)]
    [InlineData("deallocate all", false)]
    [InlineData("prepare mine as select 1", true)]
    public async Task PreparedStatementsOfTheApplication_WorkOnAPooledConnection(string command, bool isSeen)
    {
        TemporalConnection db =
            await OpenAsync(options => options.Cache("b_time"), With(settings => settings.MaxPoolSize = 2));
        for (int round = 0; round < 3; round++)
        {
            await AssertSameAsync(db, StatementRoute.Memory, Keys);
            await AssertSameAsync(db, StatementRoute.Index, Guests);
            await (isSeen ? db : db.Driver).ExecuteAsync(command);
            await AssertSameAsync(db, StatementRoute.Index, Guests);
            await db.CloseAsync();
            await db.OpenAsync();
        }
    }

    [Fact]
    public async Task CommandThatTheApplicationPrepared_OutlivesOurs()
    {
        TemporalConnection db = await OpenAsync();
        await using DbCommand own = Outcome.Command(db, "select 7", []);
        await own.PrepareAsync();
        await AssertSameAsync(db, StatementRoute.Index, Guests);

        await db.ExecuteAsync("prepare mine as select 1");
        Assert.Equal(7, await own.ExecuteScalarAsync());
        Assert.Equal(2, await db.QuerySingleAsync<long>("select count(*) from pg_prepared_statements"));
    }

    [Theory]
    [InlineData($"select name from b join rooms using (room) where {Overlap}", "rooms")]
    [InlineData(Guests, "b")]
    [InlineData($"insert into rooms (room) select min(id) from b where {Overlap} returning name", "rooms")]
    public async Task Table_ThatIsLaterShadowed_IsNoLongerRead(string sql, string table)
    {
        string first = $"{Schema}_first";
        await Sql.ExecuteAsync($"create schema {first}");
        string path = With(settings => settings.SearchPath = $"{first},{Schema}");
        TemporalConnection db = await OpenAsync(connectionString: path);
        NpgsqlConnection bare = await ConnectAsync(path);
        await AssertSameAsync(db, StatementRoute.Index, sql, bare: bare);

        await Sql.ExecuteAsync($"""
            create table {first}.{table} as select * from {table} where room = 2;
            alter table {first}.{table} alter {(table == "b" ? "guest" : "name")} set default 'new'
            """);
        for (int run = 0; run < 4; run++)
        {
            Assert.Equal(await Outcome.OfAsync(bare, sql, Window), await Outcome.OfAsync(db, sql, Window));
        }

        await Sql.ExecuteAsync($"drop schema {first} cascade");
    }

    [Theory]
    [InlineData(Guests, Interruption.Timeout, true)]
    [InlineData(Guests, Interruption.Timeout, false)]
    [InlineData(Guests, Interruption.Cancel, false)]
    [InlineData(Guests, Interruption.Token, true)]
    [InlineData(Keys, Interruption.Timeout, false)]
    [InlineData(Keys, Interruption.Cancel, true)]
    [InlineData(Keys, Interruption.Cancel, false)]
    [InlineData(Keys, Interruption.Token, true)]
    public async Task Statement_OnALockedTable_IsInterruptedAsOnTheBareDriver(string sql, Interruption how, bool async)
    {
        // The next run of the one prepares it, and of the other brings the cache up to date.
        TemporalConnection db = await OpenAsync(options => options.Cache("b_time"));
        await Outcome.OfAsync(db, sql, Window);
        await Sql.ExecuteAsync("update b set room = 0 where id = 212");
        await Sql.ExecuteAsync("begin; lock table b, b_time_changes");
        NpgsqlConnection bare = await ConnectAsync(), watcher = await ConnectAsync();

        async Task<Exception> InterruptAsync(DbConnection connection, int process)
        {
            using CancellationTokenSource token = new();
            await using DbCommand command = Outcome.Command(connection, sql, Window);
            command.CommandTimeout = how == Interruption.Timeout ? 1 : 0;
            Task running = async ? command.ExecuteScalarAsync(token.Token) : Task.Run(command.ExecuteScalar);
            if (how != Interruption.Timeout)
            {
                Task timeout = Task.Delay(500);
                await EventuallyAsync(() => timeout.IsCompleted
                    || watcher.QuerySingle<bool>($"select cardinality(pg_blocking_pids({process})) > 0"));
                (how == Interruption.Cancel ? command.Cancel : (Action)token.Cancel)();
            }

            return await Assert.ThrowsAnyAsync<Exception>(() => running.WaitAsync(TimeSpan.FromSeconds(30)));
        }

        Exception expected = await InterruptAsync(bare, bare.ProcessID);
        Assert.IsType(expected.GetType(), await InterruptAsync(db, ((NpgsqlConnection)db.Driver).ProcessID));

        await Sql.ExecuteAsync("commit");
        Assert.Equal(await Outcome.OfAsync(Sql, sql, Window), await Outcome.OfAsync(db, sql, Window));
    }

    [Fact]
    public async Task Catalog_TouchesOnlyTablesThatStatementsName()
    {
        // Planning any query on the table works out the constant in its index.
        await Sql.ExecuteAsync("""
            create sequence trace;
            create function note() returns int language sql as $$ select nextval('trace')::int * 0 $$;
            create function zero() returns int language plpgsql immutable set search_path from current
                as $$ begin return note(); end $$;
            create table other as table b;
            select temporalsql.create_index('other', 's', 'e');
            create index on other ((id + zero()));
            select setval('trace', 1)
            """);
        await using TemporalConnection db = (TemporalConnection)await Wrap().OpenConnectionAsync();

        await db.ExplainAsync(Keys, new { from = From, to = From });
        Assert.Equal(1, await Sql.QuerySingleAsync<long>("select last_value from trace"));
        await db.ExplainAsync(Keys.Replace("from b", "from other"), new { from = From, to = From });
        Assert.NotEqual(1, await Sql.QuerySingleAsync<long>("select last_value from trace"));
    }
}
