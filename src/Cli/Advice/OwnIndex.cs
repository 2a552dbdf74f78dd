using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>An ordinary index that a table has.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IsUnique">Whether it is unique.</param>
/// <param name="IsForRanges">Whether it is of GiST or SP-GiST, and covers all rows.</param>
/// <param name="Keys">Its columns as SQL spells them, or its expressions.</param>
internal sealed record OwnIndex(string Name, bool IsUnique, bool IsForRanges, string[] Keys)
{
    private const string Query = """
        select c.relname::text, x.indisunique, m.amname in ('gist', 'spgist') and x.indpred is null,
               array(select pg_get_indexdef(c.oid, k, true) from generate_series(1, x.indnkeyatts) k order by k)
        from pg_index x join pg_class c on c.oid = x.indexrelid join pg_am m on m.oid = c.relam
        where x.indrelid = $1::oid and x.indisvalid
        order by x.indisunique desc, 1
        """;

    public static Task<List<OwnIndex>> AllAsync(Database database, UserTable table) => database.ListAsync(
        Query,
        row => new OwnIndex(row.GetString(0), row.GetBoolean(1), row.GetBoolean(2), row.GetFieldValue<string[]>(3)),
        table.Id);

    /// <summary>Its key that is a range made of the two bounds, such as <c>tstzrange(s, e)</c>; or null.</summary>
    public string? RangeOf(PeriodColumns period) => !IsForRanges || period.Type.Range is null ? null : Array.Find(
        Keys,
        key => key.StartsWith($"{period.Type.Range}({period.Start.Spelling}, ", StringComparison.Ordinal)
            && key.Contains(period.End.Spelling, StringComparison.Ordinal));
}
