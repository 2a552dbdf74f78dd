using Dapper;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Npgsql;
using NpgsqlTypes;

namespace TemporalSql.Tests.EntityFramework;

/// <summary>How a model's indexes find their tables and columns, and what a context must have to make them.</summary>
[Collection(Server.SecondCollection)]
public sealed class ModelTests(Server server)
{
    [Fact]
    public async Task EnsureCreated_FollowsConventions_AndRemovalSparesOtherIndexes()
    {
        string database = await server.Postgres.CreateDatabaseAsync(), longName = new('é', 30);
        await using NpgsqlConnection sql = new(database);
        await using ModelContext db = new(
            options => options.UseTemporalSql().UseNpgsql(database).UseSnakeCaseNamingConvention(),
            model =>
            {
                Indexed(model.HasDefaultSchema("Hotel"));
                model.Entity<Lease>().HasTemporalIndex(l => l.Term.From, l => l.Term.Until, "complex");
                model.Entity<Lease>().HasTemporalIndex(l => l.During);
                model.Entity<Lease>().ToTable(longName).ComplexProperty(l => l.Term);
                model.Entity<Lease>().OwnsMany(l => l.Breaks).HasTemporalIndex(b => b.From, b => b.Until, "owned");
            });
        Assert.True(db.Database.EnsureCreated());

        string cut = sql.QuerySingle<string>("select temporalsql._default_name(@longName)", new { longName });
        Assert.Equal(
            [
                "complex term_from term_until", "owned from until", "visit_time starts_at ends_at",
                $"{cut} during during",
            ],
            await sql.QueryAsync<string>("""
                select concat_ws(' ', name, start_column, end_column) from temporalsql.indexes
                where schema_name = 'Hotel' order by name
                """));

        await sql.ExecuteAsync("create table mine (s date, e date); select temporalsql.create_index('mine', 's', 'e')");
        await db.RunAsync(db.ToNothing());
        Assert.Equal("mine_time", await sql.QuerySingleAsync<string>("select name from temporalsql.status()"));
    }

    [Fact]
    public void Inheritance_IndexesEachTableThatHoldsTheBounds()
    {
        string[] TablesOf(Action<ModelBuilder> strategy)
        {
            using ModelContext db = Context(model =>
            {
                model.Entity<Occasion>().HasTemporalIndex(o => o.From, o => o.Until);
                model.Entity<Party>();
                model.Entity<Meeting>();
                strategy(model);
            });
            IEnumerable<object?> steps = db.From(null).Select(step => step["TemporalSql:CreateIndex"]);
            return [.. steps.OfType<string[]>().Select(arguments => arguments[1])];
        }

        Assert.Equal(["table=Occasion"], TablesOf(_ => { }));
        Assert.Equal(["table=Occasion"], TablesOf(model => model.Entity<Occasion>().UseTptMappingStrategy()));
        Assert.Equal(
            ["table=Meeting", "table=Party"], TablesOf(model => model.Entity<Occasion>().UseTpcMappingStrategy()));
    }

    [Fact]
    public void ExcludedTable_IsLeftAlone()
    {
        using ModelContext included = Context(Indexed), excluded = Context(model =>
            Indexed(model.Entity<Visit>(visit => visit.ToTable(table => table.ExcludeFromMigrations()))));

        Assert.Empty(excluded.From(null).Concat(excluded.From(included)).Concat(included.From(excluded)));
    }

    [Fact]
    public void Mistakes_AreNamed()
    {
        static string ErrorOf(Action<ModelBuilder> build)
        {
            using ModelContext db = Context(build);
            return Assert.ThrowsAny<SystemException>(() => db.From(null)).Message;
        }

        Assert.Contains("\"Ends\"", ErrorOf(model => model.Entity<Visit>().HasTemporalIndex("StartsAt", "Ends")));
        Assert.Contains(
            "AddDays", ErrorOf(model => model.Entity<Visit>().HasTemporalIndex(v => v.StartsAt.AddDays(1))));
        Assert.Contains("view", ErrorOf(model => Indexed(model.Entity<Visit>(visit => visit.ToView("v")))));
        Assert.Contains("HasName", ErrorOf(model =>
        {
            Indexed(model);
            model.Entity<Visit>().HasTemporalIndex(v => v.Kind, v => v.Price);
        }));
    }

    [Fact]
    public void Context_WithoutUseTemporalSql_SaysSo()
    {
        using ModelContext plain = new(options => options.UseNpgsql(), Indexed);
        using ModelContext serial = new(options => options.UseNpgsql(), model => Indexed(model.UseSerialColumns()));

        Assert.All([plain, serial], db =>
            Assert.Contains("UseTemporalSql", Assert.Throws<InvalidOperationException>(() => db.Model).Message));
    }

    [Fact]
    public void ReplacedGenerator_ServesBesideOurs_OrIsNamed()
    {
        using ModelContext first = new(
            options => options.UseNpgsql().ReplaceService<IMigrationsSqlGenerator, Signing>().UseTemporalSql(),
            Indexed);
        using ModelContext last = new(
            options => options.UseNpgsql().UseTemporalSql().ReplaceService<IMigrationsSqlGenerator, Signing>(),
            Indexed);

        string script = first.Database.GenerateCreateScript();
        Assert.Contains("-- signed", script);
        Assert.Contains("name => E''Visit_time''", script);
        Assert.Contains("Signing has replaced", Assert.Throws<InvalidOperationException>(() => last.Model).Message);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public async Task OtherProviders_IgnoreIt(bool sqlite, bool usesTemporalSql)
    {
        await using ModelContext db = new(
            options =>
            {
                _ = sqlite ? options.UseSqlite("Data Source=:memory:") : options.UseInMemoryDatabase("visits");
                _ = usesTemporalSql ? options.UseTemporalSql() : options;
            },
            model => Indexed(model.UseIdentityByDefaultColumns()));
        if (sqlite)
        {
            await using ModelContext postgres = Context(Indexed);
            await db.Database.OpenConnectionAsync();
            Assert.Equal("CreateTable", ModelContext.Spell(db.From(null)));
            Assert.Single(db.Commands(postgres.From(null)));
        }

        Assert.True(await db.Database.EnsureCreatedAsync());
        db.Add(new Visit());
        await db.SaveChangesAsync();
        Assert.Equal(1, await db.Set<Visit>().CountAsync(v => v.EndsAt == null));
    }

    private static void Indexed(ModelBuilder model) =>
        model.Entity<Visit>().HasTemporalIndex(v => v.StartsAt, v => v.EndsAt);

    private static ModelContext Context(Action<ModelBuilder> build) =>
        new(options => options.UseNpgsql().UseTemporalSql(), build);

    private sealed record Term(DateOnly From, DateOnly Until);

    private sealed record Break(int From, int Until);

    private sealed record Lease(int Id, NpgsqlRange<DateTime> During)
    {
        public required Term Term { get; init; }

        public List<Break> Breaks { get; } = [];
    }

    private abstract record Occasion(int Id, DateTime From, DateTime Until);

    private sealed record Party(int Id, DateTime From, DateTime Until) : Occasion(Id, From, Until);

    private sealed record Meeting(int Id, DateTime From, DateTime Until) : Occasion(Id, From, Until);

    private sealed class Signing(MigrationsSqlGeneratorDependencies dependencies) : MigrationsSqlGenerator(dependencies)
    {
        protected override void Generate(
            CreateTableOperation operation,
            IModel? model,
            MigrationCommandListBuilder builder,
            bool terminate = true) => base.Generate(operation, model, builder.AppendLine("-- signed"), terminate);
    }
}
