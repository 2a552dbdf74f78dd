using System.Text.Json.Nodes;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.ScaleOut;

/// <summary>
/// A step of a plan that really read a table. Init plans are left out: the RI-tree's read one entry at each end of
/// every partition.
/// </summary>
public sealed record Scan(string Kind, string Table)
{
    public static async Task<Scan[]> OfAsync(NpgsqlConnection connection, string query) =>
        [.. Below(JsonNode.Parse(await connection.QuerySingleAsync<string>($"explain (analyze, format json) {query}"),
            documentOptions: new() { MaxDepth = 256 })![0]!["Plan"]!)];

    private static IEnumerable<Scan> Below(JsonNode step)
    {
        IEnumerable<Scan> below = step["Plans"]?.AsArray().Where(
            child => (string?)child!["Parent Relationship"] != "InitPlan").SelectMany(child => Below(child!)) ?? [];
        return step["Relation Name"] is { } table && (double)step["Actual Loops"]! > 0
            ? below.Prepend(new Scan((string)step["Node Type"]!, (string)table!)) : below;
    }
}
