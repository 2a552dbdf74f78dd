using System.Data.Common;
using Npgsql;

namespace TemporalSql.Tests.Rules;

/// <summary>Runs a statement by each of its strategies, and compares the outcomes with the bare driver's.</summary>
[Collection(RuleServer.Collection)]
public abstract class RuleTest(Server server) : DatabaseTest(server)
{
    // Above the number of strategies of any statement.
    private const int MaxRunCount = 32;

    protected Routes Routes { get; } = new();

    /// <summary>Opens a connection that takes each rewrite in turn, whatever its time.</summary>
    protected async Task<TemporalConnection> OpenAsync(string? connectionString = null)
    {
        TemporalDataSource source = Wrap(
            options => (options.AlwaysRewrite, options.LoggerFactory) = (true, Routes), connectionString);
        return Own((TemporalConnection)await source.OpenConnectionAsync());
    }

    protected static async Task<StatementPlan> ExplainAsync(
        TemporalConnection db, string sql, params NpgsqlParameter[] parameters)
    {
        await using TemporalCommand command = (TemporalCommand)Outcome.Command(db, sql, parameters);
        return await command.ExplainAsync();
    }

    /// <summary>Requires that no strategy differs or is refused, and that one of them uses the shape's rule.</summary>
    protected async Task AssertEquivalentAsync(
        TemporalConnection db, IEnumerable<Shape> shapes, DbConnection? bare = null)
    {
        List<string> failures = [];
        foreach (Shape shape in shapes)
        {
            if (await FindFailureAsync(db, bare ?? Sql, shape) is { } failure)
            {
                string values = Outcome.Show(shape.Parameters.Select(parameter => parameter.Value).ToArray());
                failures.Add($"{failure}\n    {shape.Sql}\n    {values}");
            }
        }

        Assert.True(failures.Count == 0, $"\n{string.Join('\n', failures)}");
    }

    /// <summary>Sorts the rows unless the outermost query has ORDER BY.</summary>
    private static async Task<string[]> RunAsync(DbConnection db, Shape shape, bool async)
    {
        string[] lines = await Outcome.OfAsync(db, shape.Sql, shape.Parameters, async);
        int depth = 0;
        string outermost = new([.. shape.Sql.Where(c => (depth += c == '(' ? 1 : c == ')' ? -1 : 0) == 0)]);
        return outermost.Contains("order by", StringComparison.OrdinalIgnoreCase)
            ? lines
            : [lines[0], .. lines[1..].Order(StringComparer.Ordinal)];
    }

    private async Task<string?> FindFailureAsync(TemporalConnection db, DbConnection bare, Shape shape)
    {
        string[] expected = await RunAsync(bare, shape, async: true);
        if (expected[0].StartsWith("error", StringComparison.Ordinal))
        {
            return $"The statement is invalid: {expected[0]}";
        }

        // Explain resolves the statement's names, which is otherwise done in the background.
        StatementPlan plan = await ExplainAsync(db, shape.Sql, shape.Parameters);
        await using DbTransaction? transaction = shape.IsInTransaction ? await db.BeginTransactionAsync() : null;
        HashSet<string> strategies = [];
        for (int run = 0; run < MaxRunCount; run++)
        {
            Routes.Taken.Clear();
            Routes.Messages.Clear();
            string[] actual = await RunAsync(db, shape, async: run % 2 == 0);
            (StatementRoute route, string? strategy) = Routes.Taken.LastOrDefault();
            if (!expected.SequenceEqual(actual))
            {
                return $"{strategy} returned {actual.Length} lines for {expected.Length}. "
                    + $"Missing: {string.Join("; ", expected.Except(actual).Take(2))}. "
                    + $"Extra: {string.Join("; ", actual.Except(expected).Take(2))}";
            }

            if (Routes.Messages.FirstOrDefault(message => message.Contains("refused")) is { } refusal)
            {
                return refusal.Replace(shape.Sql, "");
            }

            // The first run is never prepared, so it is not part of the cycle of strategies.
            if (route != StatementRoute.Index || (run > 0 && !strategies.Add(strategy)))
            {
                break;
            }
        }

        return shape.Rule is null || strategies.Any(strategy => strategy.Contains(shape.Rule))
            ? null
            : $"{shape.Rule} did not fire: {plan.Reason}";
    }
}

/// <summary>A statement under test.</summary>
/// <param name="Rule">The rule that must fire; null if only the outcome is compared.</param>
/// <param name="Sql">The text.</param>
public sealed record Shape(string? Rule, string Sql)
{
    public NpgsqlParameter[] Parameters { get; init; } = [];

    public bool IsInTransaction { get; init; }
}

[CollectionDefinition(Collection)]
public sealed class RuleServer : ICollectionFixture<Server>
{
    public const string Collection = "PostgreSQL, rewrite rules";
}
