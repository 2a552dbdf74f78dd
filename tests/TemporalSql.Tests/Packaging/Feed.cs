using System.IO.Compression;
using System.Xml.Linq;
using TemporalSql.LocalPostgres;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Packaging;

/// <summary>The product's packages in a local feed, and applications built from them outside the checkout.</summary>
public sealed class Feed : IDisposable
{
    public const string Version = "0.3.0-test";

    public static readonly string[] Libraries =
        ["Core", "InMemory", "Relational", "Provider", "Postgres", "SqlServer", "EntityFrameworkCore"];

    private static readonly XDocument PackageVersions =
        XDocument.Load(Path.Combine(Repository.Root, "Directory.Packages.props"));

    private readonly Scratch _scratch = new();

    public Feed() => Pack(PackageDirectory);

    public string PackageDirectory => _scratch.PathOf("feed");

    /// <summary>Packs in the tests' own configuration, so that what is already built is not built again.</summary>
    public static void Pack(string outputDirectory, params string[] options) => Sdk.Dotnet(
        Repository.Root,
        [
            "pack", "--configuration", Repository.Configuration, "--output", outputDirectory,
            $"-p:PackageVersion={Version}", .. options,
        ]);

    /// <summary>The version of <paramref name="packageId"/> that the repository builds or references.</summary>
    public static string GetVersion(string packageId) => packageId.StartsWith("TemporalSql.", StringComparison.Ordinal)
        ? Version
        : (string)PackageVersions.Descendants("PackageVersion")
            .Single(entry => (string?)entry.Attribute("Include") == packageId).Attribute("Version")!;

    public ZipArchive OpenPackage(string packageId, string extension = "nupkg") =>
        ZipFile.OpenRead(Path.Combine(PackageDirectory, $"{packageId}.{Version}.{extension}"));

    /// <summary>Creates a project that references <paramref name="packageIds"/>, and returns its directory.</summary>
    /// <param name="sourceDirectory">Relative to the repository. Its top-level C# files are copied.</param>
    /// <param name="packageIds">Ours and others', each in the version that <see cref="GetVersion"/> gives.</param>
    /// <param name="sdk">The project's MSBuild SDK.</param>
    public string CreateProject(string sourceDirectory, string[] packageIds, string sdk = "Microsoft.NET.Sdk")
    {
        string project = Directory.CreateDirectory(_scratch.PathOf(Names.Unique("app_"))).FullName;
        foreach (string file in Directory.GetFiles(Path.Combine(Repository.Root, sourceDirectory), "*.cs"))
        {
            File.Copy(file, Path.Combine(project, Path.GetFileName(file)));
        }

        // Our packages are extracted in the scratch directory. Others are read from the user's cache if it has them.
        string cache = Sdk.Dotnet(project, "nuget", "locals", "global-packages", "--list").Split(':', 2)[1].Trim();
        IEnumerable<XElement> references = packageIds.Select(id => new XElement(
            "PackageReference", new XAttribute("Include", id), new XAttribute("Version", GetVersion(id))));
        File.WriteAllText(Path.Combine(project, "App.csproj"), $"""
            <Project Sdk="{sdk}">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>{Repository.TargetFramework}</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <InvariantGlobalization>true</InvariantGlobalization>
                <SatelliteResourceLanguages>en</SatelliteResourceLanguages>
                {new XElement("RestoreAdditionalProjectSources", PackageDirectory)}
                {new XElement("RestorePackagesPath", _scratch.PathOf("packages"))}
                {new XElement("RestoreFallbackFolders", cache)}
              </PropertyGroup>
              {new XElement("ItemGroup", references)}
            </Project>
            """);
        return project;
    }

    public void Dispose() => _scratch.Dispose();
}
