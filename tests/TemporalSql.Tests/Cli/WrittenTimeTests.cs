using System.Globalization;
using TemporalSql.Cli;
using TemporalSql.Cli.Input;

namespace TemporalSql.Tests.Cli;

public sealed class WrittenTimeTests
{
    [Theory]
    [InlineData("2026-03-04", "2026-03-04 00:00", null)]
    [InlineData("20260304", "2026-03-04 00:00", null)]
    [InlineData("2026/3/4 9:05", "2026-03-04 09:05", null)]
    [InlineData("2026-03-04T09:05:06.1234567Z", "2026-03-04 09:05:06.123456", "+00:00")]
    [InlineData("2026-03-04 09:05:06-05", "2026-03-04 09:05:06", "-05")]
    [InlineData("4th march 2026 at 9pm", "2026-03-04 21:00", null)]
    [InlineData("Mar 4, 2026, 12:30 AM America/New_York", "2026-03-04 00:30", "America/New_York")]
    [InlineData("14.03.2026", "2026-03-14 00:00", null)]
    [InlineData("3/14/2026", "2026-03-14 00:00", null)]
    [InlineData("3/3/2026", "2026-03-03 00:00", null)]
    [InlineData("Sept 11, 2001", "2001-09-11 00:00", null)]
    [InlineData("Tues., SEPT. 11 2001 8:46am", "2001-09-11 08:46", null)]
    [InlineData("the 11th of September 2001", "2001-09-11 00:00", null)]
    [InlineData("11-Sept-2001", "2001-09-11 00:00", null)]
    public void Parse_ReadsWhatHasOneMeaning(string text, string local, string? zone) =>
        Assert.Equal(
            new WrittenTime(DateTime.Parse(local, CultureInfo.InvariantCulture), zone), WrittenTime.Parse(text));

    [Theory]
    [InlineData("03/04/2026", "3 April 2026 if the day comes first, and 4 March 2026")]
    [InlineData("03/04/26", "which number is the year")]
    [InlineData("2026-03-04 09:00 CST", "several time zones")]
    [InlineData("2026-02-30", "not a whole date")]
    [InlineData("March 4", "not a whole date")]
    [InlineData("", "not a whole date")]
    [InlineData("2026-03-04 13pm", "time of day")]
    [InlineData("Monday, 11 Sept 2001", "is a Tuesday")]
    [InlineData("2001-09", "a whole month")]
    [InlineData("Sept 2001", "a whole month")]
    [InlineData("09/2001", "a whole month")]
    [InlineData("Sept 01", "not a whole date")]
    [InlineData("2001-13", "not a whole date")]
    public void Parse_NamesTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ToolException>(() => WrittenTime.Parse(text)).Message);
}
