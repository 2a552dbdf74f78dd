using Dapper;
using Microsoft.Data.SqlClient;

namespace TemporalSql.SqlServer.Tests.Live;

/// <summary>Databases that a released install script created, before and after the current script runs.</summary>
public sealed class UpgradeTests(Server server) : LiveTest(server)
{
    private const string AtInstant = "select id from bookings where s <= @t and e > @t";
    private const string InstallCommand = "temporalsql install --sql-server";

    private const string ListDefinitions = """
        select concat(o.name, N' ', m.definition collate database_default) collate database_default
        from sys.objects o left join sys.sql_modules m on m.object_id = o.object_id
        where o.schema_id = schema_id('temporalsql') and o.parent_object_id = 0
        union all select name from sys.columns where object_id = object_id('temporalsql.indexes')
        union all select name from sys.indexes where object_id = object_id('temporalsql.indexes') and is_unique = 0
        order by 1
        """;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Install_OverReleasedFormat_KeepsViewsAndGrants_AndEqualsFreshInstall(int format)
    {
        await using SqlConnection fresh = await BeginAsync();
        await using SqlConnection connection = await BeginAsync(format);
        await using TemporalDataSource db = Source();
        Row[] rows = [new(1, 1, DateTime.MaxValue.Date.Ticks)];
        Create(connection, new("datetime2", "tide") { Age = format == 1 ? Age.Format1 : Age.Today }, rows);
        connection.Execute("create user clerk without login; grant select on bookings_time_at to clerk");
        (int, int, int) GetObjectState() => connection.QuerySingle<(int, int, int)>("""
            select object_id('bookings_time_rows'), object_id('bookings_time_ranks'),
                (select count(*) from sys.database_permissions where major_id = object_id('bookings_time_at'))
            """);
        Task<long> CountRowsAsync() => db.Index<DateTime>("bookings_time").Overlapping(null, null).CountAsync();
        (int, int, int) before = GetObjectState();
        await using TemporalConnection wrapped = (TemporalConnection)await db.OpenConnectionAsync();
        object instant = new { t = new DateTime(2026, 1, 1) };
        Assert.Equal(1, await CountRowsAsync());
        Assert.Contains(InstallCommand, $"{await wrapped.ExplainAsync(AtInstant, instant)}", StringComparison.Ordinal);
        Assert.Equal((1, StatementRoute.AsWritten), (wrapped.QuerySingle<int>(AtInstant, instant), Routes.Pop()));
        Assert.Contains(Routes.Messages, message => message.Contains(InstallCommand, StringComparison.Ordinal));

        await db.InstallAsync();

        Assert.Equal((before, 1), (GetObjectState(), await CountRowsAsync()));
        Assert.Equal(3, connection.QuerySingle<int>("select version from temporalsql.format"));
        await wrapped.ExplainAsync(AtInstant, instant);
        Assert.Equal((1, StatementRoute.Index), (wrapped.QuerySingle<int>(AtInstant, instant), Routes.Pop()));
        Assert.Empty(GetFailedParts(connection));
        Assert.Equal(fresh.Query<string>(ListDefinitions), connection.Query<string>(ListDefinitions));
    }
}
