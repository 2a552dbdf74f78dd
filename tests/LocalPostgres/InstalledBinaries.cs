using System.Globalization;
using System.Text.RegularExpressions;

namespace TemporalSql.LocalPostgres;

/// <summary>Looks for a PostgreSQL server on the PATH and where the usual packages put one.</summary>
public static partial class InstalledBinaries
{
    private static readonly string[] Parents =
        ["/usr/lib/postgresql", "/usr", "/opt/homebrew/opt", "/usr/local/opt", @"C:\Program Files\PostgreSQL"];

    /// <summary>
    /// The bin directory of version <paramref name="major"/>, or if that is null of the newest; null if there is none.
    /// </summary>
    public static string? Find(int? major) =>
        Folders()
            .Where(bin => File.Exists(Tool.PathOf(bin, "postgres")) && File.Exists(Tool.PathOf(bin, "initdb")))
            .Select(HomeOfServer)
            .Select(bin => (Bin: bin, Major: MajorOf(bin)))
            .Where(found => major is null ? found.Major >= ServerVersion.Oldest : found.Major == major)
            .OrderByDescending(found => found.Major)
            .Select(found => found.Bin)
            .FirstOrDefault();

    /// <summary>The path of a program such as psql; null if it is not installed.</summary>
    public static string? FindProgram(string name) =>
        Folders().Append("/usr/sbin").Select(bin => Tool.PathOf(bin, name)).FirstOrDefault(File.Exists);

    /// <summary>A folder on the PATH may hold links to only some of the server's programs.</summary>
    private static string HomeOfServer(string bin) =>
        Path.GetDirectoryName(File.ResolveLinkTarget(Tool.PathOf(bin, "postgres"), returnFinalTarget: true)?.FullName)
            ?? bin;

    private static int MajorOf(string bin) =>
        FirstNumber().Match(Tool.Run(Tool.PathOf(bin, "postgres"), ["--version"])) is { Success: true } match
            ? int.Parse(match.Value, CultureInfo.InvariantCulture)
            : 0;

    private static IEnumerable<string> Folders() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Concat(Parents.Where(Directory.Exists)
                .SelectMany(Directory.GetDirectories)
                .Select(folder => Path.Combine(folder, "bin")));

    [GeneratedRegex(@"\d+")]
    private static partial Regex FirstNumber();
}
