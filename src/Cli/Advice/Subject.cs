using Npgsql;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>One period of one table, and the ways to read its rows without reading too many.</summary>
internal sealed record Subject(Database Database, UserTable Table, PeriodColumns Period, double Pages, bool Exact)
{
    /// <summary>Enough rows to show a habit of the data to within a fraction of a percent.</summary>
    public const int Plenty = 50_000;

    /// <summary>Begins each query, so that later advice does not take it for the application's.</summary>
    public const string Select = "select /* temporalsql:off */";

    // A larger table is sampled down to this, 156 MB: advise reads every candidate, and a histogram needs no more.
    private const int MostPages = 20_000;

    private const string Size = """
        select sum(pg_relation_size(part))::float8 / current_setting('block_size')::integer
        from (select $1::oid union select relid from pg_partition_tree($1::oid::regclass)) p (part)
        """;

    /// <summary>The share of the pages that is read for counts.</summary>
    public double Percent => Exact || Pages <= MostPages ? 100 : 100 * MostPages / Pages;

    /// <summary>The rows to count, for FROM.</summary>
    public string Counted => Sampled(Percent);

    public static async Task<Subject> OfAsync(Database database, UserTable table, PeriodColumns period, bool exact) =>
        new(database, table, period, await database.OneAsync<double>(Size, table.Id), exact);

    /// <summary>About so many of the table's rows, for FROM.</summary>
    public string About(int rows, Profile of) =>
        Sampled(Pages == 0 ? 100 : Math.Min(Percent, 100.0 * rows / Math.Max(1, of.Rows)));

    /// <summary>A count of <see cref="Counted"/> as one of the table.</summary>
    public long Scaled(long count) => (long)Math.Round(count * 100 / Percent);

    public async Task<T> RowAsync<T>(string sql, Func<NpgsqlDataReader, T> read, params object?[] values) =>
        (await Database.ListAsync(sql, read, values))[0];

    private string Sampled(double percent) =>
        percent < 100 ? $"{Table.Spelling} tablesample system ({percent:R}) repeatable (0)" : Table.Spelling;
}
