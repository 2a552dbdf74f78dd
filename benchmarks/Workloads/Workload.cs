namespace TemporalSql.Benchmarks.Workloads;

/// <summary>One statement, its tables, and an expert's equivalent. docs/benchmarks.md has the file format.</summary>
internal sealed record Workload(
    DirectoryInfo Directory,
    string SchemaSql,
    string IndexSql,
    string StatementSql,
    string ParametersSql,
    string ExpertSchemaSql,
    string ExpertSql)
{
    public string Name => Directory.Name;

    /// <summary>Reads the subdirectories in <paramref name="names"/>, or all of them if it is empty.</summary>
    /// <exception cref="FormatException">A name is unknown, a file is missing, or there is no workload.</exception>
    public static Workload[] ReadAll(DirectoryInfo root, string[] names)
    {
        DirectoryInfo[] directories = [.. root.GetDirectories()
            .Where(directory => directory.GetFiles("*.sql").Length > 0)
            .OrderBy(directory => directory.Name, StringComparer.Ordinal)];
        if (directories.Length == 0)
        {
            throw new FormatException(
                $"{root.FullName} has no subdirectory with SQL files. Pass the parent of the workloads' directories.");
        }

        string[] knownNames = Array.ConvertAll(directories, directory => directory.Name);
        return names.Except(knownNames).FirstOrDefault() is { } unknownName
            ? throw new FormatException(
                $"{root.FullName} has no workload \"{unknownName}\". Choose from {string.Join(", ", knownNames)}.")
            : [.. directories.Where(directory => names.Length == 0 || names.Contains(directory.Name)).Select(Read)];
    }

    private static Workload Read(DirectoryInfo directory)
    {
        string? ReadOptional(string name) =>
            directory.GetFiles(name) is [FileInfo file] ? File.ReadAllText(file.FullName).Trim() : null;
        string ReadRequired(string name) => ReadOptional(name) ?? throw new FormatException(
            $"{directory.FullName} has no {name}. A workload needs schema.sql, index.sql, statement.sql, "
            + "parameters.sql and expert.sql.");

        return new(
            directory,
            ReadRequired("schema.sql"),
            ReadRequired("index.sql"),
            ReadRequired("statement.sql"),
            ReadRequired("parameters.sql"),
            ReadOptional("expert_schema.sql") ?? "",
            ReadRequired("expert.sql"));
    }
}
