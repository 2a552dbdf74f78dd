using CsCheck;

namespace TemporalSql.Tests.InMemory;

/// <summary>A TemporalCollection's choice between tiers of HINT and an I2B+ tree.</summary>
public sealed class CollectionIndexTests
{
    private const int Rows = 2000;

    [Theory]
    [InlineData(1, 1, 1, true)]
    [InlineData(1, 10, 1, true)]
    [InlineData(0, 1, 1, false)]
    [InlineData(20, 1, 1, false)]
    [InlineData(1, 1, 100, false)]
    public void Tree_IsTakenForShortAnswersBetweenFewChanges(int adds, int queries, int width, bool inTree)
    {
        TemporalCollection<int, int> fresh = Points(), used = InTree();
        Work(fresh, adds, queries, width, steps: Rows / queries);
        Work(used, adds, queries, width, steps: adds == 0 ? 10 * Rows : Rows / queries);
        Assert.Equal((inTree, inTree), (fresh.IsInTree, used.IsInTree));
    }

    [Fact]
    public void Tree_IsLeftWhenEveryQueryFollowsARebuild()
    {
        TemporalCollection<int, int> items = InTree();
        for (int step = 0; step < 70; step++)
        {
            items.Clear();
            Work(items, adds: Rows, queries: 1, width: 1, steps: 1);
        }

        Assert.False(items.IsInTree);
    }

    [Fact]
    public void Tree_IsLeftWhenThreadsTakeTurnsToAsk()
    {
        TemporalCollection<int, int> items = InTree();
        Thread[] threads = [.. Enumerable.Range(0, 40).Select(_ => new Thread(() => Work(items, 1, 1, 1, steps: 61)))];
        foreach (Thread thread in threads)
        {
            thread.Start();
            thread.Join();
        }

        Assert.False(items.IsInTree);
    }

    [Fact]
    public void Tree_IsNotTakenWhereManyRemovedItemsLie()
    {
        TemporalCollection<int, int> items = Points();
        for (int step = 0; step < Rows; step++)
        {
            items.Remove(7);
            items.Add(7);
            Assert.All(Enumerable.Range(0, 10), _ => Assert.Equal([7], items.At(7)));
        }

        Assert.False(items.IsInTree);
    }

    /// <summary>Long rows are cut by time splits, and the answers are read only after every change of index.</summary>
    [Fact]
    public void Answers_MatchTheOracleThroughChangesOfIndex() =>
        new Seeded().Check(Gen.Select(Crowds.Of(3000, span: 20_000), Gen.Long[0, 20_000].Array[20]), 8, test =>
        {
            (Row[] rows, long[] points) = test;
            TemporalCollection<Row, long> items = new(row => row.Start, row => row.End) { PinnedToTree = true };
            List<(int[] Expected, TemporalMatches<Row, long> Answer)> answers = [];
            items.AddRange(rows[..(rows.Length / 2)]);
            Crowds.Churn(rows, Add, items.Remove, held =>
            {
                foreach (long point in points.Select(point => point & -64))
                {
                    answers.Add((Oracle.At(held, point - 1, closed: false), items.At(point - 1)));
                    answers.Add((Oracle.Overlapping(held, point, point, false), items.Overlapping(point, point)));
                    answers.Add((Oracle.Overlapping(held, point, null, false), items.Overlapping(point, null)));
                }

                items.PinnedToTree = answers.Count % (9 * points.Length) != 0;
            });

            Assert.All(answers, each => Assert.Equal(each.Expected, each.Answer.Select(row => row.Id).Order()));

            void Add(Row row)
            {
                items.Add(row);
                _ = items.At(0);
            }
        });

    private static TemporalCollection<int, int> Points() =>
        Enumerable.Range(0, Rows).ToTemporalCollection(i => i, i => i + 1);

    private static TemporalCollection<int, int> InTree()
    {
        TemporalCollection<int, int> items = Points();
        Work(items, adds: 1, queries: 1, width: 1, steps: Rows);
        Assert.True(items.IsInTree);
        return items;
    }

    private static void Work(TemporalCollection<int, int> items, int adds, int queries, int width, int steps)
    {
        for (int step = 0; step < steps; step++)
        {
            items.AddRange(Enumerable.Range(items.Count, adds));
            for (int query = 0; query < queries; query++)
            {
                _ = items.Overlapping(step % Rows, step % Rows + width);
            }
        }
    }
}
