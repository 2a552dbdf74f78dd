using System.CommandLine;
using TemporalSql.Postgres;
using TSqlScripts = TemporalSql.SqlServer.Scripts;

namespace TemporalSql.Cli.Commands;

internal sealed class ScriptCommand : ToolCommand
{
    private readonly Option<string> _output, _extension;
    private readonly Option<bool> _uninstall;
    private readonly bool _sqlServer;

    public ScriptCommand(bool sqlServer)
        : base(
            "script", "Print the install script as one file, for a migration tool or for review. Needs no connection.")
    {
        _output = Option<string>("--output", "Write it to a file.", "file");
        _uninstall = Option<bool>("--uninstall", "Give the script that removes TemporalSql.");
        _extension = Option<string>("--extension", "Write the files for CREATE EXTENSION into a folder.", "folder");
        _extension.Hidden = _sqlServer = sqlServer;
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        if (run.Get(_output) is "" || run.Get(_extension) is "")
        {
            throw new ToolException("The path is empty.", "Name a file after --output, or a folder after --extension.");
        }

        if (run.Get(_extension) is { } folder)
        {
            if (run.Has(_output) || run.Has(_uninstall) || _sqlServer)
            {
                throw new ToolException(
                    $"--extension does not go with {(_sqlServer ? "--sql-server" : "--output or --uninstall")}.",
                    "Give it alone.");
            }

            Directory.CreateDirectory(folder);
            return await WriteAsync(
                run, Scripts.Extension.ToDictionary(file => Path.Combine(folder, file.Key), file => file.Value));
        }

        (string purpose, string statement) = run.Get(_uninstall)
            ? ("Removes TemporalSql and every temporal index", _sqlServer ? TSqlScripts.Uninstall : Scripts.Uninstall)
            : ("Installs or refreshes TemporalSql", _sqlServer ? TSqlScripts.Install : Scripts.Install);
        string script = $"""
            -- {purpose}. One {(_sqlServer ? "transaction" : "statement")}, so all or nothing; safe to repeat.
            {statement}

            """;
        return run.Get(_output) is { } path
            ? await WriteAsync(run, new() { [path] = script })
            : run.Output.Result(new { Script = script }, () => run.Output.Raw.Write(script));
    }

    private static async Task<ExitCode> WriteAsync(Invocation run, Dictionary<string, string> files)
    {
        foreach ((string path, string text) in files)
        {
            await File.WriteAllTextAsync(path, text);
        }

        return run.Output.Result(new { Files = files.Keys }, $"Wrote {string.Join(" and ", files.Keys)}.");
    }
}
