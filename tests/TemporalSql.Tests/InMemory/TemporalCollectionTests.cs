using System.Numerics;
using CsCheck;

namespace TemporalSql.Tests.InMemory;

public sealed class TemporalCollectionTests
{
    private static readonly DateTime Noon = new(2026, 3, 14, 12, 0, 0, DateTimeKind.Utc);

    [Fact]
    public void Times_MatchTheOracle()
    {
        MatchTheOracle(i => Noon.AddTicks(i), DateTime.MinValue, DateTime.MaxValue, new(Noon.Ticks));
        MatchTheOracle(
            i => new DateTimeOffset(Noon.AddHours(i / 2)).ToOffset(TimeSpan.FromHours(i % 13)),
            DateTimeOffset.MinValue,
            DateTimeOffset.MaxValue);
        MatchTheOracle(DateOnly.FromDateTime(Noon).AddDays, DateOnly.MinValue, DateOnly.MaxValue);
        MatchTheOracle(i => TimeOnly.MinValue.AddMinutes(i), TimeOnly.MaxValue);
        MatchTheOracle(i => TimeSpan.FromTicks(i), TimeSpan.MinValue, TimeSpan.MaxValue);
    }

    [Fact]
    public void Integers_MatchTheOracle()
    {
        static void Check<T>()
            where T : struct, IBinaryInteger<T>, IMinMaxValue<T> =>
            MatchTheOracle(T.CreateTruncating, T.MinValue, T.MinValue + T.One, T.MaxValue - T.One, T.MaxValue);

        Action[] types =
        [
            Check<long>, Check<ulong>, Check<int>, Check<uint>, Check<short>, Check<ushort>, Check<sbyte>, Check<byte>,
        ];
        Assert.All(types, check => check());
    }

    [Fact]
    public void Fractions_MatchTheOracle()
    {
        MatchTheOracle(
            i => i / 3.0, double.NegativeInfinity, double.PositiveInfinity, double.MaxValue, -0.0, double.Epsilon,
            -double.Epsilon);
        MatchTheOracle(i => i / 3f, float.NegativeInfinity, float.PositiveInfinity, -0f, float.Epsilon);
        MatchTheOracle(i => i / 3m, decimal.MinValue, decimal.MaxValue, decimal.MaxValue - 1, 1e-28m, -1e-28m, -0.0m);
        MatchTheOracle(i => (i % 3) + (i * 1e-27m), 1.000m, 0.9999999999999999999999999999m, 10, 9.999999999999999m);
    }

    [Fact]
    public void NaN_FailsEveryComparisonAsInCSharp()
    {
        double?[] bounds = [null, double.NaN, double.NegativeInfinity, 1, double.PositiveInfinity];
        (double? From, double? To)[] pairs = [.. bounds.SelectMany(_ => bounds, (from, to) => (from, to))];
        TemporalCollection<(double? From, double? To), double> items =
            pairs.ToTemporalCollection(pair => pair.From, pair => pair.To);
        static bool Less(double? low, double? high) => low is null || high is null || low < high;

        Assert.All(pairs.Where(window => !(window.From > window.To)), window => Assert.Equal(
            pairs.Where(pair => Less(pair.From, window.To) && Less(window.From, pair.To)).Order(),
            items.Overlapping(window.From, window.To).Order()));
    }

    [Fact]
    public void Collection_HasTheUsualHabits()
    {
        Stay ann = new(Noon, Noon.AddHours(2)), bo = new(Noon.AddHours(1), null);
        TemporalCollection<Stay, DateTime> stays = new(stay => stay.From, stay => stay.To) { ann, bo, ann };
        Assert.Equal([ann, bo, ann], stays);
        Assert.Equal([ann, ann], stays.At(Noon).ToList());
        Assert.True(stays.At(Noon).Contains(ann) && !stays.At(Noon).Contains(bo));

        // Its bounds were read when it was added.
        ann.To = Noon;
        Assert.Equal(2, stays.At(Noon).Count);
        Assert.True(stays.Remove(ann));
        Assert.Equal([bo, ann], stays.ToArray());
        Assert.False(stays.Remove(null!) || stays.Contains(null!) || stays.Contains(new Stay(Noon, null)));

        stays.AddRange(stays);
        Assert.Equal([bo, ann, bo, ann], stays);
        Assert.All(stays.Overlapping(null, null), stay => Assert.True(stays.Remove(stay)));
        Assert.Empty(stays);
        stays.Add(bo);
        stays.Clear();
        Assert.False(stays.Remove(bo) || stays.At(DateTime.MaxValue).Count > 0);
    }

    [Fact]
    public void BadArguments_AreNamed()
    {
        TemporalCollection<string, int> words = new(_ => 0, word => int.Parse(word, provider: null));
        Assert.Contains("from 2 to 1", Assert.Throws<ArgumentException>(() => words.Overlapping(2, 1)).Message);
        Assert.Throws<ArgumentNullException>(() => words.Add(null!));
        Assert.Throws<FormatException>(() => words.Add("x"));
        Assert.Empty(words);
        words.Add("5");
        Assert.Contains("index 1", Assert.Throws<ArgumentException>(() => words.CopyTo(new string[1], 1)).Message);
        static object OfGuids() => new TemporalCollection<int, Guid>(_ => null, _ => null);
        Assert.Contains("Guid", Assert.Throws<NotSupportedException>(OfGuids).Message);
    }

    [Fact]
    public void Enumerators_DoNotShareABuffer()
    {
        TemporalCollection<int, int> items = Enumerable.Range(0, 9).ToTemporalCollection(i => i, i => i + 1);
        TemporalMatches<int, int>.Enumerator first = items.At(1).GetEnumerator(), copy = first;
        first.Dispose();
        using TemporalMatches<int, int>.Enumerator second = items.At(2).GetEnumerator();
        Assert.False(first.MoveNext());
        copy.Dispose();
        Assert.Equal([3], items.At(3));
        Assert.True(second.MoveNext());
        Assert.Equal(2, second.Current);
        Assert.Empty(default(TemporalMatches<int, int>));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Readers_SeeOneMomentWhileAWriterChangesIt(bool inTree)
    {
        const int Held = 700;
        TemporalCollection<int, int> items = new(i => -i, i => i + 1) { PinnedToTree = inTree };
        items.AddRange(Enumerable.Range(0, Held));
        Task writer = Task.Run(() => Assert.All(Enumerable.Range(0, 20_000), i =>
        {
            items.Add(i + Held);
            Assert.True(items.Remove(i));
        }));

        await Task.WhenAll(writer, Task.Run(Read), Task.Run(Read));

        void Read()
        {
            do
            {
                int[] seen = [.. items.At(0).Order()];
                Assert.InRange(seen.Length, Held, Held + 1);
                Assert.True(seen.SequenceEqual(Enumerable.Range(seen[0], seen.Length)));
            }
            while (!writer.IsCompleted);
        }
    }

    /// <summary>
    /// The oracle gets each bound's rank among the type's values. Answers are read only after all the changes.
    /// </summary>
    private static void MatchTheOracle<T>(Func<int, T> usual, params T[] odd)
        where T : struct, IComparable<T>
    {
        T[] values = [.. Enumerable.Range(-20, 41).Select(usual).Concat(odd)], ranked = [.. values.Distinct().Order()];
        long? Rank(T? value) => value is { } known ? Array.BinarySearch(ranked, known) : null;
        Gen<T?> bound = Gen.Int[-3, values.Length - 1].Select(i => i < 0 ? default(T?) : values[i]);
        Seeded random = new();

        // Enough rows for several tiers, and few enough that queries tidy the index.
        (int, bool, bool)[] cases =
        [
            (4000, false, false), (700, true, false), (30, false, false), (30, true, false),
            (900, false, true), (300, true, true),
        ];
        foreach ((int count, bool closed, bool inTree) in cases)
        {
            (T? Start, T? End)[] bounds = [.. random.Many(Gen.Select(bound, bound), count)];
            TemporalCollection<Row, T> items =
                new(row => bounds[row.Id].Start, row => bounds[row.Id].End, closed) { PinnedToTree = inTree };
            List<Row> held = [];
            List<(int[] Expected, TemporalMatches<Row, T> Answer)> answers = [];
            for (int step = 0; step < count || held.Count > 0; step++)
            {
                if (step < count)
                {
                    held.Add(new Row(step, Rank(bounds[step].Start), Rank(bounds[step].End)));
                    items.Add(held[^1]);
                }

                if (step >= count || (step > count * 3 / 4 && step % 3 == 0))
                {
                    int gone = step * 7919 % held.Count;
                    Assert.True(items.Remove(held[gone]) && !items.Contains(held[gone]));
                    held.RemoveAt(gone);
                }

                if (step % (count / 30) == 0)
                {
                    (T? from, T? to) = random.Next(Gen.Select(bound, bound));
                    (from, to) = Rank(from) > Rank(to) ? (to, from) : (from, to);
                    answers.Add((Oracle.Overlapping(held, Rank(from), Rank(to), closed), items.Overlapping(from, to)));
                    T instant = to ?? odd[0];
                    answers.Add((Oracle.At(held, Rank(instant)!.Value, closed), items.At(instant)));
                    Assert.True(held.Count == items.Count && held.SequenceEqual(items));
                }
            }

            Assert.All(answers, each => Assert.True(
                each.Expected.Length == each.Answer.Count
                    && each.Expected.SequenceEqual(each.Answer.Select(row => row.Id).Order()),
                $"{typeof(T).Name}, {count} rows, closed: {closed}, in a tree: {inTree}"));
        }
    }

    private sealed class Stay(DateTime from, DateTime? to)
    {
        public DateTime From => from;

        public DateTime? To { get; set; } = to;
    }
}
