using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using CsvHelper;

namespace TemporalSql.Benchmarks.Files;

/// <summary>A cell's text, and the line on which its row starts.</summary>
internal readonly record struct Cell(int Line, string Text);

/// <summary>Reads some columns of a table that was saved as text.</summary>
internal static class Sheet
{
    // A title and notes may stand above the headings.
    private const int MostRowsAbove = 50;

    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    /// <summary>Each row's cells in some columns, which go by heading, or by number in a file with none.</summary>
    /// <exception cref="FormatException">The columns were not found, or a row lacks one.</exception>
    public static List<Cell[]> Read(FileInfo file, string[] columns)
    {
        string text = TextOf(file);
        int[] numbered = [.. columns.Select(column => int.TryParse(column, out int number) ? number - 1 : -1)];
        foreach (char delimiter in Delimiters)
        {
            IEnumerable<(int Line, string[] Fields)> rows = Rows(text, delimiter);
            foreach ((int above, (_, string[] fields)) in rows.Take(MostRowsAbove).Index())
            {
                if (above == 0 && numbered.Min() >= 0 && numbered.Max() < fields.Length)
                {
                    return Cells(rows, numbered);
                }

                int[] named = [.. columns.Select(column => Array.FindIndex(
                    fields, field => field.Equals(column.Trim(), StringComparison.OrdinalIgnoreCase)))];
                if (named.Min() >= 0)
                {
                    return Cells(rows.Skip(above + 1).Where(row => !row.Fields.SequenceEqual(fields)), named);
                }
            }
        }

        throw new FormatException(
            $"{file.Name} has no columns \"{string.Join("\" and \"", columns)}\". Give their headings, or in a file "
                + "with none their numbers, from 1.");
    }

    private static List<Cell[]> Cells(IEnumerable<(int Line, string[] Fields)> rows, int[] places) =>
    [
        .. rows.Select(row => Array.ConvertAll(places, place => place < row.Fields.Length
            ? new Cell(row.Line, row.Fields[place])
            : throw new FormatException(
                $"Line {row.Line}, \"{row.Fields[0]}\", has no column {place + 1}. Complete it or remove it."))),
    ];

    private static IEnumerable<(int Line, string[] Fields)> Rows(string text, char delimiter)
    {
        CsvReaderOptions options =
            new() { Separator = delimiter, HasHeader = false, TrimWhitespace = true, TrackLineNumbers = true };
        using CsvReader reader = CsvReader.FromText(text, options);
        while (reader.Read())
        {
            string[] fields = [.. Enumerable.Range(0, reader.FieldCount).Select(i => reader[i].ToString().Trim())];
            if (Array.Exists(fields, field => field.Length > 0))
            {
                yield return ((int)reader.LineNumber, fields);
            }
        }
    }

    /// <summary>A byte-order mark names the encoding. Without one it is UTF-8 if it can be, and else Latin-1.</summary>
    private static string TextOf(FileInfo file)
    {
        using MemoryStream bytes = new();
        using (Stream stored = file.OpenRead())
        using (Stream plain = file.Extension == ".gz" ? new GZipStream(stored, CompressionMode.Decompress) : stored)
        {
            plain.CopyTo(bytes);
        }

        bytes.Position = 0;
        Encoding unmarked = Utf8.IsValid(bytes.ToArray()) ? Encoding.UTF8 : Encoding.Latin1;
        using StreamReader reader = new(bytes, unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }
}
