using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using TemporalSql.Provider;

namespace TemporalSql.EntityFrameworkCore;

/// <summary>What UseTemporalSql was given, and the engine that this comes to on a pool.</summary>
internal sealed class EngineChoice(TemporalDataSource? given, Action<TemporalSqlOptions>? configure)
{
    // Contexts that share their options share this, on any threads.
    private volatile Found? _last;

    /// <summary>After a further call, whose options add to these unless it names a data source.</summary>
    public EngineChoice Then(TemporalDataSource? source, Action<TemporalSqlOptions>? more) =>
        new(source ?? (more is null ? given : null), configure + more);

    public Engine On(DbDataSource pool, IDriver driver, DbContext context)
    {
        if (given is not null)
        {
            return given.Engine;
        }

        if (_last is not { } found || found.Pool != pool)
        {
            Engine? inherited = configure is null ? Inherited(pool, context) : null;
            _last = found = new(pool, inherited ?? SharedEngines.For(pool, driver, Options(context)));
        }

        return found.Engine;
    }

    /// <summary>A context with no options takes those of the application's container, or the pool's first.</summary>
    private static Engine? Inherited(DbDataSource pool, DbContext context)
    {
        IServiceProvider? application =
            context.GetService<IDbContextOptions>().FindExtension<CoreOptionsExtension>()?.ApplicationServiceProvider;
        return application?.GetService<TemporalDataSource>() is { } source && source.Inner == pool
            ? source.Engine
            : SharedEngines.First(pool);
    }

    private TemporalSqlOptions Options(DbContext context) => TemporalSqlOptions.From(options =>
    {
        options.LoggerFactory = context.GetService<ILoggerFactory>();
        configure?.Invoke(options);
    });

    private sealed record Found(DbDataSource Pool, Engine Engine);
}
