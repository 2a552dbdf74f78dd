using Microsoft.SqlServer.TransactSql.ScriptDom;
using TemporalSql.SqlServer.Catalog;

namespace TemporalSql.SqlServer.Tests.Support;

public enum Shape
{
    /// <summary>A primary key, with partition, value, type and weight columns, and slot tables.</summary>
    Full,

    /// <summary>A primary key, and a float weight that no view can index.</summary>
    Sorted,
    Keyless,
    Versioned,
}

public enum Age
{
    Today,

    /// <summary>As the first release built it.</summary>
    Format1,

    /// <summary>The first release's views under today's functions.</summary>
    Upgraded,
}

/// <summary>A statement of an index's script, and the object that it is for.</summary>
public sealed record Part(string Kind, string Name, string Sql);

/// <summary>An index on a table of bookings. Its DDL comes from evaluating the real temporalsql._script.</summary>
public sealed record Design(string Type, string Layout, bool Closed = false, Shape Shape = Shape.Full)
{
    private static readonly TSqlStatement[] Installed = Routines(SqlServer.Scripts.Batches("install.sql"));
    private static readonly TSqlStatement[] Released = Routines(Formats.Released.Format1);
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<Design, Part[]> Known = [];

    // What the generated functions need of the installation.
    private static readonly string[] Prerequisites = [.. Scripts.BindingTests.Installed.Where(
        sql => sql == "create schema temporalsql"
            || sql.Contains("function temporalsql._require", StringComparison.Ordinal))];

    /// <summary>Every type in each layout, and every other shape in each layout.</summary>
    public static TheoryData<string, string, bool, Shape> Cases
    {
        get
        {
            TheoryData<string, string, bool, Shape> cases = [];
            foreach (string layout in new[] { "tide", "ritree" })
            {
                Array.ForEach(
                    Axis.All,
                    axis => cases.Add(
                        axis.Type, layout, Array.IndexOf(Axis.All, axis) % 2 == 0 == (layout == "ritree"), Shape.Full));
                cases.Add("int", layout, layout == "ritree", Shape.Sorted);
                cases.Add("bigint", layout, layout == "tide", Shape.Keyless);
                cases.Add("datetime2", layout, false, Shape.Versioned);
            }

            return cases;
        }
    }

    public string Table { get; init; } = "bookings";

    public string Start { get; init; } = "s";

    public Age Age { get; init; }

    /// <summary>The columns of the primary key, with spaces between, and so for <see cref="Partition"/>.</summary>
    public string Key { get; init; } = Shape == Shape.Keyless ? "" : "id";

    public string Partition { get; init; } = Shape == Shape.Sorted ? "" : "room";

    public string? Value { get; init; } = "price";

    public string? Kind { get; init; } = Shape == Shape.Keyless ? null : "kind";

    public string? Weight { get; init; } = Shape == Shape.Keyless ? null : "weight";

    public string? History => Shape == Shape.Versioned ? Sql.Qualify("dbo", Table + "_history") : null;

    public Axis Axis => Axis.Of(Type);

    public string Name => Table + "_time";

    public string[] Columns => ["id", Start, "e", "room", "price", "kind", "weight"];

    public Part[] Script => Known.GetOrAdd(this, design => design.Age switch
    {
        Age.Today => design.Generate(Installed),
        Age.Format1 => design.Generate(Released),
        _ =>
        [
            .. (design with { Age = Age.Format1 }).Script.Where(IsStored),
            .. (design with { Age = Age.Today }).Script.Where(part => !IsStored(part)),
        ],
    });

    /// <summary>The table and the index, as definitions that a model takes.</summary>
    public IEnumerable<string> Definitions =>
    [
        .. Prerequisites,
        CreateTable,
        .. Script.Where(part => part.Kind is not ("check" or "data")).Select(part => part.Sql),
    ];

    public string CreateTable
    {
        get
        {
            string weight = Shape == Shape.Sorted ? "float" : "int";
            string key =
                Key == "" ? "" : $", constraint {Sql.Quote(Table + "_key")} primary key ({Key.Replace(' ', ',')})";
            string columns = $"room int not null, price int null, kind int not null, weight {weight} null";
            return Shape == Shape.Versioned
                ? $"""
                create table dbo.{Table}_history (
                    id int not null, s datetime2 not null, e datetime2 not null, {columns})
                go
                create table dbo.{Table} (
                    id int not null primary key,
                    s datetime2 generated always as row start not null,
                    e datetime2 generated always as row end not null,
                    {columns},
                    period for system_time (s, e))
                with (system_versioning = on (history_table = dbo.{Table}_history))
                """
                : $"""
                create table dbo.{Sql.Quote(Table)} (
                    id int not null, {Sql.Quote(Start)} {Type} null, e {Type} null, {columns}{key})
                """;
        }
    }

    /// <summary>The index as the provider would read it from the catalog.</summary>
    internal Relational.Catalog.IndexDefinition Definition
    {
        get
        {
            Relational.Types.ColumnDefinition[] columns =
                [.. Columns.Select((name, i) => IndexDefinitionReader.CreateColumn(name, i is 1 or 2 ? Type : "int"))];
            return new()
            {
                Schema = "dbo",
                Name = Name,
                TableSchema = "dbo",
                Table = Table,
                TableId = 7,
                IsVisible = true,
                Role = "",
                Names = StringComparer.OrdinalIgnoreCase,
                Columns = columns,
                Layout = Layout,
                IncludesEnd = Closed,
                Start = columns[1],
                End = columns[2],
                Key = [.. Words(Key).DefaultIfEmpty("id").Select(name => columns[Array.IndexOf(Columns, name)])],
                Partition = [columns[3]],
                Value = columns[4],
                Type = columns[5],
                Weight = columns[6],
                CacheObstacle = null,
            };
        }
    }

    /// <summary>Rows that the table can hold. A system-time period is never open or reversed.</summary>
    public Row[] Rows(Seeded seeded, int count) =>
        [.. Axis.Rows(seeded, count).Where(row => Shape != Shape.Versioned || row.Start <= row.End)];

    /// <summary>The rows that queries see: FOR SYSTEM_TIME leaves out versions that lasted no time.</summary>
    public Row[] Visible(Row[] rows) => [.. rows.Where(row => Shape != Shape.Versioned || row.Start != row.End)];

    public Evaluator Build(Row[] rows)
    {
        object?[] Cells(Row row) =>
            [row.Id, Axis.Value(row.Start), Axis.Value(row.End), row.Room, (int?)row.Value, row.Kind, (int?)row.Weight];
        Relation Holding(IEnumerable<Row> some) => Of(Columns, some.Select(Cells));

        Evaluator evaluator = new();
        evaluator.Tables[Table] = Holding(rows.Where(row => Shape != Shape.Versioned || row.End == Axis.Most));
        evaluator.Tables[Table + "_history"] = Holding(rows.Where(row => row.End != Axis.Most));
        string[] tables = [Sql.Qualify("dbo", Table), Sql.Qualify("dbo", Table + "_history")];
        evaluator.Tables["columns"] =
            Of("object_id name", tables.SelectMany(table => Columns.Select(column => new object[] { table, column })));
        IEnumerable<string> built = Script.Where(part => part.Kind is not ("check" or "deny")).Select(part => part.Sql);
        evaluator.Run(Installed.Concat(built.SelectMany(TSql.Statements)), new Scope([]));
        return evaluator;
    }

    /// <summary>What the check that verify runs comes to.</summary>
    public long WrongEntries(Evaluator evaluator)
    {
        Scope scope = new([]);
        evaluator.Run(TSql.Statements(Script.Single(part => part.Kind == "check").Sql), scope);
        return (long)((Number)scope.Variables["@wrong"]!).Value;
    }

    private static bool IsStored(Part part) => part.Kind is "view" or "index" or "table" or "data";

    private static string[] Words(string list) => list.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static TSqlStatement[] Routines(IEnumerable<string> batches) =>
        [.. batches.SelectMany(TSql.Statements).Where(one => one is ViewStatementBody or FunctionStatementBody)];

    private static Relation Of(string[] columns, IEnumerable<object?[]> rows) =>
        new(columns, [.. rows.Select(row => Array.ConvertAll(row, Values.From))]);

    private static Relation Of(string columns, IEnumerable<object?[]> rows) => Of(columns.Split(' '), rows);

    private Part[] Generate(TSqlStatement[] routines)
    {
        Evaluator evaluator = new();
        evaluator.Run(routines, new Scope([]));
        bool versioned = Shape == Shape.Versioned;
        Dictionary<string, object?> index = new()
        {
            ["id"] = 1,
            ["schema_name"] = "dbo",
            ["name"] = Name,
            ["table_name"] = Table,
            ["start_column"] = Start,
            ["end_column"] = "e",
            ["bound_type"] = Type,
            ["bounds"] = Closed ? "[]" : "[)",
            ["layout"] = Layout,
            ["value_column"] = Value,
            ["type_column"] = Kind,
            ["weight_column"] = Weight,
            ["history_schema"] = versioned ? "dbo" : null,
            ["history_table"] = versioned ? Table + "_history" : null,
            ["keyed"] = Shape <= Shape.Sorted,
            ["slotted"] = Shape == Shape.Full && Weight is not null,
        };
        evaluator.Tables["indexes"] = Of([.. index.Keys], [[.. index.Values]]);
        evaluator.Tables["partition_columns"] =
            Of("index_id position name", Words(Partition).Select((name, i) => new object[] { 1, i, name }));
        evaluator.Tables["_columns"] = Of(
            "table_id schema_name table_name name position type scale bytes argument key_ordinal is_protected",
            Columns.Select((name, i) => new object?[]
            {
                Sql.Qualify("dbo", Table),
                "dbo",
                Table,
                name,
                i,
                "int",
                0,
                4,
                "bigint",
                Array.IndexOf(Words(Key), name) is >= 0 and int place ? place + 1 : null,
                false,
            }));
        return [.. evaluator.Select("select s.kind, s.name, s.sql from temporalsql._script(1) s order by s.step").Rows
            .Select(row => new Part((string)row[0]!, (string)row[1]!, Assert.IsType<string>(row[2])))];
    }
}
