using TemporalSql.Postgres.Parsing;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// A range among the keys of a table's own GiST or SP-GiST index: a range column, or one made of two columns.
/// </summary>
/// <param name="Index">The index.</param>
/// <param name="RangeType">The built-in range type.</param>
/// <param name="Period">The columns.</param>
/// <param name="Bounds">The constructor's third argument; null for a range column.</param>
/// <param name="EndDefault">The SQL that the key puts in place of a NULL end, if any.</param>
internal sealed record RangeKey(
    RangeIndex Index, string RangeType, PeriodColumns Period, string? Bounds, string? EndDefault)
    : IPeriodIndex
{
    private static readonly Dictionary<string, string> ElementTypes = new()
    {
        ["tstzrange"] = "timestamp with time zone",
        ["tsrange"] = "timestamp without time zone",
        ["daterange"] = "date",
        ["int4range"] = "integer",
        ["int8range"] = "bigint",
        ["numrange"] = "numeric",
    };

    public bool InvertsFunctions => false;

    public string ElementType => ElementTypes[RangeType];

    public static IEnumerable<RangeKey> FindAll(ScanNode scan, Func<string, ValueKind> getKind) =>
        from index in scan.Table.RangeIndexes
        from text in index.Keys
        let key = ParseExpression(text)
        let rangeKey = key is null ? null : TryCreate(scan.Table, index, key, getKind)
        where rangeKey is not null
        select rangeKey;

    /// <summary>Parses an expression as the catalog prints it; null if its syntax is not understood.</summary>
    public static Node? ParseExpression(string text) =>
        StatementParser.Parse($"select {text}").Roots is [{ Outputs: [var output] }] ? output.Value : null;

    /// <summary>The key's expression on an item of FROM.</summary>
    public string Write(PeriodSource source)
    {
        string WriteColumn(ColumnDefinition column) => source.Relation.Qualify(source.GetName(column)!);
        string end =
            EndDefault is null ? WriteColumn(Period.End) : $"coalesce({WriteColumn(Period.End)}, {EndDefault})";
        string bounds = Bounds is null or "" ? "" : $", '{Bounds}'";
        return Bounds is null ? end : $"pg_catalog.{RangeType}({WriteColumn(Period.Start)}, {end}{bounds})";
    }

    private static RangeKey? TryCreate(
        RelationDefinition table, RangeIndex index, Node key, Func<string, ValueKind> getKind)
    {
        // The catalog prints the implicit cast that widens an integer.
        ColumnDefinition? FindColumn(Node node) => node is { Kind: NodeKind.Cast, Text: "bigint" or "integer" }
            ? FindColumn(node[0]) is { Kind: ValueKind.Int16 or ValueKind.Int32 } narrow ? narrow : null
            : table.Columns.FirstOrDefault(each => node.Is(NodeKind.Column, each.Definition.Name))?.Definition;

        if (FindColumn(key) is { } range && ElementTypes.TryGetValue(range.TypeName, out string? elementType))
        {
            ColumnDefinition CreateBound(string name, ColumnPart part) =>
                new($"{name}({range.Name})", getKind(elementType), elementType, ExactEquality: false)
                {
                    Source = range.Name,
                    Part = part,
                };
            PeriodColumns period =
                new(CreateBound("lower", ColumnPart.Lower), CreateBound("upper", ColumnPart.Upper), range, []);
            return new(index, range.TypeName, period, Bounds: null, EndDefault: null);
        }

        if (key is not { Kind: NodeKind.Call, Children: [Node lower, Node upper, .. Node[] rest] }
            || !ElementTypes.ContainsKey(key.Text))
        {
            return null;
        }

        bool hasDefault =
            upper is { Text: "coalesce", Children: [_, { Kind: NodeKind.Cast, Children: [{ Text: "infinity" }] }] };
        string? bounds = rest switch
        {
            [] => "",
            [{ Kind: NodeKind.Cast, Children: [{ Text: "[)" or "[]" or "(]" or "()" } literal] }] => literal.Text,
            _ => null,
        };
        return bounds is not null && FindColumn(lower) is { } start
            && FindColumn(hasDefault ? upper[0] : upper) is { } end
            && start.Kind == end.Kind && start != end
                ? new(index, key.Text, new(start, end, null, []), bounds, hasDefault ? "'infinity'" : null)
                : null;
    }
}
