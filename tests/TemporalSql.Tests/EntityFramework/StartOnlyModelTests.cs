using Dapper;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace TemporalSql.Tests.EntityFramework;

/// <summary>Migrations of a model that declares a start-only index.</summary>
[Collection(Server.SecondCollection)]
public sealed class StartOnlyModelTests(Server server)
{
    [Fact]
    public async Task Migrations_CreateKeepAndDropTheIndex()
    {
        string database = await server.Postgres.CreateDatabaseAsync();
        ModelContext CreateContext(string column, int maxLength) => new(
            options => options.UseNpgsql(database).UseTemporalSql(),
            model => model.Entity<Quote>(quote =>
            {
                quote.ToTable("quotes").Property(q => q.QuotedAt).HasColumnName(column);
                quote.Property(q => q.Symbol).HasMaxLength(maxLength);
                quote.HasTemporalIndex(q => q.QuotedAt).PartitionBy(q => q.Symbol);
            }));
        await using NpgsqlConnection sql = new(database);
        await using ModelContext first = CreateContext("at", 8), renamed = CreateContext("quoted_at", 8),
            widened = CreateContext("quoted_at", 9000);

        await first.RunAsync(first.From(null));
        DateTime day = new(2026, 3, 10, 0, 0, 0, DateTimeKind.Utc);
        first.AddRange(Enumerable.Range(1, 6).Select(i => new Quote(i, $"S{i % 2}", day.AddHours(i))));
        await first.SaveChangesAsync();
        foreach ((ModelContext source, ModelContext target) in new[] { (first, renamed), (renamed, widened) })
        {
            await target.RunAsync(target.From(source));
            Assert.Equal(
                [3, 4], await sql.QueryAsync<int>("select \"Id\" from quotes_time_at('2026-03-10 04:30Z') order by 1"));
        }

        await widened.RunAsync(widened.ToNothing());
        Assert.Null(await sql.QuerySingleAsync<string?>("select to_regclass('quotes')::text"));
    }

    public sealed record Quote(int Id, string Symbol, DateTime QuotedAt);
}
