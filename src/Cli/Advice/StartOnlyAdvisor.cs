using Npgsql;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>Finds a table with one timestamp and a key that repeats, which a start-only index serves.</summary>
/// <param name="database">Is only read.</param>
/// <param name="installed">Whether the database has TemporalSql's catalog.</param>
/// <param name="skipped">Receives each table that cannot be read, with the reason.</param>
internal sealed class StartOnlyAdvisor(Database database, bool installed, List<string> skipped)
{
    // With fewer rows for each key, a descent for each key reads about as much as a scan.
    private const int MinRowsPerKey = 10;

    // A column with fewer values is more likely a status than a key, unless an index or its name says otherwise.
    private const int MinKeyCount = 10;

    private const string IndexQuery = """
        select format('%I.%I', i.schema_name, i.name), f.start_column::text, f.partition_by::text[]
        from temporalsql.indexes i, temporalsql._find_index(format('%I.%I', i.schema_name, i.name)) f
        where i.table_id::oid = $1::oid and i.end_column is null and i.generation > 0
        """;

    private static readonly string[] KeyTypes =
        ["smallint", "integer", "bigint", "uuid", "text", "character varying", "character"];

    private static readonly string[] KeyWords = ["symbol", "ticker", "sku", "code", "key", "isin", "currency"];

    /// <summary>The table's only date or timestamp, apart from those that record when a row was written.</summary>
    public static UserColumn? FindStart(List<UserColumn> columns) => columns.FindAll(column =>
        column is { Bound.IsOnAClock: true, IsRange: false } && column.Bound != BoundType.TimeOfDay
        && !new ColumnName(column.Name).IsBookkeeping) is [UserColumn only] ? only : null;

    /// <summary>Null if no column looks like a key, unless the user named <paramref name="start"/>.</summary>
    public async Task<StartOnlyFinding?> ExamineAsync(
        UserTable table, List<UserColumn> columns, UserColumn start, bool isNamed)
    {
        await using NpgsqlTransaction reading = await Advisor.BeginReadingAsync(database);
        try
        {
            List<StartOnlyFinding> indexed = !installed ? [] : await database.ListAsync(
                IndexQuery,
                row => new StartOnlyFinding(table.Spelling, row.GetString(1), row.GetFieldValue<string[]>(2))
                {
                    Index = row.GetString(0),
                },
                table.Id);
            if (indexed.Find(finding => finding.Start == start.Name) is { } existing)
            {
                return existing;
            }

            string[] key = await FindKeyAsync(table, columns, start);
            string options = string.Concat(key.Select(column => $" --partition-by {Words.Shell(column)}"));
            return key.Length == 0 && !isNamed ? null : new StartOnlyFinding(table.Spelling, start.Name, key)
            {
                Command = $"temporalsql index {Words.Shell(table.Spelling)} {Words.Shell(start.Name)}{options}",
            };
        }
        catch (PostgresException error) when (error.Severity == "ERROR")
        {
            skipped.Add($"{table.Spelling}: {error.MessageText}");
            return null;
        }
    }

    /// <summary>The first candidate whose values repeat: an index's columns before the start, or one column.</summary>
    private async Task<string[]> FindKeyAsync(UserTable table, List<UserColumn> columns, UserColumn start)
    {
        List<UserColumn> keyColumns = columns.FindAll(column => column != start && KeyTypes.Contains(column.Type));
        IEnumerable<UserColumn[]> indexPrefixes =
            from index in await OwnIndex.AllAsync(database, table)
            let prefix = index.Keys.TakeWhile(key => key != start.Spelling).ToArray()
            let found = prefix.SelectMany(key => keyColumns.Where(column => column.Spelling == key)).ToArray()
            where prefix.Length is > 0 and <= 4 && prefix.Length < index.Keys.Length && found.Length == prefix.Length
            select found;
        (UserColumn[] Columns, int MinCount)[] candidates =
        [
            .. indexPrefixes.Select(prefix => (prefix, 1)),
            .. keyColumns.Where(IsNamedAsKey).Select(column => (new[] { column }, 2)),
            .. keyColumns.Where(column => column.Bound is null).Select(column => (new[] { column }, MinKeyCount)),
        ];
        if (candidates.Length == 0)
        {
            return [];
        }

        // The first rows, since a sample of pages shows too few repeats of each key.
        IEnumerable<string> counts = candidates.Select(candidate =>
            $"count(distinct ({string.Join(", ", candidate.Columns.Select(column => column.Spelling))}))");
        long[] measured = await database.OneAsync<long[]>($"""
            {Subject.Select} array[count(*), {string.Join(", ", counts)}]
            from (select * from {table.Spelling} limit {Subject.Plenty}) t
            """);
        return candidates.Zip(measured.Skip(1))
            .Where(pair => pair.Second >= pair.First.MinCount && pair.Second * MinRowsPerKey <= measured[0])
            .Select(pair => Array.ConvertAll(pair.First.Columns, column => column.Name))
            .FirstOrDefault([]);
    }

    private static bool IsNamedAsKey(UserColumn column) =>
        column.IsReference || new ColumnName(column.Name) is var name && (name.IsId || name.Has(KeyWords));
}
