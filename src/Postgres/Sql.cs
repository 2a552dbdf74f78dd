using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres;

/// <summary>Spells names in SQL text.</summary>
internal static class Sql
{
    public static string Table(IndexDefinition index) => Identifier.Qualify(index.TableSchema, index.Table);

    /// <summary>A string in the form that no setting changes, for a text that can take no parameters.</summary>
    public static string Literal(string? value) => value is null
        ? "null"
        : $"E'{value.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>A condition that is true, or else fails the statement before it reads a row.</summary>
    public static string Require(string condition) => $"1 / (({condition}) is true)::pg_catalog.int4 = 1";

    /// <summary>The condition that a name in a statement means the index's table.</summary>
    public static string Is(TableReference table, IndexDefinition index) =>
        Means(Identifier.Qualify(table.Relation!.Value.Schema, table.Relation.Value.Name), index.TableId);

    /// <summary>The condition that a name means a relation. The server finds a function sooner than an "=".</summary>
    public static string Means(string name, long id) =>
        FormattableString.Invariant($"pg_catalog.oideq({Literal(name)}::pg_catalog.regclass, '{id}')");

    /// <summary>An object generated beside the table, such as <c>_overlapping</c>.</summary>
    public static string Generated(IndexDefinition index, string suffix) =>
        Identifier.Qualify(index.Schema, index.Name + suffix);

    /// <summary>The type in which a window's bounds are given, which holds all that a bound is compared with.</summary>
    public static string ArgumentType(ColumnDefinition bound) =>
        Ordinals.IsInteger(bound.Kind) ? "bigint" : bound.Kind == ValueKind.Address ? "inet" : bound.TypeName;

    /// <summary>A column of the alias <c>t</c>, or a bound of its range.</summary>
    public static string Column(ColumnDefinition column)
    {
        if (column.Part is not (ColumnPart.Lower or ColumnPart.Upper))
        {
            return $"t.{Identifier.Quote(column.Name)}";
        }

        string prefix = column.Kind is ValueKind.Int32 or ValueKind.Int64 ? "pg_catalog." : "temporalsql._";
        string function = column.Part == ColumnPart.Lower ? "lower" : "upper";
        return $"{prefix}{function}(t.{Identifier.Quote(column.Source)})";
    }

    /// <summary>Columns of the alias <c>t</c>, in the form that <c>WireFormat</c> reads.</summary>
    public static string Columns(IEnumerable<ColumnDefinition> columns) =>
        string.Join(", ", columns.Select(column => CastToWireType(Column(column), column)));

    /// <summary>The cast strips domains, and pins the type should the column be altered.</summary>
    public static string CastToWireType(string expression, ColumnDefinition column) => column.Kind switch
    {
        ValueKind.Int16 or ValueKind.Int32 or ValueKind.Int64 => $"{expression}::pg_catalog.int8",
        ValueKind.Boolean => $"{expression}::pg_catalog.bool::pg_catalog.int4::pg_catalog.int8",
        ValueKind.Double when column.Part == ColumnPart.UnsignedZero => $"({expression}::pg_catalog.float8 + 0)",
        ValueKind.Single or ValueKind.Double => $"{expression}::pg_catalog.float8",
        ValueKind.Date => $"{expression}::pg_catalog.date",
        ValueKind.Timestamp => $"{expression}::pg_catalog.timestamp",
        ValueKind.TimestampTz => $"{expression}::pg_catalog.timestamptz",
        ValueKind.Time => $"{expression}::pg_catalog.time",
        ValueKind.Uuid => $"{expression}::pg_catalog.uuid",

        // A cast to text would drop the padding that the driver returns.
        _ when column.TypeName == "character" => $"{expression}::pg_catalog.bpchar",
        _ => $"{expression}::pg_catalog.text",
    };

    /// <summary>The condition that the row <c>t</c> has a period at all.</summary>
    public static string HasPeriod(IndexDefinition index) =>
        index.Range is null ? "true" : $"not pg_catalog.isempty({Column(index.Range)})";
}
