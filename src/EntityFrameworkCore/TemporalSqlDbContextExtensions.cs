using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using TemporalSql.EntityFrameworkCore;
using TemporalSql.Relational;

namespace TemporalSql;

/// <summary>Adds TemporalSql to EF Core.</summary>
public static class TemporalSqlDbContextExtensions
{
    /// <summary>
    /// Speeds up the context's temporal queries, and has its migrations create the model's temporal indexes. Contexts
    /// with equal options on one connection pool share their caches, which last as long as the process. One with no
    /// options takes those of the first.
    /// </summary>
    public static TBuilder UseTemporalSql<TBuilder>(this TBuilder builder, Action<TemporalSqlOptions>? configure = null)
        where TBuilder : DbContextOptionsBuilder => Add(builder, null, configure);

    /// <summary>
    /// Speeds up the context's temporal queries with the caches of a data source for the same database.
    /// </summary>
    public static TBuilder UseTemporalSql<TBuilder>(this TBuilder builder, TemporalDataSource dataSource)
        where TBuilder : DbContextOptionsBuilder
    {
        ArgumentNullException.ThrowIfNull(dataSource);
        return Add(builder, dataSource, null);
    }

    /// <summary>Says what would be done with a LINQ query, or why it would be left alone. It is not run.</summary>
    public static async Task<StatementPlan> ExplainTemporalAsync(
        this DbContext context, IQueryable query, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(context);
        TemporalInterceptor? interceptor = LastInterceptor.In(context.GetService<IDbContextOptions>());
        await context.Database.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            using DbCommand command = query.CreateDbCommand();
            if (interceptor?.SessionOf(command.Connection, context) is not { } session)
            {
                return new(StatementRoute.AsWritten, new(
                    ReasonCode.UnsupportedConnection,
                    "the context does not use TemporalSql on PostgreSQL or SQL Server; call UseTemporalSql"));
            }

            return interceptor.ObstacleIn(context) is { } obstacle
                ? new(StatementRoute.AsWritten, new(ReasonCode.UnsupportedConnection, obstacle))
                : await session.Router.ExplainAsync(session, command, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            await context.Database.CloseConnectionAsync().ConfigureAwait(false);
        }
    }

    private static TBuilder Add<TBuilder>(
        TBuilder builder, TemporalDataSource? dataSource, Action<TemporalSqlOptions>? configure)
        where TBuilder : DbContextOptionsBuilder
    {
        ArgumentNullException.ThrowIfNull(builder);
        EngineChoice engines = LastInterceptor.In(builder.Options)?.Engines.Then(dataSource, configure)
            ?? new(dataSource, configure);
        OptionsExtension.AddTo(builder);
        builder.AddInterceptors(new TemporalInterceptor(engines));
        return builder;
    }
}
