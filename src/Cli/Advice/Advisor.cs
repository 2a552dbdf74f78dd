using Npgsql;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>Examines the periods of a table. It only reads, and needs nothing installed.</summary>
internal sealed class Advisor(Database database, bool installed, bool exact)
{
    // PostgreSQL's 63 bytes for a name, less the longest suffix of an object generated for the index.
    private const int LongestName = 51;

    // Two columns that were only guessed are no period if more than one row in so many has them the wrong way round.
    private const int RowsPerReversedRow = 20;

    // Columns that are named like a period and are reversed this often are unrelated, as a sender and a receiver are.
    private const int RowsPerReversedNumber = 3;

    private const string Indexes = """
        select format('%I.%I', i.schema_name, i.name), f.start_column::text, f.end_column::text, f.bounds,
               i.generation > 0
        from temporalsql.indexes i, temporalsql._find_index(format('%I.%I', i.schema_name, i.name)) f
        where i.table_id::oid = $1::oid and i.end_column is not null
        """;

    /// <summary>Tables that looked temporal and could not be read, each with the reason.</summary>
    public List<string> Skipped { get; } = [];

    public static async Task<NpgsqlTransaction> BeginReadingAsync(Database database)
    {
        NpgsqlTransaction reading = await database.Connection.BeginTransactionAsync(database.Cancellation);
        await database.ExecuteAsync("set transaction read only; set local lock_timeout = '2s'; set local jit = off");
        return reading;
    }

    public async Task<List<Finding>> ExamineAsync(
        UserTable table, List<UserColumn> columns, List<PeriodColumns> periods)
    {
        List<Existing> indexes = installed && periods.Count > 0
            ? await database.ListAsync(
                Indexes,
                row => new Existing(
                    row.GetString(0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetBoolean(4)),
                table.Id)
            : [];
        List<Finding> findings = [];
        Queue<PeriodColumns> pending = new(periods);
        List<UserColumn> unpaired =
            columns.FindAll(column => !periods.Exists(pair => pair.Start == column || pair.End == column));
        while (pending.TryDequeue(out PeriodColumns? period))
        {
            await using NpgsqlTransaction reading = await BeginReadingAsync(database);
            try
            {
                Subject subject = await Subject.OfAsync(database, table, period, exact);
                if (await ExamineAsync(subject, columns, indexes, findings.Count > 0) is { } finding)
                {
                    findings.Add(finding);
                }
                else if (Pairing.In([.. unpaired, period.End]).Find(other => other.End == period.End) is { } alternative
                    && !alternative.IsRange)
                {
                    // The rejected start may only have had a misleading name, so its end is tried with another.
                    unpaired.Remove(alternative.Start);
                    pending.Enqueue(alternative);
                }
            }
            catch (PostgresException error) when (error.Severity == "ERROR")
            {
                Skipped.Add($"{table.Spelling}: {error.MessageText}");
            }
        }

        return findings;
    }

    private static bool IsBorneOut(PeriodColumns period, Profile profile) => period.Needs switch
    {
        Proof.Named => true,
        Proof.None => period.Type == BoundType.TimeOfDay
            || profile.Reversed <= (profile.Rows - profile.Open) / RowsPerReversedNumber,
        _ => profile.Durations.Count > 0 && profile.Reversed <= profile.Rows / RowsPerReversedRow,
    };

    private static string IndexCommand(Subject subject, bool closed, PartitionAdvice? partition, bool usualNameTaken)
    {
        (UserTable table, PeriodColumns period) = (subject.Table, subject.Period);
        static string Option(string name, string? value) => value is null ? "" : $" {name} {Words.Shell(value)}";
        IEnumerable<string> columns = new[] { period.Start.Name, period.End.Name }.Distinct().Select(Words.Shell);
        return $"temporalsql index {Words.Shell(table.Spelling)} {string.Join(' ', columns)}"
            + Option("--bounds", closed ? Bounds.Closed : null)
            + Option("--partition-by", period.Day?.Name)
            + string.Concat(partition?.Columns.Select(column => Option("--partition-by", column)) ?? [])
            + Option("--name", usualNameTaken ? OtherName(table, period) : null);
    }

    /// <summary>A name that is short enough. Its end is kept, since that tells a table's periods apart.</summary>
    private static string OtherName(UserTable table, PeriodColumns period)
    {
        string name = $"{table.Name}_{period.Start.Name}_time";
        while (System.Text.Encoding.UTF8.GetByteCount(name) > LongestName || char.IsLowSurrogate(name[0]))
        {
            name = name[1..];
        }

        return name;
    }

    /// <summary>Null if the rows show that the columns are no period.</summary>
    private async Task<Finding?> ExamineAsync(
        Subject subject, List<UserColumn> columns, List<Existing> indexes, bool followsAnother)
    {
        if (subject.Period.Length is not null && !await StartAndLength.CanAddAnEndAsync(subject))
        {
            return null;
        }

        Profile profile = await Profile.ReadAsync(subject);
        bool maySwap = subject.Period.Length is null && subject.Period.Type != BoundType.TimeOfDay;
        if (maySwap && profile.Reversed > profile.Durations.Sum(bucket => bucket.Rows))
        {
            subject = subject with { Period = subject.Period.Swapped() };
            profile = await Profile.ReadAsync(subject);
        }

        PeriodColumns period = subject.Period;
        if (!IsBorneOut(period, profile) || await LoadTimeDetector.IsLoadTimeAsync(subject, profile))
        {
            return null;
        }

        List<OwnIndex> own = await OwnIndex.AllAsync(database, subject.Table);
        OpenRows? open = profile.Open == 0 ? null : await OpenRows.ReadAsync(subject, profile);
        KeyCandidates keys = KeyCandidates.Find(subject, columns, own);
        string isOldSql = OpenRows.BuildIsOldSql(period, open?.OldBefore);
        List<ChainStatistics> chains = await ChainStatistics.ReadCandidatesAsync(subject, keys.Readable, isOldSql);
        if (period.Needs == Proof.Succession && !chains.Exists(chain => chain.IsGapless))
        {
            return null;
        }

        Bounds? bounds =
            period is { IsRange: false, Length: null } ? await Bounds.ReadAsync(subject, profile, chains) : null;
        bool closed = bounds?.Suggested == Bounds.Closed;
        Existing? index = indexes.Find(known => (known.Start, known.End) == (period.Start.Name, period.End.Name));
        PartitionAdvice? partition = index is null ? await PartitionAdvice.FindAsync(subject, columns, chains) : null;
        return new Finding(subject.Table.Spelling, period, profile)
        {
            Bounds = bounds,
            OpenRows = open is null ? null : await open.ClassifyAsync(subject, profile, chains, keys.HasSkipped),
            Partition = partition,
            Gain = index is null ? await Gain.PredictAsync(subject, profile, own, closed) : null,
            Index = index?.Name,
            IndexBounds = index?.Bounds,
            Recipe = period.Length is null ? null : StartAndLength.Recipe(subject.Table, period.End),
            Command = index is null ? IndexCommand(subject, closed, partition, followsAnother || indexes.Count > 0)
                : index.IsBuilt ? null
                : $"temporalsql rebuild {Words.Shell(index.Name)}",
        };
    }

    private sealed record Existing(string Name, string Start, string End, string Bounds, bool IsBuilt);
}
