using System.IO.Compression;
using System.Text;
using TemporalSql.Benchmarks.Files;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests;

/// <summary>How the benchmarks read a user's file.</summary>
public sealed class PeriodFileTests
{
    [Theory]
    [InlineData("a.csv", "utf-8", "Début,Fin", "id,Début,Fin\n1,3,9\n2,5,\n3,7,7\n")]
    [InlineData("a.csv", "latin1", "début,fin", "Report\r\n\r\nFin;Début\r\n\"9\";3\r\nFin;Début\r\nnull;5\r\n2;7")]
    [InlineData("a.txt", "utf-16", "s,e", "\uFEFFs\te\n 3 \t9\n5\t\\N\n7\t7")]
    [InlineData("a.bed.gz", "utf-8", "2,3", "chr1\t3\t9\nchr1\t5\t\nchr1\t7\t7\n")]
    public void Read_FindsNumbersHoweverTheyWereSaved(string name, string encoding, string columns, string text)
    {
        PeriodFile file = Read(text, columns, null, name, encoding);

        Assert.Equal(("bigint", 1), (file.Type, file.LeftOut));
        Assert.Equal([(3, 9), (5, Intervals.Open)], file.Periods.Starts.Zip(file.Periods.Ends));
    }

    [Theory]
    [InlineData("2024-01-02 01:00+01:00,2024-01-13", null)]
    [InlineData("02/01/2024,13/01/2024", null)]
    [InlineData("01/02/2024,01/13/2024", null)]
    [InlineData("02/01/2024,2024-01-13", "DayFirst")]
    [InlineData("01/02/2024,2024-01-13", "MonthFirst")]
    public void Read_TakesTheOrderOfDatesThatFitsOrIsGiven(string row, string? order)
    {
        PeriodFile file = Read($"s,e\n{row}", "s,e", order is null ? null : Enum.Parse<DateOrder>(order));

        Assert.Equal("timestamptz", file.Type);
        Assert.Equal([(Intervals.Day, 12 * Intervals.Day)], file.Periods.Starts.Zip(file.Periods.Ends));
    }

    [Theory]
    [InlineData("s,e\n02/01/2024,03/04/2024", "Line 2 has \"02/01/2024\", which can be read in two ways")]
    [InlineData("s,e\n1,2\n3.5,4", "Line 3 has \"3.5\"")]
    [InlineData("s,e\n3.5,4.5", "Line 2 has \"3.5\"")]
    [InlineData("s,e\n1,2\n3", "Line 3, \"3\", has no column 2")]
    [InlineData("from,to\n1,2", "no columns \"s\" and \"e\"")]
    [InlineData("e,s\n1,2", "has a start before its end")]
    public void Read_SaysWhatIsWrongAndWhere(string text, string saying) =>
        Assert.Contains(saying, Assert.Throws<FormatException>(() => Read(text, "s,e", null)).Message);

    private static PeriodFile Read(
        string text, string columns, DateOrder? order, string name = "a.csv", string encoding = "utf-8")
    {
        using Scratch scratch = new();
        FileInfo file = new(scratch.PathOf(name));
        using (Stream stored = file.Create())
        using (Stream plain = file.Extension == ".gz" ? new GZipStream(stored, CompressionMode.Compress) : stored)
        {
            plain.Write(Encoding.GetEncoding(encoding).GetBytes(text));
        }

        return PeriodFile.Read(file, columns.Split(','), order);
    }
}
