using Dapper;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Npgsql;

namespace TemporalSql.Tests.EntityFramework;

/// <summary>Migrations from one model to another, up and down, on a table with rows.</summary>
[Collection(Server.TypedCollection)]
public sealed class MigrationTests(Server server) : DatabaseTest(server)
{
    private static readonly Dictionary<string, (Action<EntityTypeBuilder<Visit>> Change, string Up)> Changes = new()
    {
        ["nothing in its way"] = (
            visit =>
            {
                visit.Ignore(v => v.Note).Property<int>("Extra");
                visit.Property(v => v.EndsAt).HasComment("when");
                visit.Property(v => v.StartsAt).HasColumnName("it's \"from\"");
                visit.Property(v => v.Price).HasColumnName("cost");
            },
            "DropColumn RenameColumn RenameColumn AlterColumn AddColumn"),
        ["other column retyped"] = (visit => visit.Property(v => v.Note).HasMaxLength(9), "AlterColumn"),
        ["key renamed"] = (
            visit => visit.Property(v => v.Id).HasColumnName("key"), "DropIndex RenameColumn CreateIndex"),
        ["key retyped"] = (
            visit => visit.Property(v => v.Id).HasConversion<long>(), "DropIndex AlterColumn CreateIndex"),
        ["bounds retyped"] = (
            visit =>
            {
                visit.Property(v => v.StartsAt).HasColumnType("timestamp");
                visit.Property(v => v.EndsAt).HasColumnType("timestamp");
            },
            "DropIndex AlterColumn AlterColumn CreateIndex"),
        ["partition retyped"] = (
            visit => visit.Property(v => v.RoomId).HasConversion<long>(), "DropIndex AlterColumn CreateIndex"),
        ["key changed"] = (
            visit =>
            {
                visit.HasKey(v => new { v.Id, v.Kind });
                visit.Property(v => v.Id).UseIdentityByDefaultColumn();
            },
            "DropIndex DropPrimaryKey AddPrimaryKey CreateIndex"),
        ["partition dropped"] = (
            visit => Index(visit.Ignore(v => v.RoomId)).PartitionBy(), "DropIndex DropColumn CreateIndex"),
        ["table renamed"] = (
            visit => visit.ToTable("Calls"), "DropIndex DropPrimaryKey RenameTable AddPrimaryKey CreateIndex"),
        ["option changed"] = (
            visit => Index(visit).IncludesEnd().HasLayout(IndexLayout.RiTree), "DropIndex CreateIndex"),
        ["tracking off"] = (visit => Index(visit).TrackChanges(false), "SetTracking"),
        ["second index, online"] = (
            visit => visit.HasTemporalIndex(v => v.StartsAt, v => v.EndsAt, "second").IsCreatedOnline(), "CreateIndex"),
    };

    public static TheoryData<string> Cases => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Migration_KeepsTheIndexWhole(string change)
    {
        await using ModelContext before = Context(visit => Full(visit));
        await using ModelContext after = Context(visit => Changes[change].Change(Full(visit)));
        await CreateAsync(before);
        string[] first = await HealthyIndexesAsync();

        Assert.Equal(Changes[change].Up, ModelContext.Spell(after.From(before)));
        await after.RunAsync(after.From(before));
        Assert.NotEmpty(await HealthyIndexesAsync());

        await before.RunAsync(before.From(after));
        Assert.Equal(first, await HealthyIndexesAsync());
    }

    [Fact]
    public async Task Options_AllReachTheCatalog()
    {
        await using ModelContext db = Context(visit =>
        {
            visit.Property<int>("Floor").HasDefaultValue(1);
            Full(visit).HasTemporalIndex("StartsAt", "EndsAt")
                .HasName("it's a=b")
                .HasLayout(IndexLayout.RiTree)
                .IncludesEnd()
                .PartitionBy(v => new { v.Kind, v.RoomId })
                .HasValue("Floor")
                .HasCountSummary()
                .TrackChanges(TimeSpan.FromHours(25));
            visit.HasTemporalIndex(v => v.StartsAt, v => v.EndsAt!.Value, "plain").HasFunctions(false);
        });
        await CreateAsync(db);

        Assert.Equal(
            ["it's a=b ritree [] {Kind,RoomId} Floor Kind Price t t 25:00:00", "plain tide [) {} f f"],
            await HealthyIndexesAsync());
    }

    [Fact]
    public async Task Table_IsDroppedAfterItsIndex_AndMovedWithIt()
    {
        await using ModelContext here = Context(visit => Full(visit));
        await using ModelContext there = Context(visit => Full(visit).ToTable("Visit", $"{Schema}_2"));
        await CreateAsync(here);

        await there.RunAsync(there.From(here));
        Assert.Empty(await HealthyIndexesAsync());
        Assert.Equal(50, await Sql.QuerySingleAsync<int>($"""select {Schema}_2."Visit_time_count"(null, null)"""));

        // Other tests need the installation.
        IReadOnlyList<MigrationOperation> removal = there.ToNothing();
        Assert.Equal("DropIndex UninstallIfUnused DropTable", ModelContext.Spell(removal));
        await there.RunAsync([removal[0], removal[2], new DropSchemaOperation { Name = $"{Schema}_2" }]);
    }

    [Fact]
    public async Task OnlineBuild_LetsWritersOn_ExceptInAScript()
    {
        await using ModelContext before = Context(_ => { });
        await using ModelContext after =
            Context(visit => Index(visit).IsCreatedOnline().TrackChanges(TimeSpan.FromHours(1)));
        await CreateAsync(before);
        IReadOnlyList<MigrationOperation> operations = after.From(before);
        Assert.False(after.Commands(operations, MigrationsSqlGenerationOptions.Script)[^1].TransactionSuppressed);
        Assert.False(after.Commands(after.From(null))[^1].TransactionSuppressed);

        // The build outwaits one writer. Had it asked for a plain index's lock, the next would queue behind it.
        await using NpgsqlTransaction writer = await (await ConnectAsync()).BeginTransactionAsync();
        await writer.Connection!.ExecuteAsync("""update "Visit" set "Price" = 0 where "Id" = 1""");
        Task building = after.RunAsync(operations);
        await EventuallyAsync(() => building.IsCompleted || Sql.QuerySingle<bool>(
            "select count(*) > 0 from pg_stat_activity where application_name = @Schema and wait_event_type = 'Lock'",
            new { Schema }));
        await Sql.ExecuteAsync("""set lock_timeout = '10s'; update "Visit" set "Price" = 0 where "Id" = 2""");
        await writer.CommitAsync();
        await building;

        Assert.Equal(["Visit_time tide [) {} f t 01:00:00"], await HealthyIndexesAsync());
    }

    [Fact]
    public async Task HandMadeIndex_InTheWay_GivesTheRemedy()
    {
        await using ModelContext before = Context(_ => { });
        await using ModelContext other = Context(visit => visit.Ignore(v => v.Note));
        await using ModelContext retyped = Context(visit => visit.Property(v => v.RoomId).HasConversion<long>());
        await using ModelContext dropped = Context(visit => visit.Ignore(v => v.EndsAt));
        await CreateAsync(before);
        MigrationBuilder byHand = new(before.Database.ProviderName);
        byHand.CreateTemporalIndex("by_hand", "Visit", "StartsAt", "EndsAt", partitionBy: ["RoomId"]);

        // In one transaction with the index's making, as when a new database is given all its migrations.
        foreach (IReadOnlyList<MigrationOperation> refused in
            new[] { retyped.From(before), dropped.From(before), before.ToNothing() })
        {
            InvalidOperationException error = await Assert.ThrowsAsync<InvalidOperationException>(
                () => before.RunAsync([.. byHand.Operations, .. refused]));
            Assert.Contains("DropTemporalIndex(\"by_hand\")", error.Message);
            Assert.IsType<PostgresException>(error.InnerException);
        }

        await before.RunAsync(byHand.Operations);
        await Sql.ExecuteAsync("""create view notes as select "Note" from "Visit" """);
        await Assert.ThrowsAsync<PostgresException>(() => other.RunAsync(other.From(before)));

        MigrationBuilder remedy = new MigrationBuilder(before.Database.ProviderName).DropTemporalIndex("by_hand");
        await retyped.RunAsync([.. remedy.Operations, .. retyped.From(before)]);
        Assert.Empty(await HealthyIndexesAsync());
    }

    private static TemporalIndexBuilder<Visit> Index(EntityTypeBuilder<Visit> visit) =>
        visit.HasTemporalIndex(v => v.StartsAt, v => v.EndsAt);

    /// <summary>An index with all that can depend on a column: functions, side tables and a change log.</summary>
    private static EntityTypeBuilder<Visit> Full(EntityTypeBuilder<Visit> visit)
    {
        Index(visit).PartitionBy(v => v.RoomId).HasType(v => v.Kind).HasWeight(v => v.Price).TrackChanges();
        return visit;
    }

    private ModelContext Context(Action<EntityTypeBuilder<Visit>> build) => new(
        options => options.UseNpgsql(With(settings => settings.Pooling = false)).UseTemporalSql(),
        model => build(model.HasDefaultSchema(Schema).Entity<Visit>()));

    private async Task CreateAsync(ModelContext db)
    {
        await db.RunAsync(db.From(null));
        await Sql.ExecuteAsync("""
            insert into "Visit" ("StartsAt", "EndsAt", "RoomId", "Kind", "Price")
            select s, s + i * interval '1 minute', i % 5, i % 3, i
            from generate_series(1, 50) i, lateral (select timestamptz '2026-03-01Z' + i * interval '1 hour') t (s)
            """);
    }

    /// <summary>Describes the schema's indexes, once they have followed a write and passed verify.</summary>
    private async Task<string[]> HealthyIndexesAsync()
    {
        foreach (string table in await Sql.QueryAsync<string>(
            "select table_id::text from temporalsql.indexes where schema_name = @Schema", new { Schema }))
        {
            await Sql.ExecuteAsync($"""update {table} set "EndsAt" = "EndsAt" + interval '1 day' where "Kind" = 1""");
        }

        Assert.Empty(await Sql.QueryAsync<string>(
            """
            select v.detail from temporalsql.indexes i, temporalsql.verify(format('%I.%I', i.schema_name, i.name)) v
            where i.schema_name = @Schema and not v.ok
            """,
            new { Schema }));
        return [.. await Sql.QueryAsync<string>(
            """
            select concat_ws(' ', name, layout, bounds, partition_by, value_column, type_column, weight_column,
                count_summary, functions, retention)
            from temporalsql.indexes where schema_name = @Schema order by name
            """,
            new { Schema })];
    }
}
