using System.Security.Cryptography;
using System.Text;
using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Conditions that are true and cost nothing to execute. They fail while the statement is parsed or planned if a fact
/// from the catalog no longer holds, and the original statement then runs instead.
/// </summary>
internal static class Guards
{
    /// <summary>Requires that expressions have exactly these types, and that an index exists.</summary>
    public static string RequireTypes(IEnumerable<(string Value, string TypeName)> values, string? indexName = null)
    {
        IEnumerable<string> tests = values
            .Select(each => $"array[coalesce({each.Value}, null)] = null::{each.TypeName}[]")
            .Concat(indexName is null ? [] : [$"{Sql.Literal(indexName)}::pg_catalog.regclass is null"]);
        return $"({string.Join(" or ", tests.Prepend("true"))})";
    }

    /// <summary>Requires that a window's bounds have their types, and that the functions it calls are stable.</summary>
    /// <param name="window">The window.</param>
    /// <param name="qualifier">The alias through which the bounds are read.</param>
    /// <param name="indexName">
    /// An index to require. It is omitted for a view, whose reader may lack USAGE on its schema.
    /// </param>
    public static string RequireWindow(TimeWindow window, string qualifier, string indexName)
    {
        (PeriodSource source, PeriodColumns period) = (window.Source, window.Source.Period);
        IEnumerable<(string, string)> bounds =
            (period.Range is { } range ? [range] : new[] { period.Start, period.End })
                .Select(column => ($"{qualifier}.{Identifier.Quote(source.GetName(column)!)}", column.TypeName));
        IEnumerable<string> functions = window.GetCopiedNodes()
            .SelectMany(node => node.SelfAndDescendants())
            .Select(node => node.Call is { } call ? new RelationName(call.Schema, call.Name) : default)
            .Intersect(source.Relation.Block.Source.Statement.Functions)
            .Select(RequireStable);
        return string.Join(" and ", functions.Prepend(RequireTypes(bounds, source.IsDirect ? indexName : null)));
    }

    /// <summary>Requires that no function of a name is volatile.</summary>
    public static string RequireStable(RelationName function) =>
        $"temporalsql._require_stable({Sql.Literal(function.Schema)}, {Sql.Literal(function.Name)})";

    /// <summary>
    /// Requires that a view has the definition that was inlined. The view stays in the statement, unread, so that the
    /// server locks it and checks the rights of the session and of its owner.
    /// </summary>
    public static string RequireView(ViewMention mention)
    {
        string digest =
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(mention.View.View!.Query.Text)));
        RelationName name = mention.Reference.Relation!.Value;
        string view = Identifier.Qualify(name.Schema, name.Name);
        return $"temporalsql._require_view({Sql.Literal(view)}::pg_catalog.regclass, '{digest}') "
            + $"and not exists (select from {view} where false)";
    }
}
