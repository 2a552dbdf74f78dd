using System.Runtime.InteropServices;

namespace TemporalSql.LocalPostgres;

/// <summary>
/// Turns Ctrl+C and SIGTERM into an orderly exit, which removes this process's clusters. The runtime would leave them
/// running.
/// </summary>
public sealed class ExitOnSignal : IDisposable
{
    private readonly PosixSignalRegistration _interrupt =
        PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Environment.Exit(130));
    private readonly PosixSignalRegistration _terminate =
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Environment.Exit(143));

    public void Dispose()
    {
        _interrupt.Dispose();
        _terminate.Dispose();
    }
}
