using System.CommandLine;
using Npgsql;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class StatusCommand : ToolCommand
{
    private const string Query = """
        select name::text, table_name::text, layout, state, index_bytes::bigint, side_bytes::bigint, log_bytes::bigint,
               pending_changes::bigint, logged_changes::bigint, drifted, problem
        from temporalsql.status($1)
        """;

    private readonly Argument<string> _index;

    public StatusCommand()
        : base("status", "Show each index's state and size. Exits with 1 if one has a problem.")
    {
        _index = Optional("index", "Only this index.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectInstalledAsync();
        string? only = run.Get(_index) is { } typed ? (await KnownIndex.FindAsync(database, typed)).Spelling : null;
        List<Status> all = await database.ListAsync(Query, Read, only);
        bool healthy = all.TrueForAll(one => one.Problem is null);
        return run.Output.Result(all, () => Show(run.Output, all, database.Place), passed: healthy);
    }

    private static Status Read(NpgsqlDataReader row) => new(
        Name: row.GetString(0),
        Table: row[1] as string,
        Layout: row[2] as string,
        State: row.GetString(3),
        IndexBytes: row[4] as long?,
        SideBytes: row[5] as long?,
        LogBytes: row[6] as long?,
        PendingChanges: row[7] as long?,
        LoggedChanges: row[8] as long?,
        Drifted: row[9] as bool?,
        Problem: Hints.ForTool(row[10] as string));

    private static void Show(Output output, List<Status> all, string place)
    {
        if (all.Count == 0)
        {
            output.Line(
                $"There are no temporal indexes in {place}. "
                    + "To find tables that could use one, run: temporalsql advise");
            return;
        }

        static string Size(long? bytes) => bytes > 0 ? Words.Bytes(bytes.Value) : "";
        static string[] Cells(Status one) =>
        [
            one.Name, one.Table ?? "", one.Layout ?? "", one.State, Size(one.IndexBytes), Size(one.SideBytes),
            $"{one.PendingChanges:N0}", Size(one.LogBytes), $"{one.LoggedChanges:N0}",
        ];

        output.Table(
            ["Index", "Table", "Layout", "State", "B-trees", "Side tables", "Pending", "Log", "Logged"],
            all.Select(Cells));
        foreach (Status one in all.Where(one => one.Problem is not null || one.Drifted == true))
        {
            string drift = "the rows have drifted from the sample, or an earlier release built the B-trees, "
                + $"so queries may be slower. Run: temporalsql rebuild {Words.Shell(one.Name)}";
            output.Line($"{one.Name}: {one.Problem ?? drift}");
        }
    }

    private sealed record Status(
        string Name, string? Table, string? Layout, string State, long? IndexBytes, long? SideBytes, long? LogBytes,
        long? PendingChanges, long? LoggedChanges, bool? Drifted, string? Problem);
}
