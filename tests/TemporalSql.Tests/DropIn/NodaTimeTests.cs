using Dapper;
using NodaTime;
using Npgsql;
using NpgsqlTypes;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Tests.DropIn;

public sealed class NodaTimeTests(Server server) : DropInTest(server)
{
    private static readonly LocalDateTime Noon = new(1999, 3, 5, 12, 0);

    [Theory]
    [InlineData("timestamptz")]
    [InlineData("timestamp")]
    [InlineData("date")]
    public async Task Parameters_AreAnsweredFromMemoryWhereTheirValueIsCertain(string type)
    {
        await Sql.ExecuteAsync($"""
            create table n (id int primary key, s {type}, e {type});
            insert into n select i, t, t + interval '3 days'
            from generate_series(0, 200) i, lateral (select timestamp '1999-03-01' + i * interval '1 hour') x (t);
            insert into n values (-1, '-infinity', '0001-01-01'), (-2, '9999-12-31', 'infinity');
            select temporalsql.track_changes(temporalsql.create_index('n', 's', 'e'))
            """);
        NpgsqlDataSourceBuilder builder = new(With(settings => settings.Timezone = "UTC"));
        builder.UseNodaTime();
        TemporalDataSource db = Own(builder.Build().WithTemporalSql(
            options => (options.Cache("n_time").AlwaysRewrite, options.LoggerFactory) = (true, Routes)));
        await db.WaitForCacheAsync("n_time");
        await db.Engine.Router.Catalog.RefreshAsync([new RelationName(null, "n")], []);
        (var wrapped, var bare) = (Own(await db.OpenConnectionAsync()), Own(await db.Inner.OpenConnectionAsync()));
        Task AssertAsync(StatementRoute route, string columns, NpgsqlParameter t) =>
            AssertSameAsync(wrapped, route, $"select {columns} from n where s <= @t and e >= @t", [t], bare);

        object Of(LocalDateTime time) =>
            type switch { "date" => time.Date, "timestamp" => time, _ => time.InUtc().ToInstant() };

        // Before 2000 the driver rounds a fraction of a microsecond up.
        foreach (LocalDateTime time in new[] { Noon, Noon.PlusTicks(-1), Noon.PlusTicks(-11), Noon.PlusTicks(11) })
        {
            await AssertAsync(StatementRoute.Memory, "id", new("t", Of(time)));
            await AssertAsync(StatementRoute.Memory, "count(*)", new("t", Of(time)) { DataTypeName = type });
        }

        object[] uncertain = type switch
        {
            "date" => [LocalDate.MaxIsoValue, LocalDate.MinIsoValue],
            "timestamp" => [LocalDateTime.MaxIsoValue, new LocalDateTime(1, 1, 1, 0, 0), Noon.PlusNanoseconds(-950)],
            _ => [Instant.MaxValue, Instant.MinValue, Of(new(1, 1, 1, 0, 0)), Of(Noon.PlusNanoseconds(-950))],
        };
        foreach (object value in uncertain)
        {
            await AssertAsync(StatementRoute.Index, "id", new("t", value));
        }

        await AssertAsync(StatementRoute.Index, "id, s", new("t", Of(Noon)));
    }

    [Fact]
    public async Task Parameters_FailAsInTheDriverWithoutItsPlugIn()
    {
        const string At = "select id from b where s <= @t and e > @t";
        TemporalConnection wrapped = await OpenAsync(options => options.Cache("b_time"));
        await AssertSameAsync(wrapped, StatementRoute.Memory, At);

        NpgsqlParameter[] instant = [new("t", NpgsqlDbType.TimestampTz) { Value = Instant.FromDateTimeUtc(From) }];
        Assert.Equal(["error InvalidCastException"], await Outcome.OfAsync(wrapped, At, instant));
    }
}
