namespace TemporalSql.LocalPostgres;

/// <summary>PostgreSQL binaries from conda-forge, downloaded once and kept.</summary>
internal static class DownloadedBinaries
{
    private static readonly string[] Installers = ["micromamba", "mamba", "conda"];

    // Under root the server runs as another user, who cannot enter root's home.
    private static string CacheFolder => Path.Combine(
        Tool.ServerUser is null
            ? Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create)
            : "/var/cache",
        "temporalsql");

    /// <summary>Returns the bin folder.</summary>
    public static async Task<string> GetAsync(int major, CancellationToken cancellation)
    {
        string home = Path.Combine(Directory.CreateDirectory(CacheFolder).FullName, $"postgresql-{major}");
        string whole = Path.Combine(home, "whole");

        // An environment cannot be moved, so it is made in place, by one process at a time, and then marked.
        await using FileStream turn = await LockAsync(home + ".lock", cancellation);
        if (!File.Exists(whole))
        {
            string installer = Installers.Select(InstalledBinaries.FindProgram).OfType<string>().FirstOrDefault()
                ?? throw new InvalidOperationException(
                    $"PostgreSQL {major} was not found, nor a way to download it. Install it, Docker or "
                        + "micromamba, or set TEMPORALSQL_POSTGRES to a connection string.");
            Console.Error.WriteLine($"Downloading PostgreSQL {major} to {home} (once)");
            if (Directory.Exists(home))
            {
                Directory.Delete(home, recursive: true);
            }

            Tool.Run(installer,
            [
                "create", "--yes", "--quiet", "--prefix", home, "--override-channels", "--channel", "conda-forge",
                $"postgresql={major}",
            ]);
            await File.WriteAllTextAsync(whole, "", cancellation);
        }

        return OperatingSystem.IsWindows() ? Path.Combine(home, "Library", "bin") : Path.Combine(home, "bin");
    }

    private static async Task<FileStream> LockAsync(string path, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                await Task.Delay(200, cancellation);
            }
        }
    }
}
