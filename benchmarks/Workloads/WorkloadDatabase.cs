using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Benchmarks.Workloads;

/// <summary>
/// A database with a workload's tables. Its comment, written last, holds a hash of the SQL that loaded it and then the
/// error from index.sql, if any. A kept database is reused only while that hash matches.
/// </summary>
internal sealed class WorkloadDatabase : IAsyncDisposable
{
    private const string NamePrefix = "temporalsql_workload_";

    private readonly string _serverConnectionString;
    private readonly string _name;
    private readonly bool _keep;

    private WorkloadDatabase(PostgresServer server, string identity, bool keep)
    {
        _serverConnectionString = $"{server.ConnectionString};Command Timeout=0;Pooling=false";
        _name = keep ? NamePrefix + ComputeHash(identity) : Names.Unique(NamePrefix);
        _keep = keep;
        ConnectionString = $"{server.ConnectionString};Command Timeout=0;Database={_name}";
    }

    public string ConnectionString { get; }

    /// <summary>The server's message if index.sql failed; otherwise null.</summary>
    public string? IndexError { get; private set; }

    /// <summary>Loads schema.sql, installs TemporalSql and runs index.sql.</summary>
    public static Task<WorkloadDatabase> CreateIndexedAsync(PostgresServer server, Workload workload, bool keep) =>
        new WorkloadDatabase(server, $"indexed {workload.Directory.FullName}", keep).LoadAsync(
            workload.SchemaSql + workload.IndexSql + ReadInstallScripts(),
            async (connection, connectionString) =>
            {
                await connection.ExecuteAsync(workload.SchemaSql);
                await connection.ExecuteAsync("analyze;");
                await using TemporalDataSource wrapper = NpgsqlDataSource.Create(connectionString).WithTemporalSql();
                await wrapper.InstallAsync();
                try
                {
                    await connection.ExecuteAsync(workload.IndexSql);
                    return null;
                }
                catch (PostgresException error)
                {
                    return error.MessageText;
                }
            });

    /// <summary>Loads schema.sql and expert_schema.sql, without TemporalSql.</summary>
    public static Task<WorkloadDatabase> CreateExpertAsync(PostgresServer server, Workload workload, bool keep)
    {
        string sql = $"{workload.SchemaSql}\n;\n{workload.ExpertSchemaSql}";
        return new WorkloadDatabase(server, $"expert {workload.Directory.FullName}", keep).LoadAsync(
            sql,
            async (connection, _) =>
            {
                await connection.ExecuteAsync(sql);
                return null;
            });
    }

    public async ValueTask DisposeAsync()
    {
        if (!_keep)
        {
            await DropAsync();
        }
    }

    private static string ComputeHash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8);

    private static string ReadInstallScripts()
    {
        Assembly assembly = Assembly.Load("TemporalSql.Postgres");
        return string.Concat(assembly.GetManifestResourceNames().Order(StringComparer.Ordinal).Select(name =>
        {
            using StreamReader reader = new(assembly.GetManifestResourceStream(name)!);
            return reader.ReadToEnd();
        }));
    }

    /// <param name="sourceSql">All SQL that <paramref name="load"/> depends on.</param>
    /// <param name="load">Fills the empty database, and returns <see cref="IndexError"/>.</param>
    private async Task<WorkloadDatabase> LoadAsync(
        string sourceSql, Func<NpgsqlConnection, string, Task<string?>> load)
    {
        string hash = ComputeHash(sourceSql);
        await using NpgsqlConnection server = new(_serverConnectionString);
        string? comment = await server.QuerySingleOrDefaultAsync<string?>(
            "select shobj_description(oid, 'pg_database') from pg_database where datname = @name",
            new { name = _name });
        if (comment?.StartsWith(hash, StringComparison.Ordinal) == true)
        {
            IndexError = comment.Length > hash.Length ? comment[hash.Length..] : null;
            return this;
        }

        await DropAsync();
        await server.ExecuteAsync($"create database {_name} template template0 encoding 'UTF8'");
        try
        {
            await using NpgsqlConnection connection = new($"{ConnectionString};Pooling=false");
            await connection.OpenAsync();
            IndexError = await load(connection, ConnectionString);
            await connection.ExecuteAsync("vacuum analyze");
            await server.ExecuteAsync(await server.QuerySingleAsync<string>(
                "select format('comment on database %I is %L', @name, @comment)",
                new { name = _name, comment = hash + IndexError }));
            return this;
        }
        catch
        {
            await DropAsync();
            throw;
        }
    }

    private async Task DropAsync()
    {
        await using NpgsqlConnection server = new(_serverConnectionString);
        await server.ExecuteAsync($"drop database if exists {_name} with (force)");
    }
}
