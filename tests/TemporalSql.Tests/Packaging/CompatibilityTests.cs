using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using TemporalSql.LocalPostgres;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Packaging;

/// <summary>Compares the libraries with the last release's, through the SDK's package validation.</summary>
[Collection(Server.PackageCollection)]
[Slow]
public sealed partial class CompatibilityTests : IDisposable
{
    private const string ReleasedCommit = "43931e2";

    private readonly Scratch _scratch = new();

    private string SourceDirectory => _scratch.PathOf("sources");

    [Fact]
    public void Libraries_KeepEveryNameInTheReleasedManual()
    {
        ExtractReleasedSources();
        string releasedPackages = PackReleasedLibraries();
        Feed.Pack(_scratch.PathOf("current"), $"-p:ReleasedPackages={releasedPackages}");

        string[] brokenIds = [.. Feed.Libraries
            .Select(library => XDocument.Load(Path.Combine(releasedPackages, $"TemporalSql.{library}.breaks.xml")))
            .SelectMany(report => report.Descendants("Target"), (_, target) => target.Value)];
        HashSet<string> documentedNames = ReadDocumentedNames();

        Assert.All(Feed.Libraries, library => Assert.Contains($"T:TemporalSql.Removed{library}", brokenIds));
        Assert.Contains("WithTemporalSql", documentedNames);
        string[] documentedIds = Array.FindAll(brokenIds, id => documentedNames.Contains(GetSimpleName(id)));
        Assert.True(documentedIds.Length == 0, $"Removed or changed: {string.Join('\n', documentedIds)}");
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>The member's name in a documentation id, or for a constructor or indexer the type's.</summary>
    private static string GetSimpleName(string documentationId) => documentationId[2..].Split('(')[0].Split('.')
        .Select(part => AccessorPrefixOrArity().Replace(part, ""))
        .Last(part => part is not ("#ctor" or "Item"));

    [GeneratedRegex(@"^(get|set|add|remove)_|`+\d+$")]
    private static partial Regex AccessorPrefixOrArity();

    [GeneratedRegex("```.*?```|`[^`]+`", RegexOptions.Singleline)]
    private static partial Regex MarkdownCode();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Identifier();

    private void ExtractReleasedSources()
    {
        string archive = _scratch.PathOf("released.zip");
        try
        {
            Tool.Run("git", ["-C", Repository.Root, "archive", "--output", archive, ReleasedCommit]);
        }
        catch (InvalidOperationException error)
        {
            Assert.Skip($"The repository's history does not reach commit {ReleasedCommit}. {error.Message}");
        }

        ZipFile.ExtractToDirectory(archive, SourceDirectory);
    }

    /// <summary>
    /// Packs for the current SDK and target framework, and returns the output directory. Each library gains a public
    /// type that the current one lacks, which proves that the comparison ran.
    /// </summary>
    private string PackReleasedLibraries()
    {
        File.Delete(Path.Combine(SourceDirectory, "global.json"));
        XElement solution = new("Solution");
        foreach (string library in Feed.Libraries)
        {
            File.WriteAllText(
                Path.Combine(SourceDirectory, "src", library, "Removed.cs"),
                $"namespace TemporalSql; public class Removed{library};");
            solution.Add(
                new XElement("Project", new XAttribute("Path", $"src/{library}/TemporalSql.{library}.csproj")));
        }

        File.WriteAllText(Path.Combine(SourceDirectory, "Libraries.slnx"), solution.ToString());
        string outputDirectory = _scratch.PathOf("released");
        Sdk.Dotnet(
            SourceDirectory, "pack", "Libraries.slnx", "--configuration", "Debug", "--output", outputDirectory,
            $"-p:TargetFrameworks={Repository.TargetFramework}", "-p:RunAnalyzers=false",
            "-p:TreatWarningsAsErrors=false");
        return outputDirectory;
    }

    /// <summary>Every identifier in the released manual's code blocks and inline code.</summary>
    private HashSet<string> ReadDocumentedNames() =>
    [
        .. Directory.GetFiles(Path.Combine(SourceDirectory, "docs"), "*.md")
            .Append(Path.Combine(SourceDirectory, "README.md"))
            .SelectMany(page => MarkdownCode().Matches(File.ReadAllText(page)))
            .SelectMany(code => Identifier().Matches(code.Value), (_, identifier) => identifier.Value),
    ];
}
