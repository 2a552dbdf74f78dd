using System.Text.RegularExpressions;
using Npgsql;
using TemporalSql.Cli.Server;
using TemporalSql.Postgres;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;
using Binder = TemporalSql.Relational.Analysis.Binder;

namespace TemporalSql.Cli.Advice;

/// <summary>A statement's cost so far, and the periods whose indexes would serve it.</summary>
/// <param name="Text">As pg_stat_statements has it.</param>
/// <param name="Calls">How often it ran.</param>
/// <param name="MeanMs">Its mean time.</param>
/// <param name="Percent">Its share of the time of all the server's statements.</param>
internal sealed record CostlyStatement(string Text, long Calls, double MeanMs, double Percent)
{
    public string[] Periods { get; init; } = [];
}

/// <summary>What pg_stat_statements knows of this database's statements, the costliest first.</summary>
/// <param name="Statements">Those whose texts can be read.</param>
/// <param name="HiddenPercent">The share of the server's time taken by the others.</param>
/// <param name="Obstacle">Why nothing could be read; null if it could.</param>
internal sealed partial record Workload(List<CostlyStatement> Statements, double HiddenPercent, string? Obstacle)
{
    private const string Schema =
        "select (select extnamespace::regnamespace::text from pg_extension where extname = 'pg_stat_statements')";

    private const string Views = """
        select n.nspname::text, c.relname::text, pg_table_is_visible(c.oid), coalesce(pg_get_viewdef(c.oid), '')
        from pg_class c join pg_namespace n on n.oid = c.relnamespace
        where c.relkind = 'v' and n.nspname !~ '^pg_' and n.nspname not in ('information_schema', 'temporalsql')
        """;

    private static readonly IStatementDialect Dialect = new PostgresDialect(prepare: false, "").Statements;

    private List<CatalogEntry> KnownViews { get; init; } = [];

    /// <summary>Null if the extension is not installed in this database.</summary>
    public static async Task<Workload?> ReadAsync(Database database)
    {
        if (await database.OneAsync<string?>(Schema) is not { } schema)
        {
            return null;
        }

        await using NpgsqlTransaction reading = await Advisor.BeginReadingAsync(database);
        try
        {
            List<CostlyStatement> all = await database.ListAsync(
                Query(schema), row => new CostlyStatement(
                    row.GetString(0), row.GetInt64(1), row.GetDouble(2), row.GetDouble(3)));
            List<CatalogEntry> views = await database.ListAsync(Views, row => CatalogEntry.FromView(
                row.GetString(0), row.GetString(1), row.GetBoolean(2), Dialect.Parse(row.GetString(3))));
            double hidden = all.Where(one => one.Text == "").Sum(one => one.Percent);
            return new(all.FindAll(one => one.Text != ""), hidden, null) { KnownViews = views };
        }
        catch (PostgresException error) when (error.Severity == "ERROR")
        {
            return new([], 0, error.MessageText);
        }
    }

    /// <summary>Only the statements that the provider would speed up if these periods had indexes.</summary>
    public Workload ServedBy(IEnumerable<(UserTable Table, List<UserColumn> Columns, PeriodColumns Period)> periods)
    {
        IEnumerable<IndexedTable> proposed =
            periods.Select(one => ProposedIndex.On(one.Table, one.Columns, one.Period, Dialect));
        CatalogSnapshot catalog = new([.. CatalogEntry.FromIndexes(proposed), .. KnownViews]);
        string[] GetPeriodNames(CostlyStatement statement)
        {
            KnownStatement known = new(Dialect.Parse(Restored(statement.Text)), new());
            return known.UnsupportedReason is not null ? [] :
            [
                .. new RewriteContext(Binder.Bind(known.Parsed, catalog), Dialect.Rewriting).Windows
                    .Select(window => window.Table.Index.Name)
                    .Distinct(),
            ];
        }

        // The provider leaves alone what is quicker than its quickest route.
        IEnumerable<CostlyStatement> served = Statements
            .Where(one => 1000 * one.MeanMs > CostModel.MinRewrittenTime && !Rewritten().IsMatch(one.Text))
            .Select(one => one with { Periods = GetPeriodNames(one) })
            .Where(one => one.Periods.Length > 0);
        return this with { Statements = [.. served] };
    }

    /// <summary>
    /// The view's columns differ between versions of the extension. A statement inside a function is left out, since
    /// its caller's time holds it and the provider never sees it.
    /// </summary>
    private static string Query(string schema) => $"""
        select text, sum(calls)::bigint, sum(ms) / sum(calls)::float8,
               coalesce(100 * sum(ms) / nullif(max(total), 0), 0)
        from (select coalesce(nullif(s.query, '<insufficient privilege>'), '') as text, s.dbid, s.calls, ms,
                     sum(ms) over () as total
              from {schema}.pg_stat_statements s, to_jsonb(s) j,
                   cast(coalesce(j ->> 'total_exec_time', j ->> 'total_time') as float8) ms
              where s.calls > 0 and j ->> 'toplevel' is distinct from 'false') s
        where dbid = (select oid from pg_database where datname = current_database())
        group by text
        order by 4 desc, 1
        """;

    /// <summary>The extension puts a placeholder for each constant, even where the provider needs its text.</summary>
    private static string Restored(string text) => Constant().Replace(text, found => found switch
    {
        _ when found.Groups["type"].Success => $"{found.Groups["type"]} '1'",
        _ when found.Groups["unit"].Success => $"{found.Groups["unit"]}'day'",
        _ => $"{found.Groups["field"]}epoch",
    });

    [GeneratedRegex("""
        \b(?:(?<type>interval|date|inet|timestamptz|(?:timestamp|time)(?:\s+with(?:out)?\s+time\s+zone)?)\s*
            |(?<unit>date_trunc\s*\(\s*)
            |(?<field>extract\s*\(\s*))\$[0-9]+
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Constant();

    // The guard that the provider adds to each statement that it rewrites.
    [GeneratedRegex(@" or array\[coalesce\(")]
    private static partial Regex Rewritten();
}
