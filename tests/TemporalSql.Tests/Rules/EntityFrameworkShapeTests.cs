using System.ComponentModel.DataAnnotations.Schema;
using System.Data.Common;
using Dapper;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace TemporalSql.Tests.Rules;

/// <summary>The rules on the SQL that EF Core generates for the usual LINQ spellings.</summary>
public sealed class EntityFrameworkShapeTests(Server server) : RuleTest(server)
{
    private static readonly RuleSchema Tables = new("timestamptz");

    [Theory]
    [InlineData("tide")]
    [InlineData("start-only")]
    public Task LatestRow_IsRewritten(string layout) => AssertQueriesAsync("TopPerGroupRule", layout, (db, _, to) =>
    [
        db.Periods.Where(t => t.S <= to).GroupBy(t => t.K)
            .Select(group => group.OrderByDescending(t => t.S).ThenBy(t => t.Id).First()),
        db.Periods.Where(t => t.S <= to).GroupBy(t => t.K)
            .Select(group => new { group.Key, group.OrderByDescending(t => t.S).ThenBy(t => t.Id).First().Amount }),
        db.Periods.GroupBy(t => t.K).Select(group => new { group.Key, Last = group.Max(t => t.S) }),
        db.Keys.Select(key => new
        {
            key.Name,
            Last = key.Periods.Where(t => t.S <= to).OrderByDescending(t => t.S).ThenBy(t => t.Id).FirstOrDefault(),
        }),
        db.Keys.Include(key => key.Periods.OrderByDescending(t => t.S).ThenBy(t => t.Id).Take(1)),
        db.Keys.SelectMany(key => key.Periods.OrderByDescending(t => t.S).ThenBy(t => t.Id).Take(3)),
        db.Periods.Where(t => t.S == db.Periods.Where(n => n.K == t.K && n.S <= to).Max(n => n.S)),
        db.Periods.Where(t => t.S <= to && !db.Periods.Any(n => n.K == t.K && n.S > t.S && n.S <= to)),
        db.Periods.Where(t => db.Periods.Where(n => n.K == t.K).All(n => n.S <= t.S)),
        db.Periods.Select(t => t.K).Distinct().SelectMany(
            k => db.Periods.Where(t => t.K == k && t.S <= to).OrderByDescending(t => t.S).ThenBy(t => t.Id).Take(1)),
    ]);

    [Fact]
    public Task LatestRowForEachOuterRow_IsRewritten() => AssertQueriesAsync("TopPerGroupRule", "tide", (db, _, _) =>
    [
        db.Events.Select(o => new
        {
            o.Id,
            db.Periods.Where(t => t.K == o.K && t.S <= o.At)
                .OrderByDescending(t => t.S).ThenBy(t => t.Id).First().Amount,
        }),
        db.Events.Select(o => new
        {
            o.Id,
            Last = db.Periods.Where(t => t.K == o.K && t.S <= o.At)
                .OrderByDescending(t => t.S).ThenBy(t => t.Id).FirstOrDefault(),
        }),
    ]);

    [Fact]
    public Task IntervalJoin_IsRewritten() => AssertQueriesAsync("IndexJoinRule", "tide", (db, from, to) =>
    [
        from o in db.Events
        from t in db.Periods
        where t.K == o.K && t.S <= o.At && (t.E == null || t.E > o.At)
        select new { o.Id, t.Amount },
        db.Events.SelectMany(
            o => db.Periods.Where(t => t.S < o.Until && t.E > o.At), (o, t) => new { o.Id, t.Amount }),
        db.Events.SelectMany(
            o => db.Periods.Where(t => t.K == o.K && t.S <= o.At && (t.E ?? DateTime.MaxValue) > o.At).DefaultIfEmpty(),
            (o, t) => new { o.Id, t!.Amount }),
        db.Events.Join(db.Periods, o => o.K, t => t.K, (o, t) => new { o, t })
            .Where(pair => pair.t.S <= pair.o.At.AddHours(1) && pair.t.E > pair.o.At)
            .GroupBy(pair => pair.o.K).Select(group => group.Max(pair => pair.t.Amount)),
        db.Events.Where(o => db.Periods.Any(t => t.K == o.K && t.S <= o.At && t.E > o.At)),
        db.Keys.Where(key => !key.Periods.Any(t => t.S < to && t.E > from)),
        db.Periods.Where(a => db.Periods.Any(b => b.Id != a.Id && b.K == a.K && b.S < a.E && a.S < b.E)),
        db.Events.Select(o => new
        {
            o.Id,
            Periods = db.Periods.Where(t => t.S <= o.At && t.E > o.At).OrderBy(t => t.Id).ToList(),
        }),
    ]);

    [Fact]
    public Task CountForEachDay_IsRewritten() => AssertQueriesAsync("SweepAggregateRule", "tide", (db, from, to) =>
    [
        db.Events.Select(o => db.Periods.Count(t => t.S <= o.At && (t.E == null || t.E > o.At))),
        db.Events.Where(o => o.At >= from).Select(o => new
        {
            Count = db.Periods.LongCount(t => t.S < o.At.AddHours(1) && t.E > o.At),
            Total = db.Periods.Where(t => t.S <= o.At && t.E > o.At).Sum(t => (long?)t.Amount),
        }),
        from o in db.Events
        from t in db.Periods.Where(t => t.S <= o.At && t.E > o.At)
        group t by new { o.At, t.Tag } into day
        select new { day.Key, Count = day.Count() },
        db.Database.SqlQuery<DateTime>($"""select generate_series({from}, {to}, interval '1 hour') as "Value" """)
            .Select(day => db.Periods.Count(t => t.S <= day && t.E > day)),
        db.Periods.Select(a => db.Periods.Count(b => b.S <= a.S && b.E > a.S)).OrderDescending().Take(1),
    ]);

    private async Task AssertQueriesAsync(
        string rule, string layout, Func<PeriodContext, DateTime, DateTime, IQueryable[]> createQueries)
    {
        await Sql.ExecuteAsync($"{Tables.WriteSetup(new())}; {Tables.WriteCreateIndex(layout, isKeyed: true)}");
        await using PeriodContext context = new(Sql);
        Shape CreateShape(IQueryable query, int index)
        {
            using DbCommand command = query.CreateDbCommand();
            return new(rule, command.CommandText)
            {
                Parameters = [.. command.Parameters.Cast<NpgsqlParameter>().Select(parameter => parameter.Clone())],
                IsInTransaction = index % 3 == 2,
            };
        }

        IQueryable[] queries = createQueries(context, (DateTime)Tables.GetValue(12), (DateTime)Tables.GetValue(24));
        await AssertEquivalentAsync(await OpenAsync(), queries.Select(CreateShape));
    }

    private sealed class PeriodContext(DbConnection connection) : DbContext
    {
        public DbSet<Period> Periods => Set<Period>();

        public DbSet<Event> Events => Set<Event>();

        public DbSet<PeriodKey> Keys => Set<PeriodKey>();

        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
            optionsBuilder.UseNpgsql(connection);

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<PeriodKey>().HasKey(key => key.K);
            modelBuilder.Entity<PeriodKey>().HasMany(key => key.Periods).WithOne().HasForeignKey(period => period.K);
            foreach (var property in modelBuilder.Model.GetEntityTypes().SelectMany(type => type.GetProperties()))
            {
                property.SetColumnName(property.Name.ToLowerInvariant());
            }
        }
    }

    [Table("t")]
    private sealed record Period(int Id, int K, string? Tag, DateTime S, DateTime? E, int? Amount);

    [Table("o")]
    private sealed record Event(int Id, int K, DateTime At, DateTime Until);

    [Table("keys")]
    private sealed record PeriodKey(int K, string Name)
    {
        public List<Period> Periods { get; } = [];
    }
}
