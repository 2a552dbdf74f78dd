using System.Text.Json.Nodes;
using Npgsql;
using TemporalSql.Cli;

namespace TemporalSql.Tests.Cli;

/// <summary>What one run of the tool printed and returned.</summary>
public sealed record ToolRun(int Code, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>Runs the tool with the PG* variables naming the database.</summary>
    public static Task<ToolRun> OfAsync(
        string database,
        IEnumerable<string> arguments,
        TextWriter? errors = null,
        CancellationToken cancellation = default) => OfAsync(Variables(database), arguments, errors, cancellation);

    /// <summary>Runs the tool in this process, and checks that it does not give the variables' password away.</summary>
    public static async Task<ToolRun> OfAsync(
        Dictionary<string, string?> variables,
        IEnumerable<string> arguments,
        TextWriter? errors = null,
        CancellationToken cancellation = default)
    {
        using StringWriter output = new(), error = new();
        int code = await App.RunAsync(
            [.. arguments], new Terminal(output, errors ?? error, variables.GetValueOrDefault), cancellation);
        string password = variables.GetValueOrDefault("PGPASSWORD") ?? variables["SQLCMDPASSWORD"]!;
        Assert.DoesNotContain(password, $"{output}{error}");
        Assert.DoesNotContain("Exception", $"{output}{error}");
        return new ToolRun(code, output.ToString(), error.ToString());
    }

    public static Dictionary<string, string?> Variables(string database)
    {
        NpgsqlConnectionStringBuilder to = new(database);
        return new()
        {
            ["PGHOST"] = to.Host,
            ["PGPORT"] = $"{to.Port}",
            ["PGDATABASE"] = to.Database,
            ["PGUSER"] = to.Username,
            ["PGPASSWORD"] = to.Password,
            ["PGTZ"] = "UTC",
        };
    }

    public ToolRun Ends(int code, params string[] saying)
    {
        Assert.True(code == Code, $"The exit code was {Code}, not {code}:\n{Output}{Error}");
        Assert.All(saying, words => Assert.True(
            (Output + Error).Contains(words, StringComparison.Ordinal), $"\"{words}\" is not in:\n{Output}{Error}"));
        return this;
    }
}
