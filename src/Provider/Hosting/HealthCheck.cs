using System.Data.Common;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using TemporalSql.Provider.Caching;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Hosting;

/// <summary>Healthy while there are indexes, none of them has a problem, and every cache answers.</summary>
internal sealed class HealthCheck(DbDataSource source, IDialect dialect, CatalogMonitor catalog, CacheSet caches)
    : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        using DbConnection connection = await source.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
        IReadOnlyList<IndexState> indexes =
            await dialect.InspectAsync(connection, name: null, cancellationToken).ConfigureAwait(false);

        List<(string Part, string? Problem)> parts =
        [
            ("provider", dialect.Statements.UnsupportedReason ?? catalog.UnsupportedReason
                ?? (indexes.Count == 0 ? dialect.NoIndexMessage : null)),
            .. indexes.Select(index => ($"index {index.Name}", index.Problem)),
            .. caches.All.Select(cache => ($"cache {cache.Name}", ProblemOf(cache))),
        ];
        Dictionary<string, object> data = [];
        parts.ForEach(each => data[each.Part] = each.Problem ?? "ready");

        string[] problems =
            [.. parts.Where(each => each.Problem is not null).Select(each => $"{each.Part}: {each.Problem}")];
        return problems.Length == 0
            ? HealthCheckResult.Healthy($"Ready: {string.Join(", ", parts.Skip(1).Select(each => each.Part))}", data)
            : new(context.Registration.FailureStatus, string.Join('\n', problems), data: data);
    }

    private static string? ProblemOf(TableCache cache) =>
        cache.Status is { State: not CacheState.Ready } status ? status.ToString() : null;
}
