using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;

namespace TemporalSql.Tests.Structure;

/// <summary>Holds the projects under src, and their folders, to one direction of dependency.</summary>
public sealed partial class DependencyTests
{
    // The files at a project's root that a layer does not name.
    private const string EntryPoints = "*";

    private static readonly string[] DialectLayers =
    [
        EntryPoints, "Management", "ChangeTracking", "Catalog", "Rewriting", "Driver", "Parsing",
        "Scripts.cs", "Sql.cs",
    ];

    // From top to bottom. A folder may use only itself and the layers below it, and not the others of its own layer.
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["Relational"] =
        [
            "Dialects", "Rewriting", "Analysis", "Catalog", "Types Syntax",
            "DriverCall.cs Identifier.cs IndexOptions.cs IPBound.cs LruCache.cs MaybeAsync.cs Reason.cs",
        ],
        ["Provider"] =
        [
            "Hosting", EntryPoints, "Ado Typed", "Execution", "Planning", "Operators", "Caching", "Management",
            "BackgroundTask.cs Log.cs", "StatementRoute.cs",
        ],
        ["Postgres"] = DialectLayers,
        ["SqlServer"] = DialectLayers,
    };

    public static TheoryData<string> LayeredProjects => [.. Layers.Keys];

    [Theory]
    [InlineData("Core", "")]
    [InlineData("InMemory", "Core")]
    [InlineData("Relational", "Core")]
    [InlineData("Provider", "InMemory Relational")]
    [InlineData("Postgres", "Provider")]
    [InlineData("SqlServer", "Provider")]
    [InlineData("EntityFrameworkCore", "Provider")]
    [InlineData("Cli", "Postgres SqlServer")]
    public void ProjectReferences_PointOneWay(string project, string expected)
    {
        IEnumerable<string> references = ReadItems(project, "ProjectReference").Select(path => path.Split('/')[1]);
        Assert.Equal(expected, string.Join(' ', references.Order(StringComparer.Ordinal)));
    }

    [Theory]
    [MemberData(nameof(LayeredProjects))]
    public void TypeReferences_PointToLowerLayers(string project) =>
        Assert.All(FindViolations(project, new SourceProject(project)), Assert.Fail);

    [Fact]
    public void TypeReferences_WithoutUsingDirective_AreDetected()
    {
        // TemporalConnection is in the namespace TemporalSql, so it needs no directive; Engine here is not the type.
        SourceProject source = new("Provider", ("Caching/Example.cs", """
            namespace TemporalSql.Provider.Caching;
            internal sealed record Example(TemporalConnection Connection, int Engine)
            {
                public int Twice => 2 * Engine;
            }
            """));
        Assert.Equal(
            ["Caching/Example.cs uses TemporalConnection from Ado/TemporalConnection.cs"],
            FindViolations("Provider", source));
    }

    [Theory]
    [InlineData("Core")]
    [InlineData("InMemory")]
    [InlineData("Relational")]
    [InlineData("Provider")]
    public void SharedProjects_NameNoDatabase(string project)
    {
        // Tokens include identifiers and string literals, and exclude comments.
        IEnumerable<string> tokens =
            from file in new SourceProject(project).Files
            from token in file.GetRoot().DescendantTokens()
            where GetDatabaseNamePattern().IsMatch(token.Text)
            select $"{file.FilePath}: {token.Text}";
        IEnumerable<string> packages =
            ReadItems(project, "PackageReference").Where(name => GetDatabaseNamePattern().IsMatch(name));
        Assert.Equal([], tokens.Concat(packages));
    }

    private static IEnumerable<string> ReadItems(string project, string itemType) => XDocument
        .Load(Path.Combine(Repository.Root, "src", project, $"TemporalSql.{project}.csproj"))
        .Descendants(itemType)
        .Select(item => item.Attribute("Include")!.Value);

    private static IEnumerable<string> FindViolations(string project, SourceProject source)
    {
        Dictionary<string, int> depths = Layers[project].Index()
            .SelectMany(layer => layer.Item.Split(' ').Select(unit => (unit, layer.Index)))
            .ToDictionary();
        string GetUnit(string path) => path.Split('/') is [string folder, _, ..] ? folder
            : depths.ContainsKey(path) ? path
            : EntryPoints;

        Assert.All(source.Files, file => Assert.True(
            depths.ContainsKey(GetUnit(file.FilePath)), $"No layer of {project} contains {file.FilePath}. Add one."));
        return source.FindReferences((user, declarer) =>
            GetUnit(user) != GetUnit(declarer) && depths[GetUnit(user)] >= depths[GetUnit(declarer)]);
    }

    [GeneratedRegex(@"postgres|npgsql|pg_|sql ?server|sqlclient|transactsql", RegexOptions.IgnoreCase)]
    private static partial Regex GetDatabaseNamePattern();
}
