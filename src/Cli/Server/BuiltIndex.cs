namespace TemporalSql.Cli.Server;

/// <summary>An index that can answer queries, with its columns as they are called now.</summary>
/// <remarks>A start-only index has no <c>End</c>.</remarks>
internal sealed record BuiltIndex(
    KnownIndex Known,
    string Layout,
    string LayoutReason,
    bool IncludesEnd,
    UserColumn Start,
    UserColumn? End,
    UserColumn[] Partition,
    bool HasValue,
    bool HasWeight)
{
    private const string Query = """
        select generation, layout, layout_reason, bounds = '[]', start_column::text, end_column::text,
               partition_by::text[], value_column is not null, weight_column is not null
        from temporalsql._find_index($1)
        """;

    public BoundType Type => Start.Bound!;

    /// <summary>Finds an index whose generated functions are to be called.</summary>
    public static async Task<BuiltIndex> FindAsync(Database database, string typed)
    {
        KnownIndex index = await KnownIndex.FindAsync(database, typed);
        const string LacksFunctions = "select not i.functions from temporalsql._find_index($1) i";
        return await database.OneAsync<bool>(LacksFunctions, index.Spelling)
            ? throw new ToolException(
                $"Index {index.Spelling} has no SQL functions, which this command needs.",
                "Drop it, and index the table again without --no-functions.",
                ExitCode.Refused)
            : await ReadAsync(database, index);
    }

    public static async Task<BuiltIndex> ReadAsync(Database database, KnownIndex index)
    {
        ToolException Unusable(string obstacle, string command) => new(
            $"Index {index.Spelling} cannot answer: {obstacle}.",
            $"Run: temporalsql {command} {Words.Shell(index.Spelling)}",
            ExitCode.Refused);

        List<UserColumn> columns = index.Table is null
            ? throw Unusable("its table was dropped", "drop")
            : await UserColumn.AllAsync(database, index.TableId);
        UserColumn Column(string name) =>
            columns.Find(column => column.Name == name) ?? throw Unusable($"its column \"{name}\" is gone", "status");

        BuiltIndex built = (await database.ListAsync(
            Query,
            row => row.GetInt32(0) == 0 ? throw Unusable("its build has not finished", "rebuild") : new BuiltIndex(
                index,
                Layout: row.GetString(1),
                LayoutReason: row.GetString(2),
                IncludesEnd: row.GetBoolean(3),
                Start: Column(row.GetString(4)),
                End: row[5] is string end ? Column(end) : null,
                Partition: Array.ConvertAll(row.GetFieldValue<string[]>(6), Column),
                HasValue: row.GetBoolean(7),
                HasWeight: row.GetBoolean(8)),
            index.Spelling))[0];
        return built.Start.Bound is null
            ? throw Unusable($"its column \"{built.Start.Name}\" is now of type {built.Start.Type}", "status")
            : built;
    }
}
