using System.Data.Common;
using Dapper;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Hosting;

public sealed class RegistrationTests(Server server) : DropInTest(server)
{
    private readonly ServiceCollection _services = [];

    public static TheoryData<bool, string?, string> Ways()
    {
        TheoryData<bool, string?, string> ways = [];
        foreach (string overload in new[] { "container", "string", "factory" })
        {
            ways.Add(true, null, overload);
            ways.Add(false, null, overload);
            ways.Add(true, "hotel", overload);
            ways.Add(false, "hotel", overload);
        }

        return ways;
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task Add_ServesBeforeOrAfterTheDriversServices(bool driverFirst, string? key, string overload)
    {
        Action[] calls =
        [
            () => _services.AddNpgsqlDataSource(ConnectionString, serviceKey: key),
            () => _ = (overload, key) switch
            {
                ("container", null) => _services.AddTemporalSql(Cache),
                ("container", _) => _services.AddKeyedTemporalSql(key, Cache),
                ("string", null) => _services.AddTemporalSql(ConnectionString, Cache),
                ("string", _) => _services.AddKeyedTemporalSql(key, ConnectionString, Cache),
                (_, null) => _services.AddTemporalSql(_ => Builder().BuildMultiHost(), Cache),
                _ => _services.AddKeyedTemporalSql(key, _ => Builder().Build(), Cache),
            },
        ];
        Array.ForEach(driverFirst ? calls : [calls[1], calls[0]], call => call());

        IServiceProvider scope = Build();
        TemporalDataSource db = scope.GetRequiredKeyedService<TemporalDataSource>(key);
        await db.WaitForCacheAsync("b_time");
        Assert.Same(db, scope.GetRequiredKeyedService<DbDataSource>(key));
        Assert.Equal(
            overload == "container" || (overload == "string" && driverFirst),
            db.Inner == scope.GetRequiredKeyedService<NpgsqlDataSource>(key));

        TemporalConnection connection = (TemporalConnection)scope.GetRequiredKeyedService<DbConnection>(key);
        await connection.OpenAsync();
        StatementPlan plan =
            await connection.ExplainAsync("select id from b where s <= @From and e > @From", new { From });
        Assert.Equal(StatementRoute.Memory, plan.Route);
        Assert.Contains(Routes.Messages, message => message.Contains("Cache b_time holds 480 rows"));
    }

    [Fact]
    public void Add_KeepsAScopesOneConnection()
    {
        _services.AddNpgsqlDataSource(ConnectionString, ServiceLifetime.Scoped).AddTemporalSql().AddTemporalSql();
        IServiceProvider scope = Build();
        Assert.Same(
            scope.GetRequiredService<NpgsqlConnection>(),
            Assert.IsAssignableFrom<TemporalConnection>(scope.GetRequiredService<DbConnection>()).Inner);
    }

    [Theory]
    [InlineData(ServiceLifetime.Singleton, "has another connection string")]
    [InlineData(ServiceLifetime.Scoped, "is not a singleton")]
    public async Task Add_LeavesAnotherRolesServicesAndSaysSo(ServiceLifetime lifetime, string cause)
    {
        (string role, string other) = await StrangerAsync();
        _services.AddNpgsqlDataSource(other, dataSourceLifetime: lifetime).AddTemporalSql(ConnectionString);
        IServiceProvider scope = Build();

        Assert.IsAssignableFrom<NpgsqlDataSource>(scope.GetRequiredService<DbDataSource>());
        Assert.Equal(role, await scope.GetRequiredService<DbConnection>().QuerySingleAsync<string>("select user"));
        Assert.Single(Routes.Messages, message => message.Contains($"Warning: The container's DbDataSource {cause}"));
    }

    [Fact]
    public async Task Host_StartsTheDataSourceOrLogsWhyNot()
    {
        _services.AddKeyedTemporalSql("missing").AddTemporalSql(ConnectionString);
        foreach (IHostedService service in Build().GetServices<IHostedService>())
        {
            await service.StartAsync(default);
        }

        await EventuallyAsync(() => Routes.Messages.Any(message => message.Contains($"{Schema}.b_time")));
        Assert.Contains(Routes.Messages, message => message.Contains("no NpgsqlDataSource of key missing"));
    }

    private static void Cache(TemporalSqlOptions options) => options.Cache("b_time").AlwaysRewrite = true;

    private NpgsqlDataSourceBuilder Builder() => new(ConnectionString);

    private IServiceProvider Build() => Own(
        Own(_services.AddSingleton<ILoggerFactory>(Routes).BuildServiceProvider(validateScopes: true))
            .CreateAsyncScope()).ServiceProvider;
}
