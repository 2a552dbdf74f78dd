using System.CommandLine;
using System.Text.Json;
using Npgsql;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class QueryCommand : QuestionCommand
{
    private const int RowsOnScreen = 50;

    private readonly Argument<string> _index;
    private readonly Option<int> _limit;

    public QueryCommand()
        : base("query", "Ask an index for the rows at an instant or in a window.")
    {
        _index = IndexName();
        _limit = Number("--limit", $"The most rows to print. Default: {RowsOnScreen}, or all with --json.", 1);
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectInstalledAsync();
        Question question = await AskAsync(run, database, await BuiltIndex.FindAsync(database, run.Get(_index)!));
        if (question.IsCount)
        {
            long count = await database.OneAsync<long>(question.Sql, question.Values);
            return run.Output.Result(new { Count = count }, $"{count}");
        }

        // On a screen, one row more than is shown tells whether there are more.
        int most = run.Has(_limit) ? run.Get(_limit) : RowsOnScreen;
        long? limit = !run.Output.IsJson ? most + 1L : run.Has(_limit) ? most : null;

        // The server spells the values, so every type prints, infinities and extensions' types too.
        string sql = $"select to_json(q.*)::text from ({question.Sql}) q limit ${question.Values.Length + 1}::bigint";
        await using NpgsqlCommand command = database.Command(sql, [.. question.Values, limit]);
        await using NpgsqlDataReader row = await command.ExecuteReaderAsync(database.Cancellation);
        await (run.Output.IsJson
            ? StreamAsync(run.Output.Raw, row, database.Cancellation)
            : ShowAsync(run.Output, row, most, database.Cancellation));
        return ExitCode.Done;
    }

    private static async Task StreamAsync(TextWriter output, NpgsqlDataReader row, CancellationToken cancellation)
    {
        string before = "[";
        for (; await row.ReadAsync(cancellation); before = ",")
        {
            await output.WriteAsync($"{before}\n  {row.GetString(0)}", cancellation);
        }

        await output.WriteLineAsync(before == "[" ? "[]" : "\n]", cancellation);
    }

    private static async Task ShowAsync(Output output, NpgsqlDataReader row, int most, CancellationToken cancellation)
    {
        List<JsonElement> rows = [];
        while (await row.ReadAsync(cancellation))
        {
            rows.Add(JsonSerializer.Deserialize<JsonElement>(row.GetString(0)));
        }

        if (rows.Count > 0)
        {
            output.Table(
                rows[0].EnumerateObject().Select(field => field.Name),
                rows.Take(most).Select(one => one.EnumerateObject().Select(field => field.Value.ToString())));
        }

        output.Line(rows.Count > most
            ? $"The first {Words.Count(most, "row")}; there are more. Use --limit, --count or --json."
            : $"{Words.Count(rows.Count, "row")}.");
    }
}
