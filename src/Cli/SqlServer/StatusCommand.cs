using System.CommandLine;
using System.Data.Common;
using TemporalSql.Cli.Commands;

namespace TemporalSql.Cli.SqlServer;

internal sealed class StatusCommand : ToolCommand
{
    // The indexed view is denied to readers, which hides it. It takes these rights to tell that it is gone.
    private const string SeesAll = """
        select has_perms_by_name(quotename(@schema), N'SCHEMA', N'VIEW DEFINITION')
             | has_perms_by_name(quotename(@schema), N'SCHEMA', N'ALTER')
        """;

    private readonly Argument<string> _index;

    public StatusCommand()
        : base("status", "Show each index's size, and whether a cache can hold it. Exits with 1 if one has a problem.")
    {
        _index = Optional("index", "Only this index.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Session session = await run.ConnectToSqlServerAsync();
        List<Status> all = [];
        foreach (CatalogEntry index in await CatalogEntry.FindAsync(session, run.Get(_index)))
        {
            bool seesAll = await session.ListAsync(SeesAll, row => row[0], ("@schema", index.Schema)) is [1];
            all.AddRange(await session.ListAsync(
                "exec temporalsql.status @name", row => Read(row, seesAll), ("@name", index.Spelling)));
        }

        bool healthy = all.TrueForAll(one => one.Problem is null);
        return run.Output.Result(all, () => Show(run.Output, all, session.Place), passed: healthy);
    }

    private static Status Read(DbDataReader row, bool seesAll) => new(
        Name: CatalogEntry.Read(row).Spelling,
        Table: CatalogEntry.Spell((string)row["schema_name"], (string)row["table_name"]),
        Layout: (string)row["layout"],
        Entries: row["entries"] as long?,
        Bytes: row["bytes"] as long?,
        CacheObstacle: row["cache_obstacle"] as string,
        Problem: seesAll && row["entries"] is DBNull
            ? "its indexed view is missing. Run: temporalsql verify --sql-server"
            : null);

    private static void Show(Output output, List<Status> all, string place)
    {
        if (all.Count == 0)
        {
            output.Line($"There are no temporal indexes in {place}.");
            return;
        }

        static string[] Cells(Status one) =>
        [
            one.Name, one.Table, one.Layout, one.Entries is long entries ? $"{entries:N0}" : "unknown",
            one.Bytes is long bytes ? Words.Bytes(bytes) : "unknown",
            one.CacheObstacle is null ? "yes" : $"no. {one.CacheObstacle}",
        ];

        output.Table(["Index", "Table", "Layout", "Entries", "Size", "Can be cached"], all.Select(Cells));
        all.FindAll(one => one.Problem is not null).ForEach(one => output.Line($"{one.Name}: {one.Problem}"));
    }

    private sealed record Status(
        string Name, string Table, string Layout, long? Entries, long? Bytes, string? CacheObstacle, string? Problem);
}
