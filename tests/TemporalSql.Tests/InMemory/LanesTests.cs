using CsCheck;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.Tests.InMemory;

public sealed class LanesTests
{
    [Fact]
    public void Steps_Scalar() => Check<Lanes.Scalar>();

    [Fact]
    public void Steps_Vector256() => Check<Lanes.Of256>();

    [Fact]
    public void Steps_Vector512() => Check<Lanes.Of512>();

    // Stretches of steps that each kind of tile just holds, or just fails to.
    [Fact]
    public void PackedRuns_GiveBackTheirIds()
    {
        Gen<int[]> stretch = Gen.OneOf(1, 2, 255, 256, 65_535, 65_536)
            .SelectMany(most => Gen.Int[Math.Max(1, most - 1), most].Array[0, 900]);
        new Seeded().Check(stretch.Array[0, 6].Array[3], 30, test =>
        {
            int last = 0;
            int[][] runs =
                [.. test.Select(run => run.SelectMany(steps => steps).Select(step => last += step).ToArray())];
            PackedRuns packed = new(
                [.. runs.SelectMany(run => run.Reverse())],
                [.. Enumerable.Range(0, runs.Length + 1).Select(run => runs[..run].Sum(ids => ids.Length))]);
            foreach (int run in Enumerable.Range(0, runs.Length).Where(run => !packed[run].IsEmpty))
            {
                Assert.Equal(runs[run], Answers.Of((ref sink) =>
                {
                    RunReporter<RowListSink> reporter = new(sink);
                    reporter.All(packed, packed[run]);
                    reporter.Close();
                }));
            }
        });
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(255, 5)]
    [InlineData(65_535, 9)]
    public void PackedRuns_TakeTheNarrowestSteps(int step, int sixteenths)
    {
        int[] ids = [.. Enumerable.Range(0, 2048).Select(i => i * step)];
        Assert.InRange(new PackedRuns(ids, [0, ids.Length])[0].Past, 1, ids.Length * sixteenths / 16);
    }

    private static void Check<TLanes>()
        where TLanes : struct, ILanes =>
        new Seeded().Check(
            Gen.Select(
                Gen.OneOf(Gen.Int, Gen.Int[-9, 9]).Array[140], Gen.Int[-9, 9], Gen.OneOf(Gen.UInt, Gen.UInt[0, 9])),
            100,
            test =>
            {
                (int[] values, int low, uint width) = test;
                int[] lanes = [.. Enumerable.Range(0, Lanes.Count).Where(lane => (uint)(values[lane] - low) < width)];
                uint mask = TLanes.Within(ref values[0], low, width);
                Assert.Equal((uint)lanes.Sum(lane => 1 << lane), mask);

                int[] written = new int[PackedRuns.TileIds], expected = new int[PackedRuns.TileIds];
                TLanes.Keep(ref values[0], mask, ref written[0]);
                Assert.Equal(lanes.Select(lane => values[lane]), written[..lanes.Length]);

                for (int stepBytes = 0; stepBytes <= 2; stepBytes++)
                {
                    TLanes.Follow(ref values[0], stepBytes, ref written[0]);
                    Lanes.Scalar.Follow(ref values[0], stepBytes, ref expected[0]);
                    Assert.Equal(expected, written);
                }
            });
}
