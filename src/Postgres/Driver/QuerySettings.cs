using System.Data.Common;
using Npgsql;
using TemporalSql.Provider.Management;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Driver;

/// <summary>
/// The settings under which a cache reads. It fetches changes on whichever connection is at hand, so they are set
/// anew for each fetch, and end with it.
/// </summary>
/// <param name="Values">The text format settings of the load; null if no cached column depends on them.</param>
internal sealed record QuerySettings(string[]? Values)
{
    /// <summary>For a query that reads no value as text.</summary>
    public static readonly QuerySettings Plain = new(Values: null);

    // What changes how a value reads as text. A key that is held as text must read the same at every fetch.
    private static readonly string[] TextFormatSettings =
        ["bytea_output", "datestyle", "intervalstyle", "timezone", "extra_float_digits", "lc_monetary"];

    // A fetch is planned once, for any snapshot. The planner then takes a fixed share of the log for new, and would
    // scan a log that is small now, or compile each fetch from a large one.
    private static readonly string PlannerSettingsSql = $"""
        select pg_catalog.set_config('lock_timeout', '{LockRetryPolicy.LockTimeoutMilliseconds}ms', true),
               pg_catalog.set_config('enable_seqscan', 'off', true), pg_catalog.set_config('jit', 'off', true),
               pg_catalog.set_config('plan_cache_mode', 'force_generic_plan', true)
        """;

    public static async Task<QuerySettings> ReadAsync(
        DbConnection connection, IndexDefinition index, CancellationToken cancellation)
    {
        if (index.CachedColumns.All(column => column.Kind != ValueKind.Other))
        {
            return Plain;
        }

        using DbCommand command = connection.CreateCommand();
        IEnumerable<string> values = TextFormatSettings.Select(name => $"pg_catalog.current_setting('{name}')");
        command.CommandText = $"select array[{string.Join(", ", values)}]";
        return new((string[])(await command.ExecuteScalarAsync(cancellation).ConfigureAwait(false))!);
    }

    /// <summary>A batch that runs a query under these settings, in one round trip, outside a transaction.</summary>
    public NpgsqlBatch CreateBatch(NpgsqlBatchCommand query)
    {
        NpgsqlBatchCommand settings = new(PlannerSettingsSql);
        foreach ((string name, string value) in TextFormatSettings.Zip(Values ?? []))
        {
            settings.Parameters.Add(new NpgsqlParameter<string> { TypedValue = value });
            settings.CommandText += $", pg_catalog.set_config('{name}', ${settings.Parameters.Count}, true)";
        }

        return new() { BatchCommands = { settings, query } };
    }
}
