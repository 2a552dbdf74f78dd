using System.Globalization;
using Npgsql;

namespace TemporalSql.LocalPostgres;

/// <summary>Copies a database with pg_dump.</summary>
public sealed class Dump
{
    private readonly string _bin;

    private Dump(string bin) => _bin = bin;

    /// <summary>Null if the cluster's binaries came without pg_dump.</summary>
    public static Dump? For(Cluster cluster) =>
        File.Exists(Tool.PathOf(cluster.Bin, "pg_dump")) ? new Dump(cluster.Bin) : null;

    /// <summary>
    /// Restores a custom-format dump with two jobs, or else a plain one with psql. Any error fails it.
    /// </summary>
    public Task CopyAsync(string from, string to, bool custom) => Task.Run(() =>
    {
        string file = Path.GetTempFileName();
        try
        {
            Run("pg_dump", from, "--format", custom ? "custom" : "plain", "--file", file);
            if (custom)
            {
                Run("pg_restore", to, "--exit-on-error", "--jobs", "2", file);
            }
            else
            {
                Run("psql", to, "--no-psqlrc", "--set", "ON_ERROR_STOP=1", "--file", file);
            }
        }
        finally
        {
            File.Delete(file);
        }
    });

    private void Run(string program, string connectionString, params string[] arguments)
    {
        NpgsqlConnectionStringBuilder to = new(connectionString);
        Tool.Run(
            Tool.PathOf(_bin, program),
            [
                "--host", to.Host!, "--port", to.Port.ToString(CultureInfo.InvariantCulture),
                "--username", to.Username!, "--dbname", to.Database!, .. arguments,
            ],
            start => start.Environment["PGPASSWORD"] = to.Password);
    }
}
