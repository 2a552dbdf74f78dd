using System.IO.Compression;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Formats;

/// <summary>What earlier releases made. None of these files is ever changed.</summary>
public static class Released
{
    /// <summary>The script of the first release's extension.</summary>
    public static string ExtensionScript => Read("1.extension.sql.gz");

    /// <summary>The same as a plain installation of format 1, which the driver can send.</summary>
    public static string InstallFormat1
    {
        get
        {
            // Its last statement is for extensions alone.
            string script = ExtensionScript;
            int last = script.LastIndexOf("select ", StringComparison.Ordinal);
            return $"do $run$ begin execute $script${script[..last]}$script$; end $run$";
        }
    }

    /// <summary>Restores the dump of <paramref name="format"/> into a new database.</summary>
    public static async Task<NpgsqlConnectionStringBuilder> RestoreAsync(Server server, int format)
    {
        string? psql = InstalledBinaries.FindProgram("psql");
        Assert.SkipWhen(psql is null && Environment.GetEnvironmentVariable("CI") is null, "psql is not installed.");
        NpgsqlConnectionStringBuilder target = new(await server.Postgres.CreateDatabaseAsync());
        string script = Path.GetTempFileName();
        try
        {
            await File.WriteAllTextAsync(script, Read($"{format}.sql.gz"));
            Tool.Run(psql!, ["-X", "-1", "-v", "ON_ERROR_STOP=1", "-h", target.Host!, "-p", $"{target.Port}",
                "-U", target.Username!, "-d", target.Database!, "-f", script],
                start => start.Environment["PGPASSWORD"] = target.Password);
        }
        finally
        {
            File.Delete(script);
        }

        return target;
    }

    private static string Read(string name)
    {
        string path = Path.Combine(Repository.Root, "tests", "TemporalSql.Tests", "Formats", name);
        using StreamReader text = new(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        return text.ReadToEnd();
    }
}
