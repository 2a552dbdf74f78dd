namespace TemporalSql.Benchmarks.Harness;

/// <summary>What one run covers. An empty list means all.</summary>
internal sealed record Plan(int Rows, string[] Sections, string[] SetNames, string[] TypeNames, bool NoSpGist)
{
    public const int DefaultRows = 2_000_000;

    public IEnumerable<string> Sets => SetNames.Length > 0 ? SetNames : ["short", "long"];

    public IEnumerable<string> Types => TypeNames.Length > 0 ? TypeNames : ["timestamptz", "bigint"];

    public bool Runs(params string[] sections) => Sections.Length == 0 || sections.Any(Sections.Contains);
}
