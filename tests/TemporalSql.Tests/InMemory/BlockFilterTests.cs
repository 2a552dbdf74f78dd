using System.Numerics;
using CsCheck;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.Tests.InMemory;

public sealed class BlockFilterTests
{
    public static TheoryData<int> Widths => [0, 128, 512];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Below_IsUnsigned(int bits)
    {
        Check(Gen.Byte, 64);
        Check(Gen.UShort, 32);

        void Check<T>(Gen<T> code, int lanes)
            where T : unmanaged, IComparable<T> =>
            new Seeded().Check(Gen.Select(code.Array[lanes], Gen.Int[0, lanes - 1]), 100, test =>
            {
                (T[] codes, T limit) = (test.Item1, test.Item1[test.Item2]);
                Assert.Equal(
                    Mask(codes, one => one.CompareTo(limit) < 0), BlockFilter.Below(bits, ref codes[0], limit));
            });
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Between_AgreesWithCompareTo(int bits)
    {
        Check(Gen.SByte);
        Check(Gen.UShort);
        Check(Gen.Int);
        Check(Generators.Point);
        Check(Generators.Number);
        Check(Generators.Number.Select(number => (float)number));
        Check(Gen.Int[-9, 9].Select(whole => whole / 3m));

        void Check<T>(Gen<T> value)
            where T : struct, IComparable<T> =>
            new Seeded().Check(Gen.Select(value.Array[BlockFilter.Rows], Gen.UInt, Gen.Int[0, 3]), 100, test =>
            {
                (T[] values, uint rows, int least) = test;
                (T min, T max) = (values.Order().ElementAt(least), values[0]);
                Assert.Equal(
                    rows & Mask(values, one => one.CompareTo(min) >= 0 && one.CompareTo(max) <= 0),
                    BlockFilter.Between(bits, ref values[0], rows, min, max));
            });
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Select_PacksTheIdsInOrder(int bits) =>
        new Seeded().Check(Gen.Select(Gen.Int.Array[BlockFilter.Rows], Gen.UInt.Uniform), 200, test =>
        {
            (int[] ids, uint rows, int[] found) = (test.Item1, test.Item2, new int[BlockFilter.Rows]);
            BlockFilter.Select(bits, ref ids[0], rows, ref found[0]);
            Assert.Equal(ids.Where((_, row) => (rows >> row & 1) != 0), found[..BitOperations.PopCount(rows)]);

            int[] few = new int[8];
            BlockFilter.SelectEight(bits, ref ids[0], rows & 0xFF, ref few[0]);
            Assert.Equal(found[..BitOperations.PopCount(rows & 0xFF)], few[..BitOperations.PopCount(rows & 0xFF)]);
        });

    private static ulong Mask<T>(T[] values, Func<T, bool> test) =>
        values.Select((value, row) => test(value) ? 1UL << row : 0).Aggregate((mask, bit) => mask | bit);
}
