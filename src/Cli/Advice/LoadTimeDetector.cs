namespace TemporalSql.Cli.Advice;

/// <summary>
/// Recognizes the time of an event paired with the time at which its row was loaded. The two are always in order, as a
/// start and an end are, but no query asks which rows lie between them.
/// </summary>
internal static class LoadTimeDetector
{
    // A batch load gives one timestamp to at least this many distinct event times, on average.
    private const int MinStartsPerBatch = 5;

    // Physical order means little in fewer rows.
    private const int MinRowCount = 100;

    // A load time decreases in physical order in at most the first share of rows, as concurrent inserts cause. An event
    // time that arrives with a varying delay decreases in at least the second.
    private const double MaxEndDisorder = 0.01, MinStartDisorder = 0.1;

    private static readonly string[] LoadWords =
    [
        "load", "loaded", "upload", "uploaded", "ingest", "ingested", "ingestion", "import", "imported", "insert",
        "etl", "elt", "dw", "dwh", "batch", "extract", "extracted", "recorded", "logged", "stored", "saved", "written",
        "persisted", "indexed", "sync", "replicated", "fetched", "scraped", "crawled", "captured", "collected",
        "receive", "received", "receipt", "processed", "processing", "reported", "server", "db", "creation",
    ];

    private static readonly string[] EventWords =
        ["event", "occurred", "happened", "measured", "observed", "observation", "reading", "sampled", "emitted"];

    private static readonly string[] CompletionWords =
    [
        "delivered", "shipped", "resolved", "fixed", "repaired", "cleared", "restored", "recovered", "settled", "paid",
        "released", "removed", "retired", "deleted", "cancelled", "canceled", "answered", "done", "due",
    ];

    private const string HasClockDefaultSql = """
        select exists (
            select from pg_attrdef d join pg_attribute a on (a.attrelid, a.attnum) = (d.adrelid, d.adnum)
            where d.adrelid = $1::oid and a.attname = $2
              and pg_get_expr(d.adbin, d.adrelid) ~* 'now\(|current_(date|time)|localtime|_timestamp\('
              and pg_get_expr(d.adbin, d.adrelid) !~ '\+')
        """;

    /// <summary>True if the end of a period that the user did not name is a load time.</summary>
    public static async Task<bool> IsLoadTimeAsync(Subject subject, Profile profile)
    {
        PeriodColumns period = subject.Period;
        if (period is not { Needs: Proof.None or Proof.Order, Type.IsTime: true, IsRange: false, Length: null })
        {
            return false;
        }

        (ColumnName start, ColumnName end) = (new(period.Start.Name), new(period.End.Name));

        // logged_in and logged_out share their word, and are a period.
        if (end.Words.Except(start.Words).Intersect(LoadWords).Any())
        {
            return true;
        }

        // The remaining tests are weaker than names that describe a period, or rows that are still open.
        if (period.Needs == Proof.None || profile.Open > 0 || end.Has(CompletionWords) || Pairing.Closes(end))
        {
            return false;
        }

        return start.Has(EventWords) || end.Has(EventWords) || start.Topic is []
            || await subject.Database.OneAsync<bool>(HasClockDefaultSql, subject.Table.Id, period.End.Name)
            || (profile.Rows >= MinRowCount && await HasLoadPatternAsync(subject, profile));
    }

    /// <summary>True if batches of rows share their end, or only the end follows the insertion order.</summary>
    private static Task<bool> HasLoadPatternAsync(Subject subject, Profile profile)
    {
        string sql = $"""
            {Subject.Select} count(distinct s) >= {MinStartsPerBatch} * count(distinct e)
                   or count(*) filter (where e < previous_e) <= {MaxEndDisorder} * count(*)
                      and count(*) filter (where s < previous_s) >= {MinStartDisorder} * count(*)
            from (select s, e, lag(s) over (), lag(e) over ()
                  from (select {subject.Period.StartSql}, {subject.Period.EndSql}
                        from {subject.About(Subject.Plenty, profile)}) r (s, e)) ordered (s, e, previous_s, previous_e)
            """;
        return subject.RowAsync(sql, row => row.GetBoolean(0));
    }
}
