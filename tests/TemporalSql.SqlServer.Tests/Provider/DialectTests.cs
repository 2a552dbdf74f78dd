using System.Data.Common;
using Microsoft.Data.SqlClient;
using Microsoft.Extensions.DependencyInjection;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.SqlServer.Catalog;
using TemporalSql.SqlServer.ChangeTracking;
using TemporalSql.SqlServer.Driver;
using TemporalSql.SqlServer.Rewriting;

namespace TemporalSql.SqlServer.Tests.Provider;

/// <summary>What can be checked of the dialect with no connection open.</summary>
public sealed class DialectTests
{
    [Theory]
    [InlineData(10L, 10L, "a", null)]
    [InlineData(99L, 3L, "a", null)]
    [InlineData(99L, 11L, "a", "minimum valid version 11")]
    [InlineData(9L, 3L, "a", "server version 9 precedes")]
    [InlineData(10L, 3L, "b", "changed")]
    [InlineData(null, null, "a", "turned off")]
    [InlineData(10L, null, "a", "turned off")]
    public void GetReloadReason_AfterVersion10_DetectsMissedChanges(
        long? version, long? minValid, string fingerprint, string? reason) =>
        Assert.Matches(
            reason ?? "^follows$",
            new ChangeTrackingState(version, minValid, fingerprint).GetReloadReason(new(10, 3, "a")) ?? "follows");

    [Fact]
    public void OwnStatements_Bind()
    {
        Design design = new("datetimeoffset", "tide");
        IndexDefinition index = design.Definition;
        string[] texts =
        [
            ChangeFeed.GetPollSql(index), ChangeFeed.GetLoadSql(index with { Type = null, Weight = null }),
            CatalogReader.IndexListQuery, FormatVersion.Query,
            CatalogReader.GetTableStateSql(RequiredPermissions.Create(index, "[old].[it's]")),
            CatalogReader.GetSampleSql(index, "dbo.bookings"), SqlServerStatements.Sees,
        ];
        const string Parameters = "@since bigint, @table sysname, @schema sysname, @name sysname, @start sysname, "
            + "@end sysname, @role sysname, @id int, @visible bit";

        Assert.All(texts, text => Assert.NotEmpty(TSql.Statements(text)));

        // The binder does not know that CHANGETABLE has the table's key.
        texts[0] = texts[0].Replace(
            "changetable(changes [dbo].[bookings], @since)", "(select id from dbo.bookings)", StringComparison.Ordinal);
        IEnumerable<string> procedures = texts.Select((text, i) => $"create procedure p{i} {Parameters} as {text}");
        Model.Binds(Scripts.BindingTests.Installed.Take(4).Append(design.CreateTable).Concat(procedures));
    }

    [Fact]
    public void Driver_BindsItsAccessors()
    {
        using SqlConnection closed = new();

        Assert.True(SqlClientAccessor.CanReadTransactionState);
        Assert.Equal(TransactionState.Unusable, SqlClientAccessor.GetTransactionState(closed));
    }

    [Fact]
    public void DataSource_IsShared_BeforeAndAfterThePasswordIsHidden()
    {
        using SqlConnection fresh = new("Server=one;Database=d;User ID=u;Password=p");
        using SqlConnection opened = new("Server=one;Database=d;User ID=u");
        using SqlConnection other = new("Server=one;Database=d;User ID=v;Password=p");

        Assert.Same(DataSourceRegistry.GetOrCreate(fresh), DataSourceRegistry.GetOrCreate(opened));
        Assert.NotSame(DataSourceRegistry.GetOrCreate(fresh), DataSourceRegistry.GetOrCreate(other));
        Assert.DoesNotContain(
            "Password", DataSourceRegistry.GetOrCreate(fresh)!.ConnectionString, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Registration_WrapsSqlConnections_OfItsOwnDatabaseOnly()
    {
        await using ServiceProvider services =
            new ServiceCollection().AddTemporalSqlServer("Server=one;Database=d").BuildServiceProvider();
        TemporalDataSource db = services.GetRequiredService<TemporalDataSource>();

        DbConnection connection = services.GetRequiredService<DbConnection>();
        Exception elsewhere = Assert.Throws<ArgumentException>(
            () => db.Wrap(new SqlConnection("Server=one;Database=other")));
        Exception nowhere = Assert.Throws<ArgumentException>(() => new SqlConnection().WithTemporalSql());

        Assert.IsType<SqlConnection>(Assert.IsAssignableFrom<TemporalConnection>(connection).Inner);
        Assert.Contains("one/other", elsewhere.Message, StringComparison.Ordinal);
        Assert.Contains("Set one", nowhere.Message, StringComparison.Ordinal);
    }
}
