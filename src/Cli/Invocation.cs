using System.CommandLine;
using TemporalSql.Cli.Input;
using TemporalSql.Cli.Server;
using TemporalSql.Cli.SqlServer;

namespace TemporalSql.Cli;

/// <summary>One run of a command: its arguments, its output, and its connection once it asks for one.</summary>
internal sealed class Invocation(
    ParseResult line,
    Output output,
    ConnectionOptions connection,
    Func<string, string?> variable,
    CancellationToken cancellation) : IAsyncDisposable
{
    private Database? _database;
    private Session? _session;

    public Output Output => output;

    public T? Get<T>(Option<T> option) => line.GetValue(option);

    public T? Get<T>(Argument<T> argument) => line.GetValue(argument);

    public bool Has(Option option) => line.GetResult(option) is { Implicit: false };

    public async Task<Database> ConnectAsync() =>
        _database ??= await Database.OpenAsync(connection.Read(line, variable), cancellation);

    public async Task<Session> ConnectToSqlServerAsync() =>
        _session ??= await Session.OpenAsync(Settings.Read(connection.TextAlone(line), variable), cancellation);

    /// <summary>Connects to a database that must hold a catalog this tool can read.</summary>
    public async Task<Database> ConnectInstalledAsync()
    {
        Database database = await ConnectAsync();
        (await Installation.ReadAsync(database)).RequireUsable();
        return database;
    }

    public ValueTask DisposeAsync() => _database?.DisposeAsync() ?? _session?.DisposeAsync() ?? ValueTask.CompletedTask;
}
