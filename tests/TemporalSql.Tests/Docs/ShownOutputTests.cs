namespace TemporalSql.Tests.Docs;

public sealed class ShownOutputTests
{
    [Theory]
    [InlineData("a |  1\n--+---", " a | 1 \r\n\n----+-----\n", true)]
    [InlineData("a 1", "a 12", false)]
    [InlineData("a 1", "a 1\nb", false)]
    [InlineData("a 1", "", false)]
    [InlineData("a.c", "abc", false)]
    [InlineData("took ~0.4 ms.", "took 1,012.75 ms.", true)]
    [InlineData("took ~0.4 ms", "took no ms", false)]
    [InlineData("a ... d", "a b c d", true)]
    [InlineData("a ... d", "a b\nc d", false)]
    [InlineData("a\n...\nd", "a\nb\nc\nd", true)]
    [InlineData("a\n...\nd", "a\nd", true)]
    [InlineData("a\n...\nd", "a\nb\nc", false)]
    public void Matches_LeavesOutOnlyWhatIsMarked(string shown, string printed, bool matches) =>
        Assert.Equal(matches, ShownOutput.Matches(shown, printed));
}
