using System.Data.Common;
using System.Globalization;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.DropIn;

/// <summary>
/// Generated statements through the bare driver and the wrapper must give the same rows, counts and errors.
/// </summary>
public sealed class DifferentialTests(Server server) : DropInTest(server)
{
    private static readonly string? Requested = Environment.GetEnvironmentVariable("TEMPORALSQL_STATEMENTS");
    private static readonly int Count = int.TryParse(Requested, out int count)
        ? count
        : 120;

    /// <summary>
    /// The rows lie around a clock change: of an hour, of half an hour, at midnight, and of a whole day.
    /// </summary>
    [Theory]
    [InlineData("timestamptz", "tide", "America/New_York", "2024-11-03 06:00", false)]
    [InlineData("timestamptz", "ritree", "America/Sao_Paulo", "2018-02-18 02:00", true)]
    [InlineData("timestamptz", "tide", "Pacific/Apia", "2011-12-30 10:00", false)]
    [InlineData("timestamp", "tide", "Europe/Paris", "2024-03-31 02:00", true)]
    [InlineData("timestamp", "ritree", "Australia/Lord_Howe", "2024-04-07 01:30", false)]
    [InlineData("date", "tide", "Pacific/Apia", "2011-12-30", false)]
    [InlineData("date", "ritree", "America/Sao_Paulo", "2017-10-15", true)]
    [InlineData("integer", "tide", "UTC", null, true)]
    [InlineData("integer", "ritree", "UTC", null, false)]
    [InlineData("bigint", "tide", "UTC", null, false)]
    public async Task Wrapper_AgreesWithTheBareDriver(
        string type, string layout, string zone, string? change, bool throughPgBouncer)
    {
        Timeline timeline = Around(type, change);
        Seeded random = new((uint)(type.Length + layout.Length + zone.Length));

        // Years that .NET cannot hold would turn every "select *" into the same error.
        bool IsReadable(long? bound) => change is null || bound is null || bound == timeline.Extremes[0]
            || bound == timeline.Extremes[^1] || Math.Abs(bound.Value) < (type == "date" ? 700_000 : 6e16);
        ILookup<bool, Row> reversed = timeline.Rows(random, 0, 400)
            .Where(row => IsReadable(row.Start) && IsReadable(row.End))
            .ToLookup(row => row.Start > row.End);

        await Sql.ExecuteAsync(
            $"create table t (id int primary key, s {type}, e {type}, room int); set timezone = '{zone}'");
        await timeline.CopyAsync(Sql, "t", reversed[false]);
        await Sql.ExecuteAsync($"""
            select temporalsql.track_changes(
                temporalsql.create_index('t', 's', 'e', layout => '{layout}', partition_by => array['room']));
            {Statements.Setup}
            """);

        string target = With(settings => settings.Timezone = zone);
        target = throughPgBouncer ? Own(await Pooler.StartAsync(target)).ConnectionString : target;
        DbConnection indexed = await OpenAsync(connectionString: target);
        DbConnection cached = await OpenAsync(options => options.Cache("t_time"), target);
        Statements statements = new(timeline, random);

        (int answered, int rewritten, int fromMemory) = (0, 0, 0);
        for (int i = 0; i < Count; i++)
        {
            if (i == Count / 2)
            {
                statements.HasReversedRows = true;
                await timeline.CopyAsync(Sql, "t", reversed[true]);
                await Sql.ExecuteAsync("update t set e = null where id % 17 = 0; delete from t where id % 19 = 0");
            }

            // Each run takes the next route.
            (string sql, NpgsqlParameter[] parameters, bool changes) = statements.Next();
            string[] expected = await RunAsync(Sql, sql, parameters, changes, async: true);
            List<StatementRoute> routes = [];
            foreach (DbConnection db in new[] { cached, indexed, indexed, indexed })
            {
                string[] actual = await RunAsync(db, sql, parameters, changes || i % 5 == 0, async: i % 2 == 0);
                Assert.True(expected.SequenceEqual(actual), $"""
                    {sql}
                    {Outcome.Show(parameters.Select(parameter => parameter.Value).ToArray())}
                    {Routes.Taken.LastOrDefault()}
                    missing: {string.Join("; ", expected.Except(actual).Take(3))}
                    extra: {string.Join("; ", actual.Except(expected).Take(3))}
                    """);
                routes.Add(
                    Routes.Taken.IsEmpty ? await GetUnloggedRouteAsync(db, sql, parameters, actual) : Routes.Pop());
            }

            answered += expected[0].StartsWith("error", StringComparison.Ordinal) ? 0 : 1;
            rewritten += routes.Skip(1).All(route => route == StatementRoute.Index) ? 1 : 0;
            fromMemory += routes[0] == StatementRoute.Memory ? 1 : 0;
        }

        // An obstacle is logged only once the original has run without an error, so each is a fault of our text.
        Assert.All(Routes.Messages, message => Assert.Matches("Cache t_time holds|The temporal indexes of", message));
        Assert.InRange(answered, 0.8 * Count, Count);
        Assert.InRange(rewritten, 0.7 * answered, Count);
        Assert.InRange(fromMemory, 0.05 * Count, Count);
    }

    private static Timeline Around(string type, string? change)
    {
        Timeline timeline = Timeline.Of(type);
        TimeSpan since = change is null
            ? default
            : DateTime.Parse(change, CultureInfo.InvariantCulture) - new DateTime(2000, 1, 1);
        return change is null ? timeline
            : type == "date" ? timeline with { Centre = since.Days }
            : timeline with { Centre = (long)since.TotalMicroseconds, Unit = 90_000_000 };
    }

    private static async Task<string[]> RunAsync(
        DbConnection db, string sql, NpgsqlParameter[] parameters, bool rolledBack, bool async)
    {
        await using DbTransaction? transaction = rolledBack ? await db.BeginTransactionAsync() : null;
        return await Outcome.OfAsync(db, sql, parameters, async);
    }

    /// <summary>Only a statement that fails or has no rewrite may leave no log entry.</summary>
    private static async Task<StatementRoute> GetUnloggedRouteAsync(
        DbConnection db, string sql, NpgsqlParameter[] parameters, string[] outcome)
    {
        await using TemporalCommand command = (TemporalCommand)Outcome.Command(db, sql, parameters);
        StatementPlan plan = await command.ExplainAsync();
        Assert.True(
            plan.Route == StatementRoute.AsWritten || outcome[0].StartsWith("error", StringComparison.Ordinal),
            $"No route was logged for {sql}, though its plan is {plan}");
        return StatementRoute.AsWritten;
    }
}
