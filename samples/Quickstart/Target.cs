using Dapper;
using Npgsql;

namespace Quickstart;

/// <summary>The table to try, with its names quoted by the server.</summary>
internal sealed record Target(
    string Schema,
    string Table,
    string Start,
    string End,
    string StartName,
    string EndName,
    bool StartMayBeNull,
    bool EndMayBeNull)
{
    private const string Find = """
        select c.relnamespace::regnamespace::text as Schema, c.oid::regclass::text as "Table",
               quote_ident(@start) as Start, quote_ident(@end) as "End", @start as StartName, @end as EndName,
               @start <> all (a.not_null) as StartMayBeNull, @end <> all (a.not_null) as EndMayBeNull
        from pg_class c,
             lateral (select array(select attname::text from pg_attribute where attrelid = c.oid and attnotnull))
                 a (not_null)
        where c.oid = coalesce(to_regclass(quote_ident(@table)), @table::regclass)
        """;

    public static Task<Target> FindAsync(NpgsqlConnection sql, string table, string start, string end) =>
        sql.QuerySingleAsync<Target>(Find, new { table, start, end });

    /// <summary>The plain predicate, as its users would write it.</summary>
    public string HoldsAt(string instant)
    {
        string started = StartMayBeNull ? $"({Start} is null or {Start} <= {instant})" : $"{Start} <= {instant}";
        string notEnded = EndMayBeNull ? $"({End} is null or {End} > {instant})" : $"{End} > {instant}";
        return $"{started} and {notEnded}";
    }

    /// <summary>Starts from all over the table, in no order, in the type that the driver gives them.</summary>
    public async Task<object[]> InstantsAsync(NpgsqlConnection sql)
    {
        await using NpgsqlCommand command = new(
            $"select {Start} from {Table} where {Start} is not null order by random() limit 1000", sql);
        await using NpgsqlDataReader reader = await command.ExecuteReaderAsync();
        List<object> instants = [];
        while (await reader.ReadAsync())
        {
            instants.Add(reader.GetValue(0));
        }

        return instants.Count > 0
            ? [.. instants]
            : throw new InvalidOperationException($"Table {Table} has no row with a start. Try one that holds data.");
    }
}
