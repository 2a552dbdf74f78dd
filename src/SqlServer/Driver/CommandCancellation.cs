using Microsoft.Data.SqlClient;

namespace TemporalSql.SqlServer.Driver;

/// <summary>Lets a token reach a command that runs synchronously, or whose rows are being read.</summary>
internal static class CommandCancellation
{
    public static CancellationTokenRegistration RegisterCancellation(
        this SqlCommand command, CancellationToken token) =>
        token.Register(() =>
        {
            try
            {
                command.Cancel();
            }
            catch (Exception error) when (error is SqlException or InvalidOperationException)
            {
                // This may be a timer's thread. The thread that runs the command will find the connection broken.
            }
        });
}
