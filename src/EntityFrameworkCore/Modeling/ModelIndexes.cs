using System.Security.Cryptography;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.EntityFrameworkCore.Modeling;

/// <summary>
/// A model's temporal indexes. Each is an annotation of its entity type that names properties, which become tables and
/// columns only here, when every convention has had its say.
/// </summary>
internal static class ModelIndexes
{
    public const string AnnotationPrefix = "TemporalSql:Index:";

    // As in sql/postgres/internal/default_name.sql.
    private const int LongestWholeName = 46, LongestCutName = 39, HashBytes = 3;

    public static IEnumerable<IAnnotation> Of(IReadOnlyEntityType entity) => entity.GetAnnotations()
        .Where(annotation => annotation.Name.StartsWith(AnnotationPrefix, StringComparison.Ordinal));

    /// <exception cref="InvalidOperationException">An index does not fit the model.</exception>
    public static List<IndexArguments> In(IRelationalModel? model)
    {
        List<IndexArguments> indexes =
        [
            .. from entity in model?.Model.GetEntityTypes() ?? []
               from annotation in Of(entity)
               from index in OnTables(entity, IndexText.Read(annotation.Value))
               select index,
        ];
        if (indexes.GroupBy(index => (index.Schema, index.Name)).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new InvalidOperationException(
                $"Several temporal indexes would be named \"{twins.Key.Name}\". Give each its own with HasName.");
        }

        return indexes;
    }

    /// <summary>With a table for each concrete type, there is an index on each.</summary>
    private static IEnumerable<IndexArguments> OnTables(IEntityType entity, IndexArguments index)
    {
        IProperty Property(string path) => PropertyPath.Find(entity, path) ?? throw new InvalidOperationException(
            $"The temporal index of {entity.DisplayName()} names \"{path}\", which is not a mapped property of it. "
            + "Correct the name, or map the property.");

        IProperty start = Property(index.Start);
        ITable[] tables =
        [
            .. entity.GetDerivedTypesInclusive()
                .SelectMany(type => type.GetTableMappings(), (_, mapping) => mapping.Table)
                .Where(table => FindOwnColumn(table, start) is not null)
                .Distinct(),
        ];
        if (tables.Length == 0)
        {
            throw new InvalidOperationException(
                $"The temporal index of {entity.DisplayName()} names \"{index.Start}\", which is not a column of its "
                + "table. Map it to a column of its own, not to JSON, or index the table behind the type's view.");
        }

        return tables.Select(table => index.WithColumns(path => Column(table, path)) with
        {
            Schema = table.Schema,
            Table = table.Name,
            Name = index.Name.Length > 0 ? index.Name : DefaultName(table.Name),
        });

        string Column(ITable table, string path) => FindOwnColumn(table, Property(path))?.Name
            ?? throw new InvalidOperationException(
                $"The temporal index of {entity.DisplayName()} names \"{path}\", which is not a column of table "
                + $"\"{table.Name}\". Use only properties of the table that holds \"{index.Start}\".");
    }

    /// <summary>Null for a property inside a JSON document, where EF Core returns the document's column.</summary>
    private static IColumn? FindOwnColumn(ITable table, IProperty property) =>
        property.DeclaringType.IsMappedToJson() ? null : table.FindColumn(property);

    /// <summary>The name that create_index would give. A migration must know it, to drop the index again.</summary>
    private static string DefaultName(string table)
    {
        byte[] whole = Encoding.UTF8.GetBytes(table);
        if (whole.Length <= LongestWholeName)
        {
            return $"{table}_time";
        }

        int bytes = 0;
        string cut = string.Concat(
            table.EnumerateRunes().TakeWhile(letter => (bytes += letter.Utf8SequenceLength) <= LongestCutName));
        return $"{cut}_{Convert.ToHexStringLower(SHA256.HashData(whole), 0, HashBytes)}_time";
    }
}
