using System.Text.Json;
using Dapper;
using Npgsql;

namespace TemporalSql.Benchmarks.Papers.Tide;

/// <summary>Counts the pages that statements need, from the server's own counters.</summary>
internal sealed class PageMeter(NpgsqlConnection sql)
{
    // Objects from this id up are not PostgreSQL's own. The counters only grow within a transaction.
    private const string Counters = """
        select sum(pg_stat_get_xact_blocks_fetched(oid))::bigint, sum(pg_stat_get_xact_blocks_hit(oid))::bigint
        from pg_class where oid >= 16384
        """;

    /// <summary>Fills a small cache with a table's primary key, so that it holds nothing from earlier runs.</summary>
    /// <remarks>A scan of the table itself would not do, since PostgreSQL confines it to a few buffers.</remarks>
    public void Displace(string table) => sql.Execute($"""
        begin;
        set local enable_seqscan = off;
        set local enable_bitmapscan = off;
        select count(*) from {table} where id > 0;
        commit
        """);

    /// <summary>
    /// Runs the first quarter of the statements to warm the cache. Returns the others' answers, and the mean pages
    /// that one touched and that it read into the cache.
    /// </summary>
    public (long[] Answers, double Touched, double Read) Query(string[] statements)
    {
        int warming = statements.Length / 4;
        using NpgsqlTransaction transaction = sql.BeginTransaction();
        Array.ForEach(statements[..warming], statement => sql.Execute(statement));
        (long touched, long hit) = sql.QuerySingle<(long, long)>(Counters);
        long[] answers = Array.ConvertAll(statements[warming..], statement => sql.ExecuteScalar<long>(statement));
        (long allTouched, long allHit) = sql.QuerySingle<(long, long)>(Counters);
        double count = answers.Length;
        return (answers, (allTouched - touched) / count, (allTouched - touched - (allHit - hit)) / count);
    }

    /// <summary>The pages that a write read into the cache, and those that it left to be written.</summary>
    public (long Read, long Written) Write(string statement, object values)
    {
        string explain = $"explain (analyze, buffers, timing off, format json) {statement}";
        using JsonDocument explained = JsonDocument.Parse(sql.QuerySingle<string>(explain, values));
        long Pages(string kind) =>
            explained.RootElement[0].GetProperty("Plan").GetProperty($"Shared {kind} Blocks").GetInt64();
        return (Pages("Read"), Pages("Dirtied"));
    }
}
