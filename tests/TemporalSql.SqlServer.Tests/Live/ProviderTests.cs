using System.Data.Common;
using Dapper;
using Microsoft.Data.SqlClient;
using Microsoft.EntityFrameworkCore;

namespace TemporalSql.SqlServer.Tests.Live;

public sealed class ProviderTests(Server server) : LiveTest(server)
{
    private const string AtInstant = "select id from bookings where s <= @t and e > @t order by id";

    private static readonly Design Plain = new("datetime2", "tide");
    private static readonly Design SchemaBoundOnly = Plain with { Shape = Shape.Sorted, Kind = null, Weight = null };
    private static readonly DateTime Midnight = new(2026, 3, 2);
    private static readonly Row[] TwoRows =
        [new(1, Midnight.AddHours(-1).Ticks, Midnight.Ticks), new(2, Midnight.Ticks, Midnight.AddHours(1).Ticks)];

    [Fact]
    public async Task Cache_WithTrackingOff_GivesTheStatementThatTurnsItOn()
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, Plain, []);
        await using TemporalDataSource db = Source(options => options.Cache("bookings_time"));

        Assert.Contains(
            "set change_tracking = on",
            (await Assert.ThrowsAsync<InvalidOperationException>(() => db.WaitForCacheAsync("bookings_time"))).Message,
            StringComparison.Ordinal);
        Assert.Contains(
            "set change_tracking = on",
            Assert.Throws<SqlException>(
                () => connection.Execute("exec temporalsql.track_changes 'bookings_time'")).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task Cache_FollowsCommitsOutOfOrder_PastARollbackAndAnIdleTransaction()
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db = await CachedAsync(connection, TwoRows);
        await using SqlConnection slow = new(ConnectionString);
        await slow.OpenAsync();
        TemporalQuery<DateTime> all = db.Index<DateTime>("bookings_time").Overlapping(null, null);
        async Task ExpectAsync(params int[] ids) =>
            Assert.Equal(ids, (await all.With(all.Request with { ForcedPath = "hint" }).KeysAsync<int>()).Order());

        using (SqlTransaction undone = slow.BeginTransaction())
        {
            Insert(slow, Plain, new(9, 1, 2), transaction: undone);
        }

        using SqlTransaction open = slow.BeginTransaction();
        Insert(slow, Plain, new(3, 1, 2), transaction: open);
        Insert(connection, Plain, new(4, 1, 2));
        await ExpectAsync(1, 2, 4);
        open.Commit();
        connection.Execute("delete bookings where id = 1; update bookings set id = 5 where id = 2");
        await ExpectAsync(3, 4, 5);
        Assert.Equal(1, db.GetCacheStatus("bookings_time").Loads);
    }

    [Fact]
    public async Task Cache_BelowTheMinimumValidVersion_Reloads()
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db = await CachedAsync(connection, TwoRows);

        connection.Execute("""
            update bookings set room = 1;
            alter table bookings disable change_tracking;
            delete bookings where id = 1;
            alter table bookings enable change_tracking
            """);

        Assert.Equal(1, await db.Index<DateTime>("bookings_time").Overlapping(null, null).CountAsync());
        SpinWait.SpinUntil(() => db.GetCacheStatus("bookings_time").Loads > 1, TimeSpan.FromSeconds(30));
        Assert.Equal(2, db.GetCacheStatus("bookings_time").Loads);
    }

    [Theory]
    [InlineData("alter index all on bookings rebuild; create index by_room on bookings (room)", 1)]
    [InlineData("alter table bookings add note int", 2)]
    [InlineData("alter table bookings alter column kind bigint not null", 2)]
    public async Task Cache_OfSchemaBoundColumns_ReloadsOnlyIfColumnsChange(string ddl, int expectedLoads)
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db = await CachedAsync(connection, TwoRows, SchemaBoundOnly);

        connection.Execute($"waitfor delay '00:00:00.02'; {ddl}");

        Assert.Equal(2, await CountAllAsync(db));
        await db.WaitForCacheAsync("bookings_time");
        Assert.Equal(expectedLoads, db.GetCacheStatus("bookings_time").Loads);
    }

    [Fact]
    public async Task Cache_AfterColumnIsAlteredAndRestored_Reloads()
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db =
            await CachedAsync(connection, TwoRows, SchemaBoundOnly with { Kind = "kind" });

        connection.Execute("""
            waitfor delay '00:00:00.02';
            begin transaction;
            alter table bookings alter column kind bit not null;
            alter table bookings alter column kind int not null;
            commit
            """);

        Assert.Equal(2, await CountAllAsync(db));
        await db.WaitForCacheAsync("bookings_time");
        Assert.Equal(2, db.GetCacheStatus("bookings_time").Loads);
    }

    [Fact]
    public async Task Log_WithoutIndexes_NamesCommandThatSqlServerHas()
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db = Source();
        await using TemporalConnection wrapped = (TemporalConnection)await db.OpenConnectionAsync();
        connection.Execute(Plain.CreateTable);

        await wrapped.ExplainAsync(AtInstant, new { t = Midnight });

        bool IsLogged(string text) => Routes.Messages.Any(message => message.Contains(text, StringComparison.Ordinal));
        Assert.True(SpinWait.SpinUntil(() => IsLogged("temporalsql index --sql-server"), TimeSpan.FromSeconds(30)));
        Assert.False(IsLogged("advise"));
    }

    [Fact]
    public async Task DropIn_CompositeKey_UsesIndex()
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, Plain with { Key = "room id" }, TwoRows);
        await using TemporalDataSource db = Source();
        await using TemporalConnection wrapped = (TemporalConnection)await db.OpenConnectionAsync();
        await wrapped.ExplainAsync(AtInstant, new { t = Midnight });

        Assert.Equal(
            (2, StatementRoute.Index), (wrapped.QuerySingle<int>(AtInstant, new { t = Midnight }), Routes.Pop()));
    }

    [Fact]
    public async Task DapperDateTime_NearMidnight_GivesTheServersAnswer()
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db = await CachedAsync(
            connection, [.. TwoRows, new(3, Midnight.AddTicks(33_333).Ticks, Midnight.AddTicks(66_667).Ticks)]);
        await using TemporalConnection wrapped = (TemporalConnection)await db.OpenConnectionAsync();
        await wrapped.ExplainAsync(AtInstant, new { t = Midnight });

        foreach (int milliseconds in Enumerable.Range(-11, 23))
        {
            object values = new { t = Midnight.AddMilliseconds(milliseconds) };
            Assert.Equal(connection.Query<int>(AtInstant, values), wrapped.Query<int>(AtInstant, values));
            Assert.Equal(
                (milliseconds + 20) % 10 is 9 or 0 or 1 ? StatementRoute.Memory : StatementRoute.Index, Routes.Pop());
        }
    }

    [Fact]
    public async Task DropIn_InATransactionOrOnceTheIndexIsGone_RunsAsWritten()
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, Plain, TwoRows);
        await using TemporalDataSource db = Source();
        await using TemporalConnection wrapped = (TemporalConnection)await db.OpenConnectionAsync();
        await wrapped.ExplainAsync(AtInstant, new { t = Midnight });
        void Expect(StatementRoute route) =>
            Assert.Equal((2, route), (wrapped.QuerySingle<int>(AtInstant, new { t = Midnight }), Routes.Pop()));

        Expect(StatementRoute.Index);
        wrapped.Execute("begin transaction");
        Expect(StatementRoute.AsWritten);
        wrapped.Execute("commit");
        connection.Execute("exec temporalsql.drop_index 'bookings_time'");
        Expect(StatementRoute.AsWritten);
    }

    [Fact]
    public async Task TypedQuery_OnAConnection_SeesItsTransaction()
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, Plain, TwoRows);
        await using TemporalDataSource db = Source();
        await using DbTransaction transaction = await connection.BeginTransactionAsync();
        connection.Execute("delete bookings where id = 1", transaction: transaction);

        Assert.Equal(
            [2], await db.Index<DateTime>("bookings_time").On(connection).Overlapping(null, null).KeysAsync<int>());
    }

    [Fact]
    public async Task EntityFramework_StillSaves_AndItsQueriesUseTheIndexes()
    {
        await using SqlConnection connection = await BeginAsync();
        await using TemporalDataSource db = Source();
        await using BookingContext context =
            new(new DbContextOptionsBuilder().UseSqlServer(ConnectionString).UseTemporalSql(db).Options);
        Array.ForEach(
            context.Database.GenerateCreateScript()
                .Split("\nGO", StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            sql => connection.Execute(sql));
        await db.CreateIndexAsync("Bookings", "S", "E");
        await db.CreateIndexAsync("Prices", "PeriodStart", "PeriodEnd");
        context.AddRange(new Booking(0, Midnight, Midnight.AddHours(1), 1, 1), new Price(0, 10));
        await context.SaveChangesAsync();
        DateTime before = connection.QuerySingle<DateTime>("select PeriodStart from Prices");
        connection.Execute("waitfor delay '00:00:00.1'; update Prices set Amount = 20");
        IQueryable<int> rooms = context.Bookings.Where(booking => booking.S <= Midnight && booking.E > Midnight)
            .Select(booking => booking.Room);
        await context.ExplainTemporalAsync(rooms);
        await context.ExplainTemporalAsync(context.Prices.TemporalAsOf(before));

        Assert.Equal((1, StatementRoute.Index), (await rooms.SingleAsync(), Routes.Pop()));
        Assert.Equal(
            (10, StatementRoute.Index),
            ((await context.Prices.TemporalAsOf(before).SingleAsync()).Amount, Routes.Pop()));
    }

    private static Task<long> CountAllAsync(TemporalDataSource db) =>
        db.Index<DateTime>("bookings_time").Overlapping(null, null).CountAsync();

    private async Task<TemporalDataSource> CachedAsync(SqlConnection connection, Row[] rows, Design? design = null)
    {
        connection.Execute(Tracking);
        Create(connection, design ?? Plain, rows);
        connection.Execute("exec temporalsql.track_changes 'bookings_time'");
        TemporalDataSource db = Source(options => options.Cache("bookings_time"));
        await db.WaitForCacheAsync("bookings_time");
        return db;
    }
}
