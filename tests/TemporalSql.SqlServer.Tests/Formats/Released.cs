using System.IO.Compression;

namespace TemporalSql.SqlServer.Tests.Formats;

/// <summary>The install script of each released format, with its includes expanded. The files never change.</summary>
public static class Released
{
    public static string[] Format1 { get; } = ReadBatches(1);

    /// <summary>The script's batches without the first and last, which only begin and commit a transaction.</summary>
    public static string[] ReadBatches(int format)
    {
        using Stream file = typeof(Released).Assembly.GetManifestResourceStream($"{format}.sql.gz")!;
        using StreamReader text = new(new GZipStream(file, CompressionMode.Decompress));
        return text.ReadToEnd().Split("\ngo\n", StringSplitOptions.RemoveEmptyEntries)[1..^1];
    }
}
