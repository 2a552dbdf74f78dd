using System.Data.Common;
using Microsoft.Data.SqlClient;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.SqlServer.TransactSql.ScriptDom;
using TemporalSql.SqlServer.Tests.Tool;
using TemporalSql.Tests.EntityFramework;

namespace TemporalSql.SqlServer.Tests.Provider;

/// <summary>
/// The SQL and parameters that EF Core really generates. The context has no connection string, so nothing is sent.
/// </summary>
public sealed class EntityFrameworkTests : IDisposable
{
    private readonly BookingContext _context =
        new(new DbContextOptionsBuilder().UseSqlServer().UseTemporalSql().Options);

    [Fact]
    public void Linq_IsRewrittenAndAnsweredFromMemory()
    {
        Design design = new("datetime2", "tide");
        long present = design.Axis.Present;
        (DateTime from, DateTime to, int take) = (new DateTime(present + 1), new DateTime(present + 9), 2);
        Row[] rows = [.. Enumerable.Range(0, 12).Select(i => new Row(i, present + i, present + i + 1, Room: i % 2))];
        using DbCommand command = _context.Bookings
            .Where(b => b.S < to && b.E > from && b.Room == 0)
            .OrderByDescending(b => b.Id)
            .Select(b => b.Id)
            .Skip(1)
            .Take(take)
            .CreateDbCommand();
        Statement statement = new(design, command.CommandText);

        Assert.Equal([6, 4], statement.FromMemory(Held.View(design, rows), (SqlCommand)command)!.Cast<int>());
        Assert.Single(TSql.Statements(statement.Rewritten)[1].All<InPredicate>());
    }

    [Fact]
    public void TemporalAsOf_IsRewritten()
    {
        using DbCommand command = _context.Prices
            .TemporalAsOf(new DateTime(2026, 3, 1, 0, 0, 0, DateTimeKind.Utc))
            .Where(price => price.Amount > 3)
            .CreateDbCommand();
        Design design = new("datetime2", "tide", Shape: Shape.Versioned) { Table = "prices" };

        TSqlStatement select = TSql.Statements(new Statement(design, command.CommandText).Rewritten)[1];

        Assert.Empty(select.All<TemporalClause>());
        Assert.Equal(
            "prices_time_touching",
            Assert.Single(select.All<SchemaObjectFunctionTableReference>()).SchemaObject.BaseIdentifier.Value);
    }

    [Fact]
    public void Migration_GivesOneBatchForEachCall_WithItsNamesIntact()
    {
        MigrationBuilder migration = new(_context.Database.ProviderName);
        migration.InstallTemporalSql()
            .CreateTemporalIndex("it's", "a]b", "S", "E", schema: "x", partitionBy: ["Room"], trackChanges: true)
            .DropTemporalIndex("it's")
            .UninstallTemporalSql();

        TSqlStatement[][] batches = [.. _context.GetService<IMigrationsSqlGenerator>()
            .Generate(migration.Operations)
            .Select(command => TSql.Statements(command.CommandText))];

        Assert.Equal([2, 2, 1, 2], batches.Select(batch => batch.Length));
        Assert.Equal(
            ["[x].[a]]b]", "S", "E", "it's", "auto", "[)", "[\"Room\"]"],
            batches[1][0].All<StringLiteral>().Select(text => text.Value));
    }

    [Fact]
    public void Model_InstallsAndCreatesLast_AndRemovesFirst()
    {
        using ModelContext db = Indexed(_ => { });

        Assert.Equal("EnsureSchema CreateTable Install CreateIndex", ModelContext.Spell(db.From(null)));
        TSqlStatement[] create = Batches(db, db.From(null))[^1];
        Assert.Equal(["create_index", "track_changes"], create.Select(Procedure));
        Assert.Equal(
            ["[x].[Booking]", "S", "E", "Booking_time", "auto", "[)", "[\"Room\"]"],
            create[0].All<StringLiteral>().Select(text => text.Value));

        TSqlStatement[][] removal = Batches(db, db.ToNothing());
        Assert.Equal("[x].[Booking_time]", Assert.Single(removal[0][0].All<StringLiteral>()).Value);
        Assert.IsType<IfStatement>(Assert.Single(removal[1]));
        Assert.IsType<DropTableStatement>(Assert.Single(removal[2]));
    }

    [Fact]
    public async Task Model_WhenApplied_SendsValidCallsInOneTransaction()
    {
        await using FakeServer server = new();
        using ModelContext db = Indexed(booking => booking.HasTemporalIndex("S", "E").HasWeight("Kind"));
        db.Database.SetConnectionString(server.ConnectionString);

        await db.RunAsync(db.From(null));

        Request[] sent = [.. server.Requests];
        Assert.Equal(("begin transaction", "commit"), (sent[0].Text, sent[^1].Text));
        Assert.Single(sent, request => request.Text == "commit");

        // EF Core splits a migration's SQL at GO, and must leave the routines' text as it is.
        Assert.Equal(SqlServer.Scripts.Install, sent[^3].Text.ReplaceLineEndings("\n").TrimEnd());
        Assert.True(sent[^2].Has("exec temporalsql.create_index"));
        Sent.IsValid(sent[^2]);
    }

    [Fact]
    public void Model_MakesTheIndexAnewAroundAnyColumn()
    {
        using ModelContext before = Indexed(_ => { });
        foreach ((Action<EntityTypeBuilder<Booking>> change, string operation) in
            new (Action<EntityTypeBuilder<Booking>>, string)[]
            {
                (booking => booking.Property<int>("Extra"), "AddColumn"),
                (booking => booking.Property(b => b.S).HasColumnName("from"), "RenameColumn"),
                (booking => booking.Property(b => b.Kind).HasConversion<long>(), "AlterColumn"),
            })
        {
            using ModelContext after = Indexed(change);
            Assert.Equal($"DropIndex {operation} CreateIndex", ModelContext.Spell(after.From(before)));
            Assert.Equal("create_index", Procedure(Batches(after, after.From(before))[^1][0]));
        }
    }

    [Fact]
    public void Model_IndexesAPeriodOnceVersioningIsBackOn()
    {
        static ModelContext Prices(Action<EntityTypeBuilder<Price>> change) => Context(model =>
        {
            model.Entity<Price>().ToTable(table => table.IsTemporal()).HasTemporalIndex("PeriodStart", "PeriodEnd");
            change(model.Entity<Price>());
        });
        using ModelContext before = Prices(price => price.Property<int>("Extra")), after = Prices(_ => { });

        IReadOnlyList<MigrationCommand> commands = after.Commands(after.From(before));

        Assert.Contains("SYSTEM_VERSIONING = ON", commands[^2].CommandText);
        Assert.Equal("create_index", Procedure(Batches(after, after.From(before))[^1][0]));
    }

    [Fact]
    public void Model_RefusesWhatSqlServerLacks_AndAContextWithoutUseTemporalSql()
    {
        using ModelContext summary = Indexed(booking => booking.HasTemporalIndex("S", "E").HasCountSummary());
        using ModelContext bare = new(
            options => options.UseSqlServer(), model => model.Entity<Booking>().HasTemporalIndex("S", "E"));

        Assert.Contains(
            "count summary", Assert.Throws<NotSupportedException>(summary.Database.GenerateCreateScript).Message);
        Assert.Contains("UseTemporalSql", Assert.Throws<InvalidOperationException>(() => bare.Model).Message);
    }

    public void Dispose() => _context.Dispose();

    private static ModelContext Context(Action<ModelBuilder> build) =>
        new(options => options.UseSqlServer().UseTemporalSql(), build);

    private static ModelContext Indexed(Action<EntityTypeBuilder<Booking>> change) => Context(model =>
    {
        EntityTypeBuilder<Booking> booking = model.HasDefaultSchema("x").Entity<Booking>();
        booking.HasTemporalIndex(b => b.S, b => b.E).PartitionBy(b => b.Room).IsCreatedOnline().TrackChanges();
        change(booking);
    });

    /// <summary>Each must also parse inside the IF that an idempotent script puts around it.</summary>
    private static TSqlStatement[][] Batches(ModelContext db, IReadOnlyList<MigrationOperation> operations)
    {
        Assert.All(
            db.Commands(operations, MigrationsSqlGenerationOptions.Script | MigrationsSqlGenerationOptions.Idempotent),
            command => Assert.Single(TSql.Statements($"if 1 = 1 begin {command.CommandText} end;")));
        return [.. db.Commands(operations).Select(command => TSql.Statements(command.CommandText))];
    }

    private static string Procedure(TSqlStatement call) =>
        Assert.Single(call.All<ProcedureReference>()).Name.BaseIdentifier.Value;
}
