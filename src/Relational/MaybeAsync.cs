using System.Data.Common;
using System.Runtime.CompilerServices;

namespace TemporalSql.Relational;

/// <summary>
/// Lets one body serve synchronous and asynchronous callers. With <c>async</c> false every task is already complete.
/// </summary>
internal static class MaybeAsync
{
    public static ValueTask<bool> ReadAsync(this DbDataReader reader, bool async, CancellationToken cancellation) =>
        async ? new(reader.ReadAsync(cancellation)) : new(reader.Read());

    public static ValueTask<bool> NextResultAsync(
        this DbDataReader reader, bool async, CancellationToken cancellation) =>
        async ? new(reader.NextResultAsync(cancellation)) : new(reader.NextResult());

    /// <summary>Passes over every result, so that an error in any of them is raised here.</summary>
    public static async ValueTask SkipToEndAsync(this DbDataReader reader, bool async, CancellationToken cancellation)
    {
        while (await reader.NextResultAsync(async, cancellation).ConfigureAwait(false))
        {
        }
    }

    public static T Completed<T>(this Task<T> task) => task.GetAwaiter().GetResult();

    public static T Completed<T>(this ValueTask<T> task) =>
        task.IsCompleted ? task.Result : task.AsTask().GetAwaiter().GetResult();

    /// <summary>Closing a reader reads the rest of the reply, which may wait on the network.</summary>
    public static Disposal<T> Disposing<T>(this T resource, bool async)
        where T : IDisposable, IAsyncDisposable => new(resource, async);

    internal readonly struct Disposal<T>(T resource, bool async)
        where T : IDisposable, IAsyncDisposable
    {
        public ConfiguredValueTaskAwaitable DisposeAsync()
        {
            if (async)
            {
                return resource.DisposeAsync().ConfigureAwait(false);
            }

            resource.Dispose();
            return default;
        }
    }
}
