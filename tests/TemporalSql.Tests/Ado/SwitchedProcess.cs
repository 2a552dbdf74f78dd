using System.Data.Common;
using System.Text.Json;
using Npgsql;
using TemporalSql.Relational.Syntax;
using Xunit.Runner.InProc.SystemConsole;

namespace TemporalSql.Tests.Ado;

/// <summary>
/// This assembly as a program. It turns on the switches that its arguments name, puts the same questions to the driver
/// and to a cache, and prints a <see cref="Report"/>.
/// </summary>
internal static class SwitchedProcess
{
    public const string Variable = "TEMPORALSQL_SWITCHED_CONNECTION";

    public static readonly string[] Types = ["timestamptz", "timestamp", "date"];

    private static readonly DateTime Noon = new(2024, 3, 10, 12, 0, 0);

    private static readonly object[] Moments =
    [
        Noon, DateTime.SpecifyKind(Noon, DateTimeKind.Utc), DateTime.SpecifyKind(Noon, DateTimeKind.Local),
        new DateTimeOffset(Noon, TimeSpan.Zero), new DateTimeOffset(Noon, TimeSpan.FromHours(3)),
        DateTime.MinValue, DateTime.MaxValue, DateTime.SpecifyKind(DateTime.MinValue, DateTimeKind.Utc),
        DateTime.SpecifyKind(DateTime.MaxValue, DateTimeKind.Utc), DateTimeOffset.MinValue, DateTimeOffset.MaxValue,
        DateOnly.FromDateTime(Noon), DateOnly.MinValue, DateOnly.MaxValue,
    ];

    /// <summary>xunit runs the tests through this entry point too, without <see cref="Variable"/>.</summary>
    private static async Task<int> Main(string[] arguments)
    {
        if (Environment.GetEnvironmentVariable(Variable) is not { } connectionString)
        {
            return await ConsoleRunner.Run(arguments);
        }

        await PrintReportAsync(connectionString, arguments);
        return 0;
    }

    private static async Task PrintReportAsync(string connectionString, string[] switches)
    {
        Array.ForEach(switches, name => AppContext.SetSwitch(name, true));
        Routes routes = new();
        await using TemporalDataSource db = NpgsqlDataSource.Create(connectionString).WithTemporalSql(options =>
        {
            (options.AlwaysRewrite, options.LoggerFactory) = (true, routes);
            Array.ForEach(Types, type => options.Cache($"of_{type}_time"));
        });
        await Task.WhenAll(Types.Select(type => db.WaitForCacheAsync($"of_{type}_time")));
        await db.Engine.Router.Catalog.RefreshAsync(
            Types.Select(type => new RelationName(null, $"of_{type}")), []);
        (DbDataSource bare, DbDataSource wrapped) = (db.Inner, db);

        List<string> differences = [];
        foreach ((string sql, NpgsqlParameter[] parameters) in Types.SelectMany(Questions))
        {
            string[] expected = await OutcomeAsync(bare, sql, parameters);
            string[] actual = await OutcomeAsync(wrapped, sql, parameters);
            if (!expected.SequenceEqual(actual))
            {
                differences.Add(
                    $"{sql} with {Outcome.Show(parameters.FirstOrDefault()?.Value)} by {routes.Taken.Last().Route} "
                        + $"lacks {expected.Except(actual).FirstOrDefault()}, "
                        + $"and adds {actual.Except(expected).FirstOrDefault()}");
            }
        }

        Console.Write(JsonSerializer.Serialize(new Report(
            (await OutcomeAsync(bare, "select timestamptz '2024-03-01Z'", []))[^1],
            (await OutcomeAsync(bare, "select timestamp 'infinity'", []))[^1],
            [.. differences],
            routes.Taken.Count(each => each.Route == StatementRoute.Memory))));
    }

    /// <summary>On a connection of its own, since the driver breaks one on some values.</summary>
    private static async Task<string[]> OutcomeAsync(DbDataSource source, string sql, NpgsqlParameter[] parameters)
    {
        await using DbConnection connection = await source.OpenConnectionAsync();
        string[] outcome = await Outcome.OfAsync(connection, sql, parameters);
        return [connection.State.ToString(), .. outcome];
    }

    private static IEnumerable<(string Sql, NpgsqlParameter[] Parameters)> Questions(string type)
    {
        string time = type switch { "timestamptz" => " 12:00Z", "timestamp" => " 12:00", _ => "" };
        string[] literals = [$"'2024-03-10{time}'", $"'2024-01-10{time}'", $"'2024-05-10{time}'", "'infinity'"];
        foreach (string columns in new[] { "id", "count(*)", "id, s", "e" })
        {
            string At(string moment) => $"select {columns} from of_{type} where s <= {moment} and e >= {moment}";
            foreach (string literal in literals)
            {
                yield return (At(literal), []);
            }

            foreach (object moment in Moments)
            {
                yield return (At("@t"), [new("t", moment)]);
            }
        }
    }

    /// <param name="Instant">How the driver reads a timestamptz.</param>
    /// <param name="Infinity">How it reads an infinite timestamp.</param>
    /// <param name="Differences">The statements that the wrapper answered otherwise.</param>
    /// <param name="FromMemory">How many answers came from memory.</param>
    public sealed record Report(string Instant, string Infinity, string[] Differences, int FromMemory);
}
