using CsCheck;
using TemporalSql.InMemory.Kernels;
using TemporalSql.InMemory.TypedTree;

namespace TemporalSql.Tests.InMemory;

public sealed class SortedTests
{
    [Fact]
    public void FirstAboveNear_IsRightHoweverBadTheGuess() =>
        new Seeded().Check(
            Gen.Select(
                Gen.Long[0, 200].Array[0, 400], Gen.Int[0, 400], Gen.Int[0, 400], Gen.Int[-50, 450], Gen.Long[-1, 201]),
            5000,
            test =>
            {
                (long[] column, int a, int b, int guess, long limit) = test;
                Array.Sort(column);
                int to = Math.Min(Math.Max(a, b), column.Length), from = Math.Min(Math.Min(a, b), to);
                int expected = from + column[from..to].Count(value => value <= limit);
                Assert.Equal(expected, Sorted.FirstAboveNear(column, from, to, guess, limit));
                Assert.Equal(expected, Sorted.FirstAboveSoon(column, from, to, limit));
            });

    [Fact]
    public void RadixSort_OrdersKeysOfAnyRangeStably() =>
        new Seeded().Check(Gen.Select(Gen.Long.Array[0, 700], Gen.Int[0, 63]), 100, test =>
        {
            long[] keys = Array.ConvertAll(test.Item1, key => key >> test.Item2), sorted = [.. keys];
            int[] items = [.. Enumerable.Range(0, keys.Length)];
            new RadixSort<long>().Sort(sorted, items);
            Assert.Equal(keys.Order(), sorted);
            Assert.Equal(Enumerable.Range(0, keys.Length).OrderBy(item => keys[item]), items);
        });

    [Fact]
    public void NumberSet_FindsTheNextMemberAcrossAnyGap() =>
        new Seeded().Check(Gen.Select(Gen.OneOf(1, 63, 64, 4095, 4096, 20_000), Gen.UInt.Array[0, 30]), 60, test =>
        {
            (int limit, uint[] drawn) = test;
            (NumberSet set, SortedSet<int> expected) = (new(limit), [limit]);
            foreach (int number in drawn.Concat(drawn.Take(drawn.Length / 2)).Select(one => (int)(one % limit)))
            {
                set.Toggle(number);
                expected.SymmetricExceptWith([number]);
                int[] probes = [0, limit, number, .. expected.Select(member => Math.Min(limit, member + 1))];
                Assert.Equal(probes.Select(from => expected.First(member => member >= from)), probes.Select(set.From));
            }
        });

    // The steps are ties, small ones, and those on either side of what an offset can hold.
    [Fact]
    public void SortedColumn_RanksLimitsAmongNearAndFarValues() =>
        new Seeded().Check(
            Gen.Select(
                Gen.OneOf(long.MinValue, -5, long.MaxValue - (1L << 34)),
                Gen.Frequency((30, Gen.Long[0, 1]), (1, Gen.Long[(1L << 32) - 30, 1L << 32])).Array[0, 200]),
            50,
            test =>
            {
                Int128 last = test.Item1;
                long[] values = Array.ConvertAll(test.Item2, step => long.CreateSaturating(last += step));
                SortedColumn column = new(values);
                Assert.Equal(values, column.ToArray());
                foreach (long limit in values.Distinct().SelectMany(value => new[] { value - 1, value, value + 1 }))
                {
                    Stretch equal = column.Between(limit, limit);
                    Assert.Equal(values.Count(value => value < limit), equal.From);
                    Assert.Equal(values.Count(value => value <= limit), equal.To);
                    Assert.Equal((equal.From, equal.To), (column.Below(limit), column.AtMost(limit)));
                }
            });
}
