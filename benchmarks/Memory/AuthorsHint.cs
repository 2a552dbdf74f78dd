using System.Text.RegularExpressions;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Benchmarks.Memory;

/// <param name="Program">The HINT authors' query_hint_m.exec.</param>
/// <param name="Settings">Keeps the best settings found, so that a later run need not search for them.</param>
internal sealed record Authors(FileInfo Program, FileInfo? Settings);

/// <summary>Runs the HINT authors' program (github.com/pbour/hint) on files, and reads its report.</summary>
internal sealed class AuthorsHint(Authors authors, Intervals data) : IDisposable
{
    // The authors' best variants: the first is made for overlap, and the second for any relation.
    private static readonly string[] Variants = ["all", "subs+sort+ss+cm"];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("temporalsql-");

    public MemoryRun Run(Intervals queries, string predicate, Setting setting)
    {
        string dataFile = Path.Combine(_folder.FullName, "data"), queryFile = Path.Combine(_folder.FullName, "queries");
        if (!File.Exists(dataFile))
        {
            data.Write(dataFile);
        }

        queries.Write(queryFile);
        string report = Tool.Run(
            authors.Program.FullName,
            ["-m", $"{setting.Bits}", "-o", setting.Variant, "-q", predicate, "-r", "1", dataFile, queryFile]);
        string Field(string label) =>
            Regex.Match(report, $@"{Regex.Escape(label)}\s*:\s*(\S+)") is { Success: true } match
                ? match.Groups[1].Value
                : throw new InvalidOperationException(
                    $"{authors.Program.Name} printed no \"{label}\". Pass the authors' query_hint_m.exec.");
        return new(
            QueriesPerSecond: double.Parse(Field("Throughput [queries/sec]")),
            BuildSeconds: double.Parse(Field("Indexing time [secs]")),
            Bytes: 0,
            Checksum: long.Parse(Field("Total result [XOR]")));
    }

    /// <summary>The quickest variant and m for a named case, from the file of settings or else by a search.</summary>
    public Setting Best(string name, Intervals queries, string predicate, int start, int step)
    {
        string key = $"{data.Count} {name}: ";
        string? file = authors.Settings?.FullName;
        string[] known = File.Exists(file) ? File.ReadAllLines(file) : [];
        string? line = known.LastOrDefault(line => line.StartsWith(key, StringComparison.Ordinal));
        if (line?[key.Length..].Split(' ') is [string bits, string variant])
        {
            return new(int.Parse(bits), variant);
        }

        Setting best = Variants.Select(variant => Walk(queries, predicate, new(start, variant), step))
            .MaxBy(found => found.Rate).Setting;
        if (file is not null)
        {
            File.AppendAllLines(file, [$"{key}{best.Bits} {best.Variant}"]);
        }

        return best;
    }

    public void Dispose() => _folder.Delete(recursive: true);

    /// <summary>Walks m down from a start, and then up, each time until it is two bits past the quickest.</summary>
    private (Setting Setting, double Rate) Walk(Intervals queries, string predicate, Setting start, int step)
    {
        (Setting Setting, double Rate) best = (start, Run(queries, predicate, start).QueriesPerSecond);
        foreach (int stride in new[] { -step, step })
        {
            bool WorthTrying(int bits) => bits is >= 1 and <= 22 && Math.Abs(bits - best.Setting.Bits) <= 2;
            for (int bits = start.Bits + stride; WorthTrying(bits); bits += stride)
            {
                double rate = Run(queries, predicate, start with { Bits = bits }).QueriesPerSecond;
                best = rate > best.Rate ? (start with { Bits = bits }, rate) : best;
            }
        }

        return best;
    }

    /// <summary>Their m, and their set of optimisations.</summary>
    internal sealed record Setting(int Bits, string Variant);
}
