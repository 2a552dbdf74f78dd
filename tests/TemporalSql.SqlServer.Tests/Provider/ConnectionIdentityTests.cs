using System.Buffers;
using System.Buffers.Text;
using System.Security;
using System.Text;
using Microsoft.Data.SqlClient;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.Tests.Provider;

/// <summary>Which connections share a data source. None is opened.</summary>
public sealed class ConnectionIdentityTests
{
    private static readonly Dictionary<string, Func<string, Action<SqlConnection>>> IdentitySetters = new()
    {
        ["AccessToken"] = user => connection => connection.AccessToken = user,
        ["AccessTokenCallback"] = user => connection => connection.AccessTokenCallback =
            (_, _) => Task.FromResult(new SqlAuthenticationToken(user, DateTimeOffset.MaxValue)),
        ["Credential"] = user => connection => connection.Credential = CreateCredential(user),
        ["SspiContextProvider"] = _ =>
        {
            StubSspiProvider provider = new();
            return connection => connection.SspiContextProvider = provider;
        },
    };

    private readonly string _connectionString = $"Server=127.0.0.1;Database={Guid.NewGuid():N}";

    public static TheoryData<string> IdentityProperties => [.. IdentitySetters.Keys];

    [Theory]
    [MemberData(nameof(IdentityProperties))]
    public void DataSource_IsSharedOnlyWithinOneIdentity(string property)
    {
        Action<SqlConnection> setFirst = IdentitySetters[property]("ann"), setSecond = IdentitySetters[property]("bob");

        SqlServerDataSource first = GetSource(setFirst), second = GetSource(setSecond);

        Assert.Distinct([first, second, GetSource(_ => { })]);
        Assert.Same(first, GetSource(setFirst));
        Assert.Same(second, DataSourceRegistry.GetOrCreate((SqlConnection)second.CreateConnection()));
    }

    [Fact]
    public void DataSource_RenewedToken_IsSharedAndUsesNewToken()
    {
        string renewed = CreateToken("""{"iss":"a","sub":"ann","exp":2}""");
        SqlServerDataSource GetSourceForToken(string token) => GetSource(connection => connection.AccessToken = token);

        SqlServerDataSource source = GetSourceForToken(CreateToken("""{"iss":"a","sub":"ann","exp":1}"""));

        Assert.Same(source, GetSourceForToken(renewed));
        string[] otherPayloads =
            ["""{"iss":"a","sub":"bob"}""", """{"iss":"b","sub":"ann"}""", """{"exp":1}""", """{"exp":2}""", "[]", "{"];
        Assert.Distinct([source, .. otherPayloads.Select(CreateToken).Append("a.!.c").Select(GetSourceForToken)]);
        Assert.Equal(renewed, ((SqlConnection)source.CreateConnection()).AccessToken);
    }

    /// <summary>Fails when a release of SqlClient adds a property, which may carry an identity.</summary>
    [Fact]
    public void SqlConnection_HasNoUnclassifiedWritableProperty()
    {
        string[] others =
        [
            "ConnectionString", "FireInfoMessageEventOnUserErrors", "RegisteredApplication", "RetryLogicProvider",
            "Site", "StatisticsEnabled",
        ];

        Assert.Empty(typeof(SqlConnection).GetProperties()
            .Where(property => property.SetMethod is { IsPublic: true, IsStatic: false })
            .Select(property => property.Name)
            .Except([.. IdentitySetters.Keys, .. others]));
    }

    private static string CreateToken(string payload) =>
        $"header.{Base64Url.EncodeToString(Encoding.UTF8.GetBytes(payload))}.signature";

    private static SqlCredential CreateCredential(string user)
    {
        SecureString password = new();
        password.MakeReadOnly();
        return new(user, password);
    }

    private SqlServerDataSource GetSource(Action<SqlConnection> setIdentity)
    {
        using SqlConnection connection = new(_connectionString);
        setIdentity(connection);
        return DataSourceRegistry.GetOrCreate(connection)!;
    }

    private sealed class StubSspiProvider : SspiContextProvider
    {
        protected override bool GenerateContext(
            ReadOnlySpan<byte> incomingBlob,
            IBufferWriter<byte> outgoingBlobWriter,
            SspiAuthenticationParameters authParams) => false;
    }
}
