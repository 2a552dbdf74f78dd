using System.CommandLine;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class ShardCommand : ToolCommand
{
    private readonly Argument<string> _index, _partition;

    public ShardCommand()
        : base("shard", "Print the statements to run on the server behind a foreign partition.")
    {
        _index = IndexName();
        _partition = Required("partition", "The foreign table.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectInstalledAsync();
        KnownIndex index = await KnownIndex.FindAsync(database, run.Get(_index)!);
        UserTable partition = await UserTable.FindAsync(database, run.Get(_partition)!);
        List<string> statements = await database.ListAsync(
            "select temporalsql.shard_sql($1, $2::oid::regclass)",
            row => row.GetString(0),
            index.Spelling,
            partition.Id);
        return run.Output.Result(
            new { Statements = statements },
            () => statements.ForEach(statement => run.Output.Raw.WriteLine(statement + ";")));
    }
}
