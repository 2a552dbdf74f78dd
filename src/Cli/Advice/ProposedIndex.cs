using TemporalSql.Cli.Server;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.Cli.Advice;

/// <summary>An index that need not exist, with as much as the provider needs to recognise statements for it.</summary>
internal sealed class ProposedIndex : IndexedTable
{
    public static ProposedIndex On(
        UserTable table, List<UserColumn> columns, PeriodColumns period, IStatementDialect dialect)
    {
        ColumnDefinition Define(string name, string type) =>
            new(name, dialect.Rewriting.GetKind(type), type, ExactEquality: true);
        ColumnDefinition Bound(UserColumn column, ColumnPart part) => period.IsRange
            ? Define($"{part}({column.Name})", period.Type.Name) with { Source = column.Name, Part = part }
            : Define(column.Name, column.Type);

        return new()
        {
            UnsupportedReason = null,
            Sample = new([], [], 0),
            Index = new()
            {
                Schema = table.Schema,
                Name = $"{table.Spelling} ({string.Join(", ", period.Names)})",
                TableSchema = table.Schema,
                Table = table.Name,
                TableId = long.Parse(table.Id),
                IsVisible = table.IsVisible,
                Role = "",
                Columns = columns.ConvertAll(column => Define(column.Name, column.Type)),
                Layout = "tide",
                IncludesEnd = false,
                Start = Bound(period.Start, ColumnPart.Lower),
                End = Bound(period.End, ColumnPart.Upper),
                Range = period.IsRange ? Define(period.Start.Name, period.Start.Type) : null,
                Key = [],
                Partition = period.Day is { } day ? [Define(day.Name, day.Type)] : [],
                CacheObstacle = null,
            },
        };
    }
}
