using System.Data.Common;
using System.Transactions;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Typed;

[Collection(Server.TypedCollection)]
public sealed class TypedApiTests(Server server) : DatabaseTest(server)
{
    private static readonly DateTime Noon = new(2024, 5, 1, 12, 0, 0, DateTimeKind.Utc);

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync("""
            create table t (id int primary key, room int, guest text, s timestamptz, e timestamptz);
            insert into t select i, nullif(i % 100, 0), 'guest ' || i, '2024-05-01 11:00Z', '2024-05-01 13:00Z'
            from generate_series(1, 3000) i;
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e', partition_by => array['room']));
            """);
    }

    [Fact]
    public async Task Rows_AreMappedAndFollowAddedColumns()
    {
        TemporalQuery<DateTime> query = Wrap().Index<DateTime>("t_time").At(Noon).In(7);
        Assert.Contains(
            await query.RowsAsync<Booking>(),
            booking => booking is { Id: 107, Guest: "guest 107", Note: null } && booking.S == Noon.AddHours(-1));

        await Sql.ExecuteAsync("alter table t add note text default 'late'");
        Assert.Equal(Enumerable.Repeat("late", 30), (await query.RowsAsync<Booking>()).Select(booking => booking.Note));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Streams_DeliverAllAndStopWhenCancelled(bool cached)
    {
        TemporalDataSource db = cached
            ? await CachedAsync("t_time")
            : Wrap(connectionString: With(settings => settings.MaxPoolSize = 1));
        TemporalQuery<DateTime> query = db.Index<DateTime>("t_time").At(Noon);
        Assert.Equal(Enumerable.Range(1, 3000), (await query.StreamKeysAsync<int>().ToListAsync()).Order());
        Assert.Equal(30, await query.In(null).CountAsync());

        using CancellationTokenSource stop = new();
        int seen = 0;
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (Booking _ in query.StreamRowsAsync<Booking>(stop.Token))
            {
                seen++;
                await stop.CancelAsync();
            }
        });
        Assert.Equal(1, seen);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => query.CountAsync(stop.Token));
        Assert.Equal(3000, await query.CountAsync());
    }

    [Theory]
    [InlineData(2024)]
    [InlineData(1990)]
    public async Task Window_BelowAMicrosecond_GivesOneAnswerOnEveryPath(int year)
    {
        DateTime t = new(year, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        await Sql.ExecuteAsync("""
            truncate t;
            insert into t (id, s, e)
            select 10 * a + b, @t + a * interval '1 microsecond', @t + b * interval '1 microsecond'
            from generate_series(-2, 2) a, generate_series(-2, 2) b;
            select temporalsql.create_index('t', 's', 'e', name => 'ri', layout => 'ritree');
            """, new { t });
        TemporalDataSource cached = await CachedAsync("t_time"), plain = Wrap();

        TemporalIndex<DateTime>[] indexes =
            [cached.Index<DateTime>("t_time"), plain.Index<DateTime>("t_time"), plain.Index<DateTime>("ri")];
        foreach ((int early, int late) in new[] { (1, 9), (-9, -1), (-1, 1), (1, 11) })
        {
            (DateTime from, DateTime to) = (t.AddTicks(early), t.AddTicks(late));
            IEnumerable<int> expected =
                await Sql.QueryAsync<int>("select id from t where s < @to and e > @from order by id", new { from, to });
            foreach (TemporalIndex<DateTime> index in indexes)
            {
                Assert.Equal(expected, (await index.Overlapping(from, to).KeysAsync<int>()).Order());
            }
        }
    }

    [Fact]
    public async Task Explain_SaysWhichPathAnswersAndWhy()
    {
        TemporalQuery<DateTime> query = (await CachedAsync("t_time")).Index<DateTime>("t_time").At(Noon);
        Assert.Equal(
            ("hint", AnswerSource.Memory),
            (await query.ExplainAsync()) is { Chosen: var path } ? (path.Name, path.Source) : default);

        QueryPlan rows = await query.ExplainAsync(QueryOutput.Rows);
        Assert.Equal("tide", rows.Chosen.Name);
        Assert.Contains("not whole rows", Assert.Single(rows.Rejected).Reason);
        Assert.Contains("options.Cache", (await Wrap().Index<DateTime>("t_time").At(Noon).ExplainAsync()).ToString());
    }

    [Fact]
    public async Task Planner_PrefersTheDatabaseForOneRoomOfMany()
    {
        await Sql.ExecuteAsync(
            "insert into t select i, i, '', '2024-06-01Z', '2024-06-02Z' from generate_series(4000, 60000) i");
        TemporalIndex<DateTime> index = (await CachedAsync("t_time")).Index<DateTime>("t_time");
        Assert.Equal(AnswerSource.Database, (await index.Overlapping(null, null).In(7).ExplainAsync()).Chosen.Source);
        Assert.Equal(AnswerSource.Memory, (await index.At(Noon).In(7).ExplainAsync()).Chosen.Source);
    }

    [Fact]
    public async Task Queries_InATransactionSeeItsWrites()
    {
        TemporalDataSource db = await CachedAsync("t_time");
        await using (DbConnection connection = await db.OpenConnectionAsync())
        {
            await using DbTransaction transaction = await connection.BeginTransactionAsync();
            await connection.ExecuteAsync("delete from t where id > 10");
            Assert.Equal(10, await db.Index<DateTime>("t_time").On(connection).At(Noon).CountAsync());
            Assert.Equal(3000, await db.Index<DateTime>("t_time").At(Noon).CountAsync());
        }

        using TransactionScope scope = new(TransactionScopeAsyncFlowOption.Enabled);
        await db.CreateCommand("delete from t where id > 20").ExecuteNonQueryAsync();
        Assert.Equal(20, await db.Index<DateTime>("t_time").At(Noon).CountAsync());
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(false, 0)]
    public async Task Statements_ArePreparedUnlessToldNot(bool? prepare, int expected)
    {
        TemporalDataSource db =
            Wrap(options => options.PrepareStatements = prepare, With(settings => settings.MaxPoolSize = 1));
        await db.Index<DateTime>("t_time").At(Noon).CountAsync();
        await db.Index<DateTime>("t_time").At(Noon.AddDays(1)).CountAsync();
        Assert.Equal(
            (long)expected, await db.CreateCommand("select count(*) from pg_prepared_statements").ExecuteScalarAsync());
    }

    [Fact]
    public async Task BadInput_IsNamedWithItsRemedy()
    {
        TemporalDataSource db = Wrap();
        TemporalIndex<DateTime> index = db.Index<DateTime>("t_time");

        await Failure.SaysAsync<ArgumentException>(
            () => index.Overlapping(Noon.AddTicks(1), Noon).CountAsync(),
            "2024-05-01T12:00:00.0000001Z",
            "earlier bound first");
        await Failure.SaysAsync<ArgumentException>(
            () => index.At(new DateTime(2024, 1, 1)).CountAsync(), "Unspecified", "kind Utc");
        await Failure.SaysAsync<ArgumentException>(
            () => db.Index<long>("t_time").At(42).CountAsync(), "42", "DateTime");
        await Failure.SaysAsync<ArgumentException>(() => index.At(Noon).In(1, 2).CountAsync(), "2 values", "room");
        await Failure.SaysAsync<ArgumentException>(() => index.At(Noon).In("seven").CountAsync(), "seven", "an int");
        await Failure.SaysAsync<InvalidCastException>(
            () => index.At(Noon).KeysAsync<Guid>(), "\"id\" is integer", "Int32");
        await Failure.SaysAsync<PostgresException>(
            () => db.Index<DateTime>("nope").At(Noon).CountAsync(), "'nope' does not exist");
        await Failure.SaysAsync<ArgumentException>(() => db.WaitForCacheAsync("t_time"), "options.Cache(\"t_time\")");

        await Sql.ExecuteAsync("select temporalsql.drop_index('t_time')");
        await Failure.SaysAsync<PostgresException>(() => index.At(Noon).CountAsync(), "'t_time' does not exist");
    }

    private sealed class Booking
    {
        public int Id { get; set; }

        public string? Guest { get; set; }

        public string? Note { get; set; }

        public DateTime S { get; set; }
    }
}
