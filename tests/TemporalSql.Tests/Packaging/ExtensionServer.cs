using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Packaging;

/// <summary>
/// A server that has the extension's files, in a private copy of its tree, so that the machine's own is never written.
/// PostgreSQL 18 is told where they are. Earlier ones look relative to their own program, if they were built to.
/// </summary>
public sealed class ExtensionServer : IAsyncLifetime
{
    private readonly string _tree = Tool.ServerFolder();
    private readonly string _password = Names.Secret();
    private bool _isFixedInPlace;

    public Cluster Cluster { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Dictionary<string, string> folders;
        int major;
        await using (Cluster usual = await Cluster.StartAsync("fsync=off"))
        {
            await using NpgsqlConnection sql = new(usual.ConnectionString + ";Pooling=false");
            folders = (await sql.QueryAsync<(string, string)>("select name, setting from pg_config")).ToDictionary();
            await sql.OpenAsync();
            major = sql.PostgreSqlVersion.Major;
        }

        string Private(string path) => Path.Combine(_tree, Path.GetRelativePath(Path.GetPathRoot(path)!, path));
        foreach (string file in Directory.GetFiles(folders["BINDIR"])
            .Concat(Directory.GetFiles(folders["SHAREDIR"], "*", SearchOption.AllDirectories)))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Private(file))!);
            File.Copy(file, Private(file));
        }

        foreach (string libraries in new[] { folders["LIBDIR"], folders["PKGLIBDIR"] }.Where(
            path => !Path.Exists(Private(path)) && !folders["BINDIR"].StartsWith(path + '/', StringComparison.Ordinal)))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Private(libraries))!);
            Directory.CreateSymbolicLink(Private(libraries), libraries);
        }

        string[] settings = major >= 18
            ? ["fsync=off", $"extension_control_path='{Private(folders["SHAREDIR"])}'"]
            : ["fsync=off"];
        Cluster = await Cluster.StartAsync(Private(folders["BINDIR"]), settings, default);
        string extensions = Path.Combine(Private(folders["SHAREDIR"]), "extension");
        (await ToolRun.OfAsync(Cluster.ConnectionString, ["script", "--extension", extensions]))
            .Ends(0, "temporalsql.control", "temporalsql--3.sql", "temporalsql--1--3.sql", "temporalsql--2--3.sql");
        await File.WriteAllTextAsync(Path.Combine(extensions, "temporalsql--1.sql"), Formats.Released.ExtensionScript);
        await ExecuteAsync($"create role owner login password '{_password}'");

        await using NpgsqlConnection moved = new(Cluster.ConnectionString + ";Pooling=false");
        _isFixedInPlace = major < 18 && folders["SHAREDIR"]
            == await moved.QuerySingleAsync<string>("select setting from pg_config where name = 'SHAREDIR'");
    }

    /// <summary>A connection string for the owner of a new database, who is no superuser.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        Assert.SkipWhen(_isFixedInPlace, "This build of PostgreSQL looks for extensions only in its own folder.");
        string name = Names.Unique("extension_");
        await ExecuteAsync($"create database {name} owner owner");
        return $"{Cluster.ConnectionString};Database={name};Username=owner;Password={_password};Pooling=false";
    }

    public string AsSuperuser(string database) =>
        $"{Cluster.ConnectionString};Database={new NpgsqlConnectionStringBuilder(database).Database}";

    public async ValueTask DisposeAsync()
    {
        await (Cluster?.DisposeAsync() ?? ValueTask.CompletedTask);
        Directory.Delete(_tree, recursive: true);
    }

    private async Task ExecuteAsync(string statement)
    {
        await using NpgsqlConnection sql = new(Cluster.ConnectionString + ";Pooling=false");
        await sql.ExecuteAsync(statement);
    }
}
