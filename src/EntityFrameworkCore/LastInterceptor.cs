using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;

namespace TemporalSql.EntityFrameworkCore;

/// <summary>
/// Makes TemporalSql's interceptor the last, wherever it was added. It runs the command itself, so it must see the text
/// as every other interceptor has left it.
/// </summary>
internal sealed class LastInterceptor(IServiceProvider services, IEnumerable<IInterceptor> injected) : IInterceptors
{
    // EF Core also asks while the context is being disposed, when its services can no longer be had.
    private readonly Lazy<(IInterceptor[] Ordered, IInterceptorAggregator[] Aggregators)> _found = new(() =>
    {
        IInterceptor[] all = [.. injected, .. AddedTo(services.GetRequiredService<IDbContextOptions>())];

        // Each call of UseTemporalSql adds one, and the last has the options of them all.
        IInterceptor[] ordered =
            [.. all.Where(each => each is not TemporalInterceptor), .. all.OfType<TemporalInterceptor>().TakeLast(1)];
        return (ordered, [.. services.GetServices<IInterceptorAggregator>()]);
    });

    /// <summary>The interceptors that a context's options name, in the order in which they were added.</summary>
    public static IEnumerable<IInterceptor> AddedTo(IDbContextOptions options) =>
        options.FindExtension<CoreOptionsExtension>()?.Interceptors ?? [];

    /// <summary>The one of TemporalSql's that counts; null if UseTemporalSql was not called.</summary>
    public static TemporalInterceptor? In(IDbContextOptions options) =>
        AddedTo(options).OfType<TemporalInterceptor>().LastOrDefault();

    public TInterceptor? Aggregate<TInterceptor>()
        where TInterceptor : class, IInterceptor => (TInterceptor?)_found.Value.Aggregators
            .Last(aggregator => aggregator.InterceptorType == typeof(TInterceptor))
            .AggregateInterceptors(_found.Value.Ordered);
}
