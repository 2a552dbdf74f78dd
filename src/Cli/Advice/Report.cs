using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>Puts the advice in words. Whatever can be run stands on a line of its own.</summary>
internal sealed class Report(Output output)
{
    private const int LongestBar = 32;

    // About a screenful. The JSON has them all, in full.
    private const int MostStatements = 10, LongestText = 300;

    public void Show(Finding finding)
    {
        output.Line($"{finding.Table} ({string.Join(", ", finding.Columns)}), {finding.Type}");
        Show(finding.Profile);
        foreach (string line in OnBounds(finding).Concat(OnOpenRows(finding)).Concat(OnIndexing(finding)))
        {
            output.Line($"  {line}");
        }

        output.Line();
    }

    public void Show(Workload workload)
    {
        List<CostlyStatement> all = workload.Statements;
        output.Line(workload switch
        {
            { Obstacle: { } obstacle } => $"No statements are listed, since pg_stat_statements fails: {obstacle}",
            { Statements: [] } => "pg_stat_statements shows no statement that these indexes would speed up.",
            _ => $"The provider can speed up {Words.Count(all.Count, "statement")} in pg_stat_statements, "
                + $"with {all.Sum(one => one.Percent):0.#}% of the server's time:",
        });
        foreach (CostlyStatement one in all.Take(MostStatements))
        {
            string text = string.Join(' ', one.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            output.Line(
                $"  {one.Percent:0.0}%: {Words.Count(one.Calls, "call")} of {one.MeanMs:#,0.##} ms, "
                    + $"on {string.Join(" and ", one.Periods)}");
            output.Line($"    {(text.Length > LongestText ? text[..LongestText] + " ..." : text)}");
        }

        if (workload.HiddenPercent > 0)
        {
            output.Line(
                $"Other roles' statements, with {workload.HiddenPercent:0.#}% of the time, are hidden. "
                    + "A member of pg_read_all_stats sees them.");
        }

        output.Line();
    }

    private static IEnumerable<string> OnBounds(Finding finding)
    {
        PeriodColumns period = finding.Period;
        if (finding.Bounds is { Reason: { } reason, Suggested: var suggested })
        {
            yield return $"Bounds {suggested}: {reason}.";
            if (finding.IndexBounds is { } built && built != suggested)
            {
                yield return $"Warning: its index has bounds {built}. "
                    + $"Drop it, and index again with --bounds '{suggested}'.";
            }
        }
        else if (finding is { Bounds: not null, Index: null } && period.IsDiscrete)
        {
            string step = period.Type == BoundType.Date ? "day" : "value";
            yield return $"Bounds [) by default. If {period.EndSql} is the last {step} that counts, add --bounds '[]'.";
            if (finding.Profile.Empty > 0)
            {
                yield return $"Without it, no instant finds the {Words.Count(finding.Profile.Empty, "empty row")}.";
            }
        }

        if (period.Type == BoundType.TimeOfDay && finding.Profile.Reversed > 0)
        {
            yield return "A row that passes midnight is reversed, and no instant finds it. Store it as two.";
        }
    }

    private static IEnumerable<string> OnOpenRows(Finding finding)
    {
        if (finding.OpenRows is not { } open)
        {
            yield break;
        }

        string missing = finding.Period.IsRange ? "missing" : "NULL";
        bool isTime = finding.Period.Type.IsOnAClock;
        if (open.NoStart > 0)
        {
            yield return $"A {missing} start, in {Words.Count(open.NoStart, "row")}, "
                + $"is read as \"{(isTime ? "since always" : "no lower limit")}\".";
        }

        if (open.NoEnd > 0)
        {
            yield return $"A {missing} end, in {Words.Count(open.NoEnd, "row")}, "
                + $"is read as \"{(isTime ? "still going on" : "no upper limit")}\".";
        }

        string? key = open.LatestOf is null ? null : string.Join(" and ", open.LatestOf);
        if (open.Condition is { } condition)
        {
            yield return $"Warning: {open.Suspect:N0} of them started before {open.OldBefore}, "
                + (key is null ? "far longer ago than other rows last." : $"and their {key} has a later row.")
                + " Every later instant finds such a row.";
            yield return "If their ends were just never recorded, leave them out of your queries with:";
            yield return $"  {condition}";
        }
        else if (key is not null)
        {
            yield return $"That fits: the old ones are each the latest row of their {key}.";
        }
        else if (open.NeedsExactScan)
        {
            yield return $"{open.Old:N0} of them started before {open.OldBefore}. "
                + "To check whether each is the latest row of a key, run advise with --exact.";
        }

        if (open.HasBoundCondition is { } hasBound)
        {
            yield return $"Warning: both bounds are {missing} in {Words.Count(open.NoBounds, "row")}. "
                + $"Such rows match every {(isTime ? "instant" : "value")} in the index's functions and typed calls.";
            yield return "If they have no period, leave them out of your queries with:";
            yield return $"  {hasBound}";
        }
    }

    private static IEnumerable<string> OnIndexing(Finding finding)
    {
        if (finding.Partition is { } partition)
        {
            yield return $"Partition by {string.Join(" and ", partition.Columns)}: {partition.Reason}.";
        }

        if (finding.Gain is { WorthIndexing: true } gain)
        {
            yield return $"Predicted gain: about {gain.Factor:N0}x; {gain.Reason}.";
            if (finding is { OpenRows.NoBounds: > 0, Period.IsRange: false })
            {
                yield return "That is for a plain predicate, which leaves out the rows with both bounds NULL.";
            }
        }
        else if (finding.Gain is { } none)
        {
            yield return $"Not worth indexing: {none.Reason}.";
            if (finding is { OpenRows.Condition: not null, Gain.Factor: not null })
            {
                yield return "That counts the old open rows. If you give them an end, ask again.";
            }

            yield return "To index it all the same:";
        }

        if (finding.Recipe is { } recipe)
        {
            if (finding.Period.Length is { AssumedUnit: { } unit, Column: var length })
            {
                yield return $"This takes {length.Spelling} to count {unit}s. If it does not, change the interval.";
            }

            yield return "First add the end as a column, for queries to name. This rewrites the table under a lock:";
            yield return $"  {recipe}";
        }

        yield return finding.Command ?? $"Indexed by {finding.Index}.";
    }

    private void Show(Profile profile)
    {
        string odd = $"{profile.Open:N0} open, {profile.Empty:N0} empty, {profile.Reversed:N0} reversed";
        string sample = profile.SamplePercent < 100
            ? $" (estimated from {profile.SamplePercent:0.##}% of the pages)"
            : "";
        output.Line($"  {Words.Count(profile.Rows, "row")}: {odd}{sample}");
        foreach (Profile.Bucket bucket in profile.Durations)
        {
            long most = profile.Durations.Max(other => other.Rows);
            string label = bucket.Label.PadRight(profile.Durations.Max(other => other.Label.Length));
            string bar = new('#', (int)Math.Ceiling((double)LongestBar * bucket.Rows / most));
            output.Line($"    {label}  {bar,-LongestBar}  {bucket.Rows,11:N0}");
        }
    }
}
