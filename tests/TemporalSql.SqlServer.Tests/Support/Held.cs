using System.Data;
using TemporalSql.Provider.Caching;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.Tests.Support;

/// <summary>Rows as a cache holds them.</summary>
internal static class Held
{
    /// <summary>The rows go through the dialect's reader, in the types that SqlClient hands out.</summary>
    public static TableView View(Design design, Row[] rows)
    {
        object? Bound(long? ordinal) => design.Axis.Clr(ordinal) switch
        {
            DateOnly day => day.ToDateTime(default),
            int number => (long)number,
            var other => other,
        };
        using DataTable table = new();
        IndexDefinition index = design.Definition;
        table.Columns.AddRange([.. index.CachedColumns.Select(column => new DataColumn(column.Name, typeof(object)))]);
        Array.ForEach(
            rows,
            row => table.Rows.Add(
                Bound(row.Start), Bound(row.End), (long)row.Id, (long)row.Room, (long?)row.Value, (long)row.Kind,
                (long?)row.Weight));

        RowBlock block = RowBlock.CreateWithBounds(index.CachedColumns);
        using DataTableReader reader = table.CreateDataReader();
        while (reader.Read())
        {
            WireFormat.ReadRow(reader, 0, block.Columns);
        }

        return TableView.Of(new RowStore(index, block));
    }
}
