using System.IO.Compression;
using System.Xml.Linq;
using Dapper;
using TemporalSql.LocalPostgres;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Packaging;

/// <summary>Installs the product from a local feed outside the checkout, and does the main job with it.</summary>
[Collection(Server.PackageCollection)]
[Slow]
public sealed class PackageTests(Server server, Feed feed) : ToolTest(server), IDisposable
{
    private const string Table = """
        create table bookings (id bigint primary key, starts_at timestamptz not null, ends_at timestamptz not null,
            price numeric, day date);
        insert into bookings select i, s, s + interval '10 minutes', i / 100.0, s::date
        from generate_series(1, 50000) i,
            lateral (select timestamptz '2026-03-01 00:00+00' + i * interval '1 minute') t (s);
        analyze bookings;
        """;

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Libraries => [.. Feed.Libraries];

    [Theory]
    [MemberData(nameof(Libraries))]
    public void Library_ComesWithItsManualAndSymbols(string library)
    {
        string id = $"TemporalSql.{library}", assemblyPath = $"lib/{Repository.TargetFramework}/{id}";
        using ZipArchive package = feed.OpenPackage(id), symbols = feed.OpenPackage(id, "snupkg");
        Assert.Superset(
            new HashSet<string> { "README.md", "CHANGELOG.md", "LICENSE", "docs/cli.md" },
            package.Entries.Select(entry => entry.FullName).ToHashSet());
        Assert.Equal(
            [$"{assemblyPath}.dll", $"{assemblyPath}.xml"],
            package.Entries.Select(entry => entry.FullName)
                .Where(name => name.StartsWith("lib/", StringComparison.Ordinal)).Order());
        Assert.NotNull(symbols.GetEntry($"{assemblyPath}.pdb"));
    }

    [Fact]
    public void EntityFrameworkPackage_AcceptsOneMajorVersionOfEfCore()
    {
        using ZipArchive package = feed.OpenPackage("TemporalSql.EntityFrameworkCore");
        using Stream manifest = package.GetEntry("TemporalSql.EntityFrameworkCore.nuspec")!.Open();
        XElement dependency = XDocument.Load(manifest).Descendants()
            .Single(element => (string?)element.Attribute("id") == "Microsoft.EntityFrameworkCore.Relational");
        Assert.Matches(@"^\[11\.[\d.]+, 12\.0\.0\)$", (string?)dependency.Attribute("version"));
    }

    [Fact]
    public async Task Tool_InstallsAndDoesItsJob()
    {
        await Sql.ExecuteAsync(Table);
        string tools = _scratch.PathOf("tools"), tool = Tool.PathOf(tools, "temporalsql");
        Sdk.Dotnet(
            feed.PackageDirectory, "tool", "install", "TemporalSql.Cli", "--version", Feed.Version,
            "--tool-path", tools, "--source", feed.PackageDirectory);

        Assert.Contains("temporalsql index public.bookings starts_at ends_at", Run(tool, "advise"));
        Run(tool, "install");
        Run(tool, "index", "bookings", "starts_at", "ends_at", "--track");
        Assert.Equal("10", Run(tool, "query", "bookings", "--at", "10 March 2026 12:00", "--count"));
        Assert.Contains("public.bookings_time", Run(tool, "uninstall"));
    }

    [Fact]
    public async Task Application_IsAcceleratedThroughDapperAndEfCore()
    {
        await Sql.ExecuteAsync(Table);
        string app = feed.CreateProject(
            "tests/TemporalSql.Tests/Packaging/Consumer",
            ["TemporalSql.Postgres", "TemporalSql.EntityFrameworkCore", "Npgsql.EntityFrameworkCore.PostgreSQL"]);
        string output = _scratch.PathOf("out");
        Sdk.Dotnet(app, "build", "--output", output);

        Assert.Equal(
            ".NET 11, Npgsql 11\nIndex: same rows, 11\nMemory: same rows, 11\nEF Core, Index: 11",
            Run(Tool.PathOf(output, "App")));
        Assert.Empty(Directory.GetFiles(output, "*SqlClient*"));
    }

    [Theory]
    [InlineData("PublishTrimmed")]
    [InlineData("PublishAot")]
    public async Task Application_IsAcceleratedWhenPublished(string how)
    {
        await Sql.ExecuteAsync(Table + "alter table bookings drop constraint bookings_pkey, add primary key (id, day)");
        string app = feed.CreateProject("tests/TemporalSql.Tests/Packaging/Published", ["TemporalSql.Postgres"]);
        string output = _scratch.PathOf("out");
        string printed = Sdk.Dotnet(
            app, "publish", "--use-current-runtime", "--self-contained", "--output", output, $"-p:{how}=true");

        Assert.DoesNotContain("warning IL", printed);
        const string Found = "same rows, 10 from (13671, 03/10/2026), 1 gap";
        Assert.Equal($"Index: {Found}\nMemory: {Found}", Run(Tool.PathOf(output, "App")));
    }

    public void Dispose() => _scratch.Dispose();

    private string Run(string program, params string[] arguments) => Tool.Run(program, arguments, start =>
    {
        Sdk.RemoveVariables(start, "PG");
        ToolRun.Variables(Database).ToList().ForEach(start.Environment.Add);
        start.Environment["BOOKINGS"] = Database.Replace(";Pooling=false", "");
    }).ReplaceLineEndings("\n").Trim();
}
