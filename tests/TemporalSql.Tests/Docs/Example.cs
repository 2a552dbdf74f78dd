namespace TemporalSql.Tests.Docs;

/// <summary>Code blocks of the manual that run in one database, one after another. Most examples have one.</summary>
public sealed record Example(List<CodeBlock> Blocks)
{
    public static IReadOnlyList<Example> All { get; } =
        [.. Pages().SelectMany(page => In(Path.GetFileName(page), File.ReadAllText(page)))];

    public string Place => Blocks[0].Place;

    public static List<Example> In(string page, string text)
    {
        List<Example> examples = [];
        foreach (CodeBlock block in CodeBlock.In(page, text))
        {
            if (block.Has("continued"))
            {
                examples[^1].Blocks.Add(block);
            }
            else
            {
                examples.Add(new Example([block]));
            }
        }

        return examples;
    }

    // The SQL Server pages need a server of another kind.
    private static IEnumerable<string> Pages() => Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
        .Where(page => !Path.GetFileName(page).Contains("sql-server", StringComparison.Ordinal))
        .Order()
        .Prepend(Path.Combine(Repository.Root, "README.md"));
}
