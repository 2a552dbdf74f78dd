using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TemporalSql.Tests.Structure;

/// <summary>The parsed source files of one project under src, with the compiler's name resolution.</summary>
internal sealed class SourceProject
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.Preview);

    private readonly Lazy<CSharpCompilation> _compilation;

    /// <param name="name">The project's directory under src.</param>
    /// <param name="additionalFiles">Further source files, each with its path relative to that directory.</param>
    public SourceProject(string name, params (string Path, string Text)[] additionalFiles)
    {
        string directory = Path.Combine(Repository.Root, "src", name);
        Files =
        [
            .. Directory.EnumerateFiles(directory, "*.cs", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(directory, path).Replace('\\', '/'))
                .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
                .Select(path => (Path: path, Text: File.ReadAllText(Path.Combine(directory, path))))
                .Concat(additionalFiles)
                .Select(file => CSharpSyntaxTree.ParseText(file.Text, ParseOptions, file.Path)),
        ];
        _compilation = new(() => CreateCompilation($"TemporalSql.{name}"));
    }

    public IReadOnlyList<SyntaxTree> Files { get; }

    /// <summary>
    /// Finds the uses of this project's types and extension methods for which <paramref name="isForbidden"/> is true of
    /// the using file's path and the declaring file's.
    /// </summary>
    public IEnumerable<string> FindReferences(Func<string, string, bool> isForbidden)
    {
        // Binding is slow, so a name is bound only if a forbidden file declares something of that name.
        ILookup<string, string> declaringPaths = Files
            .SelectMany(file => GetDeclaredNames(file).Select(name => (Name: name, file.FilePath)))
            .ToLookup(declaration => declaration.Name, declaration => declaration.FilePath);
        return (from file in Files
                from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                where declaringPaths[name.Identifier.ValueText].Any(path => isForbidden(file.FilePath, path))
                from path in FindDeclaringPaths(name)
                where isForbidden(file.FilePath, path)
                select $"{file.FilePath} uses {name.Identifier} from {path}").Distinct();
    }

    private static IEnumerable<string> GetDeclaredNames(SyntaxTree file) => file.GetRoot().DescendantNodes()
        .Select(node => node switch
        {
            BaseTypeDeclarationSyntax type => type.Identifier.ValueText,
            DelegateDeclarationSyntax type => type.Identifier.ValueText,
            MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method
                when first.Modifiers.Any(SyntaxKind.ThisKeyword) => method.Identifier.ValueText,
            _ => null,
        })
        .OfType<string>();

    private IEnumerable<string> FindDeclaringPaths(SimpleNameSyntax name)
    {
        SymbolInfo binding = _compilation.Value.GetSemanticModel(name.SyntaxTree).GetSymbolInfo(name);
        return (binding.Symbol is { } symbol ? [symbol] : binding.CandidateSymbols)
            .SelectMany(candidate => candidate.Locations)
            .Select(location => location.SourceTree?.FilePath)
            .OfType<string>();
    }

    private CSharpCompilation CreateCompilation(string assemblyName) => CSharpCompilation.Create(
        assemblyName,
        Files.Append(CSharpSyntaxTree.ParseText(ImplicitUsings, ParseOptions)),
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != assemblyName)
            .Select(path => MetadataReference.CreateFromFile(path)),
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
}
