using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Packaging;

/// <summary>Runs the real <c>dotnet ef</c> on projects outside the checkout, built from the packages.</summary>
[Collection(Server.PackageCollection)]
[Slow]
public sealed class DotnetEfTests : IDisposable
{
    private const string DesignPackageId = "Microsoft.EntityFrameworkCore.Design";

    private static readonly string[] PackageIds =
    [
        "TemporalSql.Postgres", "TemporalSql.EntityFrameworkCore", "Npgsql.EntityFrameworkCore.PostgreSQL",
        DesignPackageId,
    ];

    private readonly Scratch _toolDirectory = new();
    private readonly Dictionary<string, string> _environment = [];
    private readonly Server _server;
    private readonly Feed _feed;

    public DotnetEfTests(Server server, Feed feed)
    {
        (_server, _feed) = (server, feed);
        Sdk.Dotnet(
            _toolDirectory.Root, "tool", "install", "dotnet-ef", "--version", Feed.GetVersion(DesignPackageId),
            "--tool-path", _toolDirectory.Root);
    }

    [Fact]
    public async Task BookingApi_ScaffoldsAndAppliesItsMigration()
    {
        string database = _environment["ConnectionStrings__Bookings"] = await _server.Postgres.CreateDatabaseAsync();
        string project = _feed.CreateProject("samples/BookingApi", PackageIds, "Microsoft.NET.Sdk.Web");

        Assert.Contains("TemporalSql:CreateIndex", AddMigration(project, "CreateBookings"));
        Sdk.Dotnet(project, "build");
        RunEf(project, "database", "update");

        await using NpgsqlConnection sql = new(database);
        Assert.Equal(
            ("bookings_time", "ready"),
            await sql.QuerySingleAsync<(string, string)>("select name::text, state from temporalsql.status()"));
    }

    [Fact]
    public async Task Migrations_AreScaffoldedScriptedAppliedAndReverted()
    {
        string database = _environment["HOTEL"] = await _server.Postgres.CreateDatabaseAsync();
        string project = _feed.CreateProject(
            "tests/TemporalSql.Tests/Packaging/Hotel", [.. PackageIds, "EFCore.NamingConventions"]);

        _environment["ROOM_TYPE"] = "integer";
        Assert.InRange(AddMigration(project, "First").Length, 1, 3000);
        _environment["ROOM_TYPE"] = "bigint";
        Assert.Matches("(?s)(DropIndex.*AlterColumn.*CreateIndex.*){2}", AddMigration(project, "Second"));
        Assert.DoesNotContain("migrationBuilder.", AddMigration(project, "Third"));

        await using NpgsqlConnection sql = new(database);
        RunEf(project, "migrations", "script", "--idempotent", "--output", "all.sql");
        string script = await File.ReadAllTextAsync(Path.Combine(project, "all.sql"));
        await sql.ExecuteAsync(script);
        await sql.ExecuteAsync(script);
        Assert.Equal(
            ("booking_time", "ready", "bigint"),
            await sql.QuerySingleAsync<(string, string, string)>("""
                select name::text, state, pg_typeof((null::booking).room_id)::text from temporalsql.status()
                """));

        RunEf(project, "database", "update", "0");
        Assert.Null(await sql.QuerySingleAsync<string?>("select to_regnamespace('temporalsql')::text"));
    }

    public void Dispose() => _toolDirectory.Dispose();

    /// <summary>Builds <paramref name="project"/>, scaffolds a migration, and returns its code.</summary>
    private string AddMigration(string project, string name)
    {
        Sdk.Dotnet(project, "build");
        RunEf(project, "migrations", "add", name);
        return File.ReadAllText(Directory.GetFiles(Path.Combine(project, "Migrations"), $"*_{name}.cs").Single());
    }

    private void RunEf(string project, params string[] arguments) =>
        Tool.Run(Tool.PathOf(_toolDirectory.Root, "dotnet-ef"), [.. arguments, "--no-build"], start =>
        {
            Sdk.Prepare(start, project);
            foreach ((string name, string value) in _environment)
            {
                start.Environment[name] = value;
            }
        });
}
