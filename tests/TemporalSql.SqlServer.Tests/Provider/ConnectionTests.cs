using System.Data;
using Microsoft.Data.SqlClient;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;
using TemporalSql.SqlServer.Catalog;
using TemporalSql.SqlServer.ChangeTracking;
using TemporalSql.SqlServer.Driver;
using TemporalSql.SqlServer.Tests.Tool;

namespace TemporalSql.SqlServer.Tests.Provider;

/// <summary>What the dialect does on an open SqlClient connection, whose server gives made-up answers.</summary>
public sealed class ConnectionTests : IAsyncLifetime
{
    private readonly SqlServerStatements _statements = new();

    private FakeServer Server { get; } = new();

    private SqlConnection Connection => field ??= new($"{Server.ConnectionString};Password=p");

    private SqlCommand Command => field ??= new("select 'as written'", Connection);

    private RewrittenCall Call =>
        field ??= new(new(Command), new([new(0, "select 'rewritten'", null)], PlanMode.Default));

    public async ValueTask InitializeAsync() => await Connection.OpenAsync();

    public async ValueTask DisposeAsync()
    {
        await Connection.DisposeAsync();
        await Server.DisposeAsync();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Rehearsal_ThatHangs_IsCutOff_AndLeavesTheConnectionUsable(bool async)
    {
        Server.Answer = request => request.Has("rewritten") ? null : Reply.Rows("n", [7]);

        Assert.False(await _statements.ExecuteTrialAsync(Call, TimeSpan.Zero, async, default));

        Assert.Null(Call.Refusal);
        Assert.Equal(7, Command.ExecuteScalar());
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, "Conversion failed")]
    public async Task Rehearsal_ReadsEveryResult(bool fails, string? obstacle)
    {
        Server.Answer = _ =>
            [.. Reply.Rows("n", [1], [2]), .. fails ? Reply.Error(245, "Conversion failed") : Reply.Rows("n", [3])];

        bool finished =
            await _statements.ExecuteTrialAsync(Call, TimeSpan.FromMinutes(1), async: true, default);

        Assert.Equal((!fails, obstacle), (finished, Call.Refusal));
    }

    [Fact]
    public async Task Substitute_WithNoPlan_IsRefused_ButADeadlockIsTheApplicationsToSee()
    {
        async Task<object?> RunAsync(int error)
        {
            Server.Answer = _ => Reply.Error(error, $"error {error}");
            return await _statements.TryExecuteAsync(Call, async: true, default);
        }

        Assert.Equal(1205, (await Assert.ThrowsAsync<SqlException>(() => RunAsync(1205))).Number);
        Assert.Null(Call.Refusal);
        Assert.Null(await RunAsync(8622));
        Assert.Equal("error 8622", Call.Refusal);
    }

    [Fact]
    public void Command_ThatACopyCannotStandFor_RunsAsWritten()
    {
        string? Obstacle() => _statements.GetUnsupportedCallReason(new(Command));
        using DataTable table = new();
        SqlParameter rows = Command.Parameters.AddWithValue("rows", table);
        Assert.Null(Obstacle());

        rows.Value = table.CreateDataReader();
        Assert.Contains("only once", Obstacle(), StringComparison.Ordinal);

        Command.Notification = new();
        Assert.Contains("notification", Obstacle(), StringComparison.Ordinal);
    }

    [Fact]
    public void Copy_KeepsWhatACloneLoses()
    {
        Command.RetryLogicProvider = SqlConfigurableRetryFactory.CreateFixedRetryProvider(new() { NumberOfTries = 2 });
        Command.EnableOptimizedParameterBinding = true;

        using SqlCommand copy = RewrittenCommandExecutor.CloneCommand(Call);

        Assert.Same(Command.RetryLogicProvider, copy.RetryLogicProvider);
        Assert.True(copy.EnableOptimizedParameterBinding);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Poll_ThatWaitsForALock_EndsWithItsToken(bool async)
    {
        using CancellationTokenSource impatient = new();
        Server.Answer = _ =>
        {
            impatient.CancelAfter(50);
            return null;
        };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => PollAsync(async, impatient.Token));

        Assert.Equal(ConnectionState.Open, Connection.State);
    }

    [Fact]
    public async Task Poll_OnASecondary_GivesUpTheCache()
    {
        Server.Answer = _ => Reply.Error(22117, "Run change tracking queries on the primary.");

        Exception error = await Assert.ThrowsAsync<CacheUnavailableException>(() => PollAsync(async: true, default));

        Assert.Contains("primary", error.Message, StringComparison.Ordinal);
        Assert.True(Server.Requests[0].Has("set rowcount 0;") && Server.Requests[0].Has("deadlock_priority low;"));
    }

    [Theory]
    [InlineData(false, false, "Set TemporalSqlOptions.RewriteSystemTime")]
    [InlineData(true, true, "every column of [dbo].[prices] and [dbo].[old]")]
    [InlineData(true, false, null)]
    public async Task History_IsRewrittenOnlyOnRequestAndWithPermissions(bool requested, bool denied, string? obstacle)
    {
        Server.Answer = request => request.Has("_describe") ? Described(FormatVersion.Current)
            : request.Has("temporalsql.format") ? Reply.Rows("version", [FormatVersion.Current])
            : request.Has("sys.partitions") ? Reply.Rows("rows key denied", [1000, null, denied])
            : request.Has("tablesample") ? Reply.Rows("s e", [1L, 2L])
            : Reply.Rows("name schema table", ["[dbo].[prices_time]", "dbo", "prices"], ["[dbo].[i]", "dbo", "other"]);

        IndexedTable table = Assert.Single(Assert.Single((await ReadCatalogAsync(requested)).Entries).TemporalIndexes);

        Assert.EndsWith(obstacle ?? "none", table.UnsupportedReason ?? "none", StringComparison.Ordinal);
        Assert.Single(Server.Requests, request => request.Has("_describe"));
        Assert.Equal(obstacle is null, Server.Requests.Exists(request => request.Has("tablesample")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task OlderFormat_DisablesRewritesAndCaches_AndNamesInstall(int format)
    {
        Server.Answer = request => request.Has("_describe") ? Described(format) : Reply.Rows("version", [format]);

        CatalogResult catalog = await ReadCatalogAsync(rewritesSystemTime: true);
        IndexDefinition index = (await IndexDefinitionReader.ReadAsync(Connection, "prices_time", default)).Index;

        Assert.Empty(catalog.Entries);
        Assert.Matches($"format {format}.*install --sql-server$", catalog.UnsupportedReason);
        Assert.Equal(catalog.UnsupportedReason, index.CacheObstacle);
    }

    [Fact]
    public void Poll_ReadsModifyDate_OnlyForColumnsThatAreNotSchemaBound()
    {
        IndexDefinition index = new Design("int", "tide").Definition with { HasSlotTables = false };

        Assert.DoesNotContain(
            "modify_date", ChangeFeed.GetPollSql(index with { Type = null, Weight = null }), StringComparison.Ordinal);
        Assert.DoesNotContain(
            "modify_date", ChangeFeed.GetPollSql(index with { HasSlotTables = true }), StringComparison.Ordinal);
        Assert.Contains("modify_date", ChangeFeed.GetPollSql(index), StringComparison.Ordinal);
    }

    private static byte[] Described(int format) =>
    [
        .. Sent.Back(
            "_describe",
            "format schema_name name table_name table_id is_visible role ignores_case layout bounds start_column "
                + "end_column value_column type_column weight_column keyed slotted history cache_obstacle",
            [
                format, "dbo", "prices_time", "prices", 7, true, "", true, "tide", "[)", "s", "e", null, null, null,
                false, false, "[dbo].[old]", null,
            ]),
        .. Sent.Back(
            "_describe",
            "name type key_ordinal partition_ordinal is_protected",
            ["s", "datetime2", null, null, false],
            ["e", "datetime2", null, null, false]),
    ];

    private Task<CatalogResult> ReadCatalogAsync(bool rewritesSystemTime) =>
        new SqlServerStatements(rewritesSystemTime).ReadCatalogAsync(
            Connection,
            new(new HashSet<RelationName> { new(null, "prices") }, new HashSet<RelationName>(), CatalogSnapshot.Empty),
            default);

    private Task<ChangeBatch?> PollAsync(bool async, CancellationToken cancellation) =>
        new ChangeFeed(new Design("int", "tide").Definition).ReadAsync(Connection, async, cancellation).AsTask();
}
