using CsCheck;
using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.Tests.InMemory;

public sealed class BoxFilterTests
{
    [Fact]
    public void Select_Scalar() => Check<BoxFilter.Scalar>();

    [Fact]
    public void Select_Vector128() => Check<BoxFilter.Lanes128>();

    [Fact]
    public void Select_Vector256() => Check<BoxFilter.Lanes256>();

    [Fact]
    public void Select_Vector512() => Check<BoxFilter.Lanes512>();

    // The rows past the length are real ones, so a kernel that fails to mask its last step reports them.
    private static void Check<TTest>()
        where TTest : struct, IBoxTest =>
        new Seeded().Check(
            Gen.Select(Generators.Interval.Array[BoxFilter.Padding, 90], Generators.Window, Generators.Window),
            1000,
            test =>
            {
                Row[] rows = [.. test.Item1.Select((interval, id) => new Row(id, interval.From, interval.To))];
                EndpointBox box = new(test.Item2.From, test.Item2.To, test.Item3.From, test.Item3.To);
                int length = rows.Length - BoxFilter.Padding;
                int[] ids = [.. rows.Select(row => row.Id)], found = new int[rows.Length];
                long[] starts = rows.Starts(), ends = rows.Ends();

                int[] expected = Oracle.Ids(
                    rows[..length],
                    row =>
                        row.S >= box.StartMin && row.S <= box.StartMax && row.E >= box.EndMin && row.E <= box.EndMax);
                int count = BoxFilter.Select<TTest>(ref starts[0], ref ends[0], ref ids[0], length, box, ref found[0]);
                Assert.Equal(expected, found[..count]);
                Assert.Equal(expected.Length, BoxFilter.Count<TTest>(ref starts[0], ref ends[0], length, box));
            });
}
