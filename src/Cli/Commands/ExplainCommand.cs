using System.CommandLine;
using System.Data.Common;
using System.Text.RegularExpressions;
using Npgsql;
using TemporalSql.Cli.Input;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed partial class ExplainCommand : QuestionCommand
{
    private readonly Argument<string> _subject;
    private readonly Option<string[]> _parameters;
    private readonly Option<bool> _analyze;

    public ExplainCommand()
        : base("explain", "Show what the provider would do with a statement and why, or how an index answers a query.")
    {
        _subject = Required("subject", "A statement in quotes; or an index, with the options of query.");
        _parameters =
            Option<string[]>("--param", "The value of @name in the statement. Repeat it for each.", "name=value");
        _analyze = Option<bool>("--analyze", "Also run it, read-only, for real times and page counts.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        string subject = run.Get(_subject)!;
        bool isStatement = Statement().IsMatch(subject);
        if ((isStatement ? FirstGiven(run) : run.Has(_parameters) ? _parameters : null) is { } misplaced)
        {
            throw new ToolException(
                $"{misplaced.Name} does not go with {(isStatement ? "a statement" : "an index's name")}.",
                "Give a statement with --param, or an index with --at, --from and --to.");
        }

        Database database = await run.ConnectInstalledAsync();
        return await (isStatement
            ? ExplainStatementAsync(run, database, subject)
            : ExplainIndexAsync(run, database, subject));
    }

    private async Task<ExitCode> ExplainIndexAsync(Invocation run, Database database, string typed)
    {
        BuiltIndex index = await BuiltIndex.FindAsync(database, typed);
        Question question = await AskAsync(run, database, index);
        await using NpgsqlCommand call = database.Command(question.Sql, question.Values);
        List<string> plan = await PlanAsync(run, database, question.Sql, call.Parameters);
        var result = new
        {
            Index = index.Known.Spelling,
            index.Layout,
            index.LayoutReason,
            question.Sql,
            Parameters = question.Values,
            Plan = plan,
        };
        return run.Output.Result(result, $"""
            Layout {index.Layout}: {index.LayoutReason}
            {question.Sql}
            {string.Join(", ", question.Values.Select((value, i) => $"${i + 1} = {value ?? "null"}"))}

            {string.Join('\n', plan)}
            """);
    }

    private async Task<ExitCode> ExplainStatementAsync(Invocation run, Database database, string sql)
    {
        NpgsqlParameter[] parameters = await StatementParameters.BindAsync(database, sql, run.Get(_parameters) ?? []);
        await using TemporalDataSource db = database.Source.WithTemporalSql();
        await using DbConnection connection = await db.OpenConnectionAsync(database.Cancellation);
        await using TemporalCommand command = (TemporalCommand)connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(parameters);
        StatementPlan route = await command.ExplainAsync(database.Cancellation);

        List<string> plan = await PlanAsync(run, database, route.RewrittenSql ?? sql, parameters);
        var result = new
        {
            Route = route.Route.ToString(),
            route.Reason,
            Estimates = route.Estimates.Select(estimate => estimate.ToString()),
            route.RewrittenSql,
            Plan = plan,
        };
        string why = route.ToString().ReplaceLineEndings("\n");
        string sent = route.RewrittenSql is null ? "" : $"Sent as: {route.RewrittenSql}\n\n";
        return run.Output.Result(result, $"{why}\n\n{sent}{string.Join('\n', plan)}");
    }

    /// <summary>
    /// A batch's command holds one statement, so nothing after a semicolon can run outside the EXPLAIN.
    /// </summary>
    private async Task<List<string>> PlanAsync(
        Invocation run, Database database, string sql, IEnumerable<NpgsqlParameter> parameters)
    {
        await using NpgsqlTransaction transaction =
            await database.Connection.BeginTransactionAsync(database.Cancellation);
        await database.ExecuteAsync("set transaction read only");
        NpgsqlBatchCommand explain = new($"explain {(run.Get(_analyze) ? "(analyze, buffers) " : "")}{sql}");
        explain.Parameters.AddRange(parameters.Select(parameter => parameter.Clone()).ToArray());
        await using NpgsqlBatch batch = new(database.Connection) { BatchCommands = { explain } };
        await using NpgsqlDataReader row = await batch.ExecuteReaderAsync(database.Cancellation);
        List<string> lines = [];
        while (await row.ReadAsync(database.Cancellation))
        {
            lines.Add(row.GetString(0));
        }

        return lines;
    }

    [GeneratedRegex(
        @"^\s*(\(|--|/\*|(select|with|table|values|insert|update|delete|merge)[\s(*])", RegexOptions.IgnoreCase)]
    private static partial Regex Statement();
}
