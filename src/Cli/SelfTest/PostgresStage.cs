using System.Data.Common;
using System.Text.Json.Nodes;
using Npgsql;
using TemporalSql.Cli.Server;
using TemporalSql.Postgres;

namespace TemporalSql.Cli.SelfTest;

/// <summary>Queries are prepared, unless a pooler would hand the prepared statements on to other clients.</summary>
internal sealed class PostgresStage(Database database, bool prepares) : IStage
{
    public DbConnection Connection => database.Connection;

    public string Rollback => "rollback";

    public string TimeType => "timestamp";

    public string Numbers(int count) => $"generate_series(1::bigint, {count}) numbers (i)";

    public string AddMinutes(string time, string minutes) => $"{time} + ({minutes}) * interval '1 minute'";

    public string UpdateStatistics(string table) => $"analyze {table}";

    public string CreateIndex(string table, string layout) => $"""
        select temporalsql.create_index(
            '{table}', 's', 'e', layout => '{layout}', type_column => 'room', weight_column => 'price')
        """;

    public string Verify(string index) => $"select part, ok, detail from temporalsql.verify('{index}')";

    public string DropIndex(string index) => $"select temporalsql.drop_index('{index}')";

    public async Task<string> DescribeAsync() =>
        $"PostgreSQL {await database.OneAsync<string>("select current_setting('server_version')")}"
        + (prepares ? "" : ", behind a pooler");

    public async Task<bool> InstallIfMissingAsync()
    {
        Installation installation = await Installation.ReadAsync(database);
        if (installation.Format is not null)
        {
            installation.RequireUsable();
            return false;
        }

        await database.ExecuteAsync(Scripts.Install);
        return true;
    }

    public async Task<List<T>> ListAsync<T>(string sql, Func<DbDataReader, T> read, params (string, object?)[] values)
    {
        await using NpgsqlCommand command = new(sql, database.Connection);
        foreach ((string name, object? value) in values)
        {
            command.Parameters.AddWithValue(name, value!);
        }

        await (prepares && values.Length > 0 ? command.PrepareAsync(database.Cancellation) : Task.CompletedTask);
        return await database.ListAsync(command, read);
    }

    public async Task<List<Access>> ExplainAsync(string sql, params (string, object?)[] values)
    {
        List<string> plan = await ListAsync($"explain (analyze, format json) {sql}", row => row.GetString(0), values);
        return [.. Accesses(JsonNode.Parse(plan[0])![0]!["Plan"]!)];
    }

    private static IEnumerable<Access> Accesses(JsonNode step)
    {
        // Rows are given for each loop.
        double Number(string name) => (double?)step[name] ?? 0;
        long rows = (long)((Number("Actual Rows") + Number("Rows Removed by Filter")) * Number("Actual Loops"));
        IEnumerable<Access> below = step["Plans"]?.AsArray().SelectMany(child => Accesses(child!)) ?? [];
        return (step["Index Name"] ?? step["Relation Name"]) is { } name
            ? below.Prepend(new Access($"{step["Node Type"]} of {name}", rows))
            : below;
    }
}
