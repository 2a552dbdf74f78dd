using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using TemporalSql.Cli.Commands;
using TemporalSql.Cli.Input;

namespace TemporalSql.Cli;

/// <summary>Reads a command line, runs its command, and turns any failure into a message and an exit code.</summary>
internal static class App
{
    private const string SqlServerFlag = "--sql-server";

    // How long a command may take after Ctrl+C to cancel its statement and say how to resume.
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(10);

    /// <summary>
    /// A flag decides, since <c>script</c> has no connection string, and some strings suit both databases.
    /// </summary>
    public static bool IsForSqlServer(string[] arguments) => Array.IndexOf(arguments, SqlServerFlag) >= 0;

    public static async Task<int> RunAsync(
        string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        Output output = new(terminal, json: arguments.Contains("--json"));
        try
        {
            bool sqlServer = IsForSqlServer(arguments);
            StraySecrets.Refuse(arguments, sqlServer);
            ParserConfiguration noResponseFiles = new() { ResponseFileTokenReplacer = null };
            Command root = Describe(terminal, output, sqlServer);
            string[] words =
                arguments is [] or [SqlServerFlag] ? ["--help"] : ConnectionOptions.WithHostSpelledOut(arguments);
            ParseResult line = root.Parse(words, noResponseFiles);
            RequireUnderstood(line, sqlServer);
            return await line.InvokeAsync(
                new InvocationConfiguration
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TimeToStop,
                },
                cancellation);
        }
        catch (Exception error)
        {
            ToolException failure = ToolException.From(error);
            output.Fail(failure);
            return (int)failure.Code;
        }
    }

    private static Command Describe(Terminal terminal, Output output, bool sqlServer)
    {
        ConnectionOptions connection = new(sqlServer);
        Option<bool> json = new("--json")
        {
            Recursive = true,
            Description = "Print the result, or the error, as JSON.",
        };
        Option<bool> flag = new(SqlServerFlag)
        {
            Recursive = true,
            Arity = ArgumentArity.Zero,
            Description = "Work on SQL Server, as a preview. It has fewer commands, and other options.",
        };
        Command root = new("temporalsql", sqlServer
            ? "Overlap and as-of queries for SQL Server, a preview. Start with: temporalsql selftest --sql-server"
            : "Fast overlap and as-of queries for PostgreSQL. Start with: temporalsql advise");
        Array.ForEach([.. connection.All, flag, json, new HelpOption(), new VersionOption()], root.Add);

        ToolCommand[] commands =
        [
            new AdviseCommand(), new InstallCommand(), new IndexCommand(), new BenchCommand(), new QueryCommand(),
            new ExplainCommand(), new StatusCommand(), new VerifyCommand(), new RebuildCommand(), new TrackCommand(),
            new RepairCommand(), new DropCommand(), new UninstallCommand(), new ScriptCommand(sqlServer: false),
            new ShardCommand(), new SelfTestCommand(sqlServer: false),
        ];
        foreach (ToolCommand command in sqlServer ? SqlServer.Verbs.InPlaceOf(commands) : commands)
        {
            root.Add(command);
            command.SetAction(async (line, cancellation) =>
            {
                await using Invocation run = new(line, output, connection, terminal.Variable, cancellation);
                return (int)await command.RunAsync(run);
            });
        }

        return root;
    }

    private static void RequireUnderstood(ParseResult line, bool sqlServer)
    {
        string verb = line.CommandResult.Parent is null ? "" : line.CommandResult.Command.Name + " ";
        string help = $"See: temporalsql {verb}{(sqlServer ? SqlServerFlag + " " : "")}--help";
        if (line.Errors.Count > 0)
        {
            string errors = string.Join(" ", line.Errors.Select(error => error.Message));
            throw new ToolException(errors.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal), help);
        }

        // The parser takes a misspelt option for a name.
        string? stray = line.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens, (_, token) => token.Value)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !word.Any(char.IsWhiteSpace));
        if (stray is not null)
        {
            throw new ToolException($"There is no option {stray.Split('=')[0]}.", help);
        }
    }
}
