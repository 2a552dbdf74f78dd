using System.Collections.ObjectModel;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Provider.Operators;

/// <summary>A statement's result columns as the driver reports them. A cached reader returns these.</summary>
internal sealed class ResultShape
{
    /// <summary>What DbDataReader promises a trimmer about the type of a field.</summary>
    public const DynamicallyAccessedMemberTypes MembersOfAField =
        DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.PublicProperties;

    private readonly DataTable? _schemaTable;

    private ResultShape(DbDataReader described, IndexDefinition index)
    {
        Index = index;
        Fields = [.. Enumerable.Range(0, described.FieldCount).Select(i => new Field(described, i))];
        Columns = described.GetColumnSchema();
        _schemaTable = described.GetSchemaTable();
    }

    /// <summary>The load of the table that this was described against.</summary>
    public IndexDefinition Index { get; }

    public Field[] Fields { get; }

    public ReadOnlyCollection<DbColumn> Columns { get; }

    public static async ValueTask<ResultShape> DescribeAsync(
        DbCommand command, IndexDefinition index, bool async, CancellationToken cancellation)
    {
        DbDataReader reader = await new DriverCall(command)
            .ExecuteAsync(CommandBehavior.SchemaOnly, async, cancellation).ConfigureAwait(false);
        await using (reader.Disposing(async))
        {
            return new ResultShape(reader, index);
        }
    }

    public DataTable? SchemaTable()
    {
        lock (Fields)
        {
            return _schemaTable?.Copy();
        }
    }

    public sealed class Field(DbDataReader described, int ordinal)
    {
        public string Name { get; } = described.GetName(ordinal);

        [DynamicallyAccessedMembers(MembersOfAField)]
        public Type Type { get; } = described.GetFieldType(ordinal);

        public string TypeName { get; } = described.GetDataTypeName(ordinal);
    }
}
