using Dapper;
using Microsoft.Data.SqlClient;
using Microsoft.EntityFrameworkCore;
using TemporalSql.SqlServer.Tests.Live;
using TemporalSql.Tests.EntityFramework;

namespace TemporalSql.SqlServer.Tests.Tool;

public sealed class LiveMigrationTests(Server server) : LiveTest(server)
{
    [Fact]
    public async Task HasTemporalIndex_IsInstalledFollowedAndRemoved()
    {
        await using SqlConnection connection = await BeginAsync();
        connection.Execute(SqlServer.Scripts.Uninstall);
        connection.Execute(Tracking);
        await using ModelContext first = Context(_ => { });
        await using ModelContext second = Context(model => model.Entity<Booking>().Property<int>("Extra"));

        await first.RunAsync(first.From(null));
        first.AddRange(new Booking(0, new(2026, 3, 1), new(2026, 3, 3), 7, 1), new Price(0, 10));
        await first.SaveChangesAsync();
        await second.RunAsync(second.From(first));

        Assert.Equal((7, 0), connection.QuerySingle<(int, int)>("select Room, Extra from Booking_time_at('20260302')"));
        Assert.Equal(10, connection.QuerySingle<int>("select Amount from Price_time_overlapping(null, null)"));

        await second.RunAsync(second.ToNothing());

        Assert.Empty(connection.Query("select name from sys.objects where is_ms_shipped = 0"));
    }

    private ModelContext Context(Action<ModelBuilder> change) => new(
        options => options.UseSqlServer(ConnectionString).UseTemporalSql(),
        model =>
        {
            model.Entity<Booking>().HasTemporalIndex(b => b.S, b => b.E).PartitionBy(b => b.Room).TrackChanges();
            model.Entity<Price>().ToTable(table => table.IsTemporal()).HasTemporalIndex("PeriodStart", "PeriodEnd");
            change(model);
        });
}
