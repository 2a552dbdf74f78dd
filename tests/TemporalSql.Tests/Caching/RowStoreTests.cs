using CsCheck;
using TemporalSql.Core;
using TemporalSql.Provider.Caching;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;
using TemporalSql.Tests.InMemory;

namespace TemporalSql.Tests.Caching;

/// <summary>Interleavings of changes and merges that a live server would produce only by luck.</summary>
public sealed class RowStoreTests
{
    [Fact]
    public void Views_KeepTheirStateThroughChangesAndMerges()
    {
        Gen<(int Id, (long From, long To)? Bounds)> change =
            Gen.Select(Gen.Int[0, 60], Generators.Interval.Nullable(0.3));
        new Seeded().Check(Gen.Select(change.Array[0, 30], Gen.Int[0, 4], Generators.Window).Array[1, 25], 150, steps =>
        {
            Dictionary<int, Row> model = [];
            TableView view = TableView.Of(
                new RowStore(NumberTable.Index, RowBlock.CreateWithBounds(NumberTable.Index.CachedColumns)));
            List<(TableView View, Row[] Rows)> history = [];
            foreach (((int Id, (long From, long To)? Bounds)[] changes, int merge, (long from, long to)) in steps)
            {
                TableView before = view;
                view.Store.Apply(Batch(model, changes));
                if (merge == 0)
                {
                    view = TableView.Of(before.Store.Compact(before.Rows, before.Tombstones, long.MinValue));
                    view.Store.CatchUp(before.Store, before.Rows, before.Tombstones);
                }

                view = (merge == 1 ? before.Indexed() : view).Latest();
                history.Add((view, [.. model.Values]));
                foreach ((TableView past, Row[] rows) in history)
                {
                    int[] expected = Oracle.Overlapping(rows, from, to, closed: true);
                    using RowList found = new();
                    past.Search(EndpointBox.Touching(from, to), found);
                    Assert.Equal(
                        expected,
                        found.Span.ToArray().Select(row => (int)((Column<long>)past.Store.Key[0]).Values[row]).Order());
                    Assert.Equal(expected.Length, past.Count(EndpointBox.Touching(from, to)));
                }
            }
        });
    }

    private static ChangeBatch Batch(Dictionary<int, Row> model, (int Id, (long From, long To)? Bounds)[] changes)
    {
        ChangeBatch batch = NumberTable.EmptyBatch();
        foreach ((int id, (long From, long To)? bounds) in changes.DistinctBy(change => change.Id))
        {
            batch.With(id, bounds);
            model.Remove(id);
            if (bounds is (long from, long to))
            {
                model[id] = new Row(id, from, to);
            }
        }

        return batch;
    }
}
