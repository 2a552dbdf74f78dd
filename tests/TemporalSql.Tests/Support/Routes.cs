using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace TemporalSql.Tests.Support;

/// <summary>Reads from the log which route each statement really took.</summary>
public sealed class Routes : ILoggerFactory, ILogger
{
    public ConcurrentQueue<(StatementRoute Route, string Reason)> Taken { get; } = [];

    public ConcurrentQueue<string> Messages { get; } = [];

    /// <summary>
    /// The route of the last statement, forgetting all before. One that was never considered ran as written.
    /// </summary>
    public StatementRoute Pop()
    {
        StatementRoute route = Taken.LastOrDefault().Route;
        Taken.Clear();
        return route;
    }

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        Dictionary<string, object?> values = new((IEnumerable<KeyValuePair<string, object?>>)state!);
        if (values.TryGetValue("Route", out object? route))
        {
            Taken.Enqueue(((StatementRoute)route!, (string)values["Reason"]!));
        }
        else
        {
            Messages.Enqueue($"{logLevel}: {formatter(state, exception)} {exception}");
        }
    }

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose()
    {
    }
}
