using System.CommandLine;
using TemporalSql.Cli.Advice;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class AdviseCommand : ToolCommand
{
    private readonly Argument<string> _table, _start, _end;
    private readonly Option<bool> _exact;

    public AdviseCommand()
        : base(
            "advise",
            "Find tables that look temporal, predict the gain, and print the command to index each. "
                + "Changes nothing.")
    {
        _table = Optional("table", "Only this table.");
        _start = Optional("start", "Its start or range column, if the names do not give it away.");
        _end = Optional("end", "Its end column, or its length.");
        _exact = Option<bool>("--exact", "Read large tables whole, not a sample.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectAsync();
        Installation installation = await Installation.ReadAsync(database);
        List<UserTable> tables = run.Get(_table) is { } typed
            ? [await UserTable.FindAsync(database, typed)]
            : (await UserTable.AllAsync(database)).FindAll(table => table.IsCandidate);
        Advisor advisor = new(database, installation.IsUsable, run.Get(_exact));
        Workload? workload = await Workload.ReadAsync(database);
        StartOnlyAdvisor startOnlyAdvisor = new(database, installation.IsUsable, advisor.Skipped);
        List<Finding> findings = [];
        List<StartOnlyFinding> startOnly = [];
        List<(UserTable, List<UserColumn>, PeriodColumns)> found = [];
        await run.Output.WorkAsync("Reading", async report =>
        {
            foreach (UserTable table in tables)
            {
                report(table.Spelling);
                List<UserColumn> columns = await UserColumn.AllAsync(database, table.Id);
                UserColumn? namedStart = GetNamedStartOnlyColumn(run, table, columns);
                List<PeriodColumns> periods = namedStart is not null ? []
                    : run.Get(_start) is null ? Pairing.In(columns)
                    : [Named(run, table, columns)];
                if (periods.Count == 0 && (namedStart ?? StartOnlyAdvisor.FindStart(columns)) is { } start
                    && await startOnlyAdvisor.ExamineAsync(table, columns, start, namedStart is not null) is { } one)
                {
                    startOnly.Add(one);
                }

                foreach (Finding finding in await advisor.ExamineAsync(table, columns, periods))
                {
                    findings.Add(finding);
                    found.Add((table, columns, finding.Period));
                }
            }
        });

        if (run.Get(_table) is not null && advisor.Skipped is [string reason, ..])
        {
            throw new ToolException(
                $"Cannot read {reason}",
                "Name a table that this role can read and that no one holds locked.",
                ExitCode.Refused);
        }

        findings = [.. findings.OrderByDescending(finding => finding.Profile.Rows)];
        workload = findings.Count == 0 ? null : workload?.ServedBy(found);
        var result = new
        {
            Installed = installation.IsUsable,
            Findings = findings,
            StartOnly = startOnly,
            advisor.Skipped,
            workload,
        };
        return run.Output.Result(result, () =>
        {
            Report report = new(run.Output);
            findings.ForEach(report.Show);
            startOnly.ForEach(finding => finding.Show(run.Output));
            if (workload is not null)
            {
                report.Show(workload);
            }

            advisor.Skipped.ForEach(skipped => run.Output.Line($"Skipped {skipped}"));
            if (findings.Count + startOnly.Count == 0)
            {
                run.Output.Line(
                    $"Nothing looks temporal among {Words.Count(tables.Count, "table")} in {database.Place}. "
                        + "To name the columns, run: temporalsql advise <table> <start> <end>");
            }
            else if (!installation.IsUsable)
            {
                run.Output.Line("Before the first index, run: temporalsql install");
            }
        });
    }

    /// <summary>The start argument, if it is given without an end and is not a range.</summary>
    private UserColumn? GetNamedStartOnlyColumn(Invocation run, UserTable table, List<UserColumn> columns) =>
        run.Get(_start) is { } typed && run.Get(_end) is null
        && UserColumn.Pick(typed, columns, table.Spelling) is { Bound: not null, IsRange: false } start ? start : null;

    private PeriodColumns Named(Invocation run, UserTable table, List<UserColumn> columns)
    {
        UserColumn start = UserColumn.Pick(run.Get(_start)!, columns, table.Spelling);
        UserColumn end = run.Get(_end) is { } typed ? UserColumn.Pick(typed, columns, table.Spelling) : start;
        IEnumerable<string> named = new[] { start, end }.Distinct().Select(one => $"{one.Spelling} ({one.Type})");
        return start.Bound is not null && start.Type == end.Type && start.IsRange == (start == end)
            ? new PeriodColumns(start, end, Proof.Named).OnItsDay(columns)
            : StartAndLength.Of(start, end, columns) ?? throw new ToolException(
                $"{string.Join(" and ", named)} cannot be a period.",
                "Name two columns of one type (timestamptz, timestamp, date, time, a whole number, numeric, "
                    + "double precision or inet), a time and a length, or one range column.");
    }
}
