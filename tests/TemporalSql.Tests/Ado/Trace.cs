using System.Data.Common;
using Npgsql;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Ado;

/// <summary>What an application saw of each call in a step: its result or its exception.</summary>
internal sealed class Trace(Seeded random)
{
    private readonly List<string> _lines = [];

    public Seeded Random => random;

    public IEnumerable<string> Lines => _lines;

    /// <summary>An error in a rewritten write, or in one statement of many, points into the rewritten text.</summary>
    public bool ShowsPositions { get; set; }

    public void Note(string line) => _lines.Add(line);

    public void See(string what, Func<object?> call)
    {
        try
        {
            Note($"{what}: {Outcome.Show(call())}");
        }
        catch (Exception error)
        {
            Note($"{what}: {Describe(error)}");
        }
    }

    /// <summary>Makes a call in one of its two forms. Returns the default if it throws.</summary>
    public async Task<T?> CallAsync<T>(string what, Func<T> sync, Func<Task<T>> async)
    {
        bool isAsync = random.OneIn(2);
        what += isAsync ? "Async" : "";
        try
        {
            T result = isAsync ? await async() : sync();
            Note($"{what}: {(result is DbDataReader or DbTransaction ? "done" : Outcome.Show(result))}");
            return result;
        }
        catch (Exception error)
        {
            Note($"{what}: {Describe(error)}");
            return default;
        }
    }

    public Task DoAsync(string what, Action sync, Func<Task> async) => CallAsync(
        what,
        () =>
        {
            sync();
            return "done";
        },
        async () =>
        {
            await async();
            return "done";
        });

    /// <summary>The server's errors are compared word for word, and the driver's by their type.</summary>
    private string Describe(Exception error) => error switch
    {
        PostgresException server =>
            $"{server.SqlState} at {(ShowsPositions ? server.Position : 0)}: {server.MessageText}",
        OperationCanceledException => "cancelled",
        _ => error.GetType().Name,
    };
}
