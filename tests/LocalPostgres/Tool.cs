using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace TemporalSql.LocalPostgres;

/// <summary>Runs command-line programs.</summary>
public static class Tool
{
    /// <summary>
    /// The user that servers run as when this process is root, which they refuse to be; otherwise null.
    /// </summary>
    public static string? ServerUser =>
        !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? "nobody" : null;

    public static string PathOf(string folder, string program) =>
        Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program);

    public static int FreePort()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>The first line of the message of <paramref name="error"/>, without a final period.</summary>
    internal static string GetFirstLine(Exception error) => error.Message.Split('\n')[0].TrimEnd().TrimEnd('.');

    /// <summary>Returns what the program printed.</summary>
    /// <exception cref="InvalidOperationException">It failed.</exception>
    public static string Run(string program, IEnumerable<string> arguments, Action<ProcessStartInfo>? configure = null)
    {
        ProcessStartInfo start =
            new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        configure?.Invoke(start);
        using Process process = Process.Start(start)!;
        Task<string> errors = start.RedirectStandardError
            ? process.StandardError.ReadToEndAsync()
            : Task.FromResult("");
        string output = start.RedirectStandardOutput ? process.StandardOutput.ReadToEnd() : "";
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException(
                $"{Path.GetFileName(program)} ended with code {process.ExitCode}: "
                    + $"{errors.GetAwaiter().GetResult()}{output}");
    }

    /// <summary>
    /// A private temporary folder holding the given files, all owned by the user that servers run as.
    /// </summary>
    public static string ServerFolder(params (string Name, string Text)[] files)
    {
        string folder = Directory.CreateTempSubdirectory("temporalsql-").FullName;
        Array.ForEach(files, file => File.WriteAllText(Path.Combine(folder, file.Name), file.Text));
        HandOver(folder);
        return folder;
    }

    /// <summary>Copies a folder to a new private one, owned by the user that servers run as.</summary>
    internal static void CopyServerFolder(string from, string to)
    {
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(to)
            : Directory.CreateDirectory(to, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        string Copy(string path) => Path.Combine(to, Path.GetRelativePath(from, path));
        Array.ForEach(
            Directory.GetDirectories(from, "*", SearchOption.AllDirectories),
            folder => Directory.CreateDirectory(Copy(folder)));
        Array.ForEach(Directory.GetFiles(from, "*", SearchOption.AllDirectories), file => File.Copy(file, Copy(file)));
        HandOver(to);
    }

    private static void HandOver(string folder)
    {
        if (ServerUser is { } user)
        {
            Run("chown", ["-R", user, folder]);
        }
    }
}
