using TemporalSql.Cli.Commands;

namespace TemporalSql.Cli.SqlServer;

/// <summary>The commands under <c>--sql-server</c>.</summary>
internal static class Verbs
{
    /// <summary>SQL Server's own, and a refusal for each of PostgreSQL's that it lacks.</summary>
    public static ToolCommand[] InPlaceOf(ToolCommand[] postgres)
    {
        ToolCommand[] own =
        [
            new SelfTestCommand(sqlServer: true), new InstallCommand(), new IndexCommand(), new StatusCommand(),
            new VerifyCommand(), new RefreshCommand(), new RebuildCommand(), new DropCommand(),
            new ScriptCommand(sqlServer: true),
        ];
        IEnumerable<string> lacking = postgres.Select(verb => verb.Name).Except(own.Select(verb => verb.Name));
        return [.. own, .. lacking.Select(name => new Refusal(name))];
    }

    private sealed class Refusal : ToolCommand
    {
        public Refusal(string name)
            : base(name, "Only for PostgreSQL.") => (Hidden, TreatUnmatchedTokensAsErrors) = (true, false);

        public override Task<ExitCode> RunAsync(Invocation run) =>
            throw new ToolException($"The command {Name} is only for PostgreSQL.", Name switch
            {
                "track" => "In T-SQL, run: exec temporalsql.track_changes '<index>'",
                "uninstall" => "Run the T-SQL from: temporalsql script --sql-server --uninstall",
                _ => "For the commands that SQL Server has, see: temporalsql --sql-server --help",
            });
    }
}
