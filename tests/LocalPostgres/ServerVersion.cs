using System.Globalization;

namespace TemporalSql.LocalPostgres;

/// <summary>Selects the major version of PostgreSQL for a throwaway server, and its binaries.</summary>
internal static class ServerVersion
{
    public const int Oldest = 14, Default = 18, Newest = 19;

    private const string Variable = "TEMPORALSQL_POSTGRES_VERSION";

    // Set after a failed download, so that a process attempts it and warns only once.
    private static string? _fallbackDirectory;

    /// <summary>The version in TEMPORALSQL_POSTGRES_VERSION; null if it is not set.</summary>
    public static int? Requested => Environment.GetEnvironmentVariable(Variable) switch
    {
        null or "" => null,
        string text when int.TryParse(text, CultureInfo.InvariantCulture, out int major)
            && major is >= Oldest and <= Newest => major,
        string text => throw new InvalidOperationException(
            $"{Variable} is \"{text}\". Set it to a major version from {Oldest} to {Newest}."),
    };

    /// <summary>
    /// Returns the bin directory of the requested or default version, installed or else downloaded. If no version is
    /// requested and the download fails, returns that of the newest installed version.
    /// </summary>
    public static async Task<string> FindBinariesAsync(CancellationToken cancellation)
    {
        int major = Requested ?? Default;
        try
        {
            return _fallbackDirectory
                ?? InstalledBinaries.Find(major)
                ?? await DownloadedBinaries.GetAsync(major, cancellation);
        }
        catch (Exception error) when (
            error is InvalidOperationException or IOException or UnauthorizedAccessException
            && Requested is null
            && InstalledBinaries.Find(null) is { } directory)
        {
            Console.Error.WriteLine(
                $"Using the server in {directory} instead of version {major}: {Tool.GetFirstLine(error)}.");
            return _fallbackDirectory = directory;
        }
    }
}
