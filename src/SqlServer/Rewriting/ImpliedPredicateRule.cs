using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.Rewriting;

/// <summary>
/// Narrows a statement by adding "and key in (the keys of the entries that the index finds)". The table stays
/// in FROM and the predicate in WHERE, so the meaning is untouched. A hint lets the table be read only by its key, so
/// the entries must come first. FOR SYSTEM_TIME cannot be narrowed, since it hides the history table; it is replaced by
/// its definition over the index.
/// </summary>
internal sealed class ImpliedPredicateRule : IRewriteRule
{
    public IEnumerable<Rewrite> Match(RewriteContext context)
    {
        foreach (TimeWindow window in context.Windows)
        {
            if (CanServe(window))
            {
                yield return new(window.Source.Relation, RewriteKind.Probe, "probe", editor => Apply(editor, window))
                {
                    Window = window,
                };
            }
            else
            {
                context.RejectMissingWindow(window.Source);
            }
        }
    }

    /// <summary>No entry stands for a row that an outer join has replaced by NULLs.</summary>
    private static bool CanServe(TimeWindow window)
    {
        bool hasFrom = WindowSql.Writable(window.From) is not null, hasTo = WindowSql.Writable(window.To) is not null;
        return window is { Source.IsDirect: true, FiltersScan: true }
            && (window.IsCorrelated ? hasFrom && hasTo : hasFrom || hasTo);
    }

    private static void Apply(StatementEditor statement, TimeWindow window)
    {
        (RelationNode scan, SqlServerTable indexed) = (window.Source.Relation, (SqlServerTable)window.Table);
        (string text, TableReference table, IndexDefinition index) =
            (scan.Block.Source.Statement.Text, scan.Reference, indexed.Index);
        RequiredPermissions permissions = RequiredPermissions.Create(index, indexed.History);
        window = window with { From = WindowSql.Writable(window.From), To = WindowSql.Writable(window.To) };
        string entries = $"{permissions.Function}({new WindowSql(text, index.End, isTo: false).Of(window.From)}, "
            + $"{new WindowSql(text, index.Start, isTo: true).Of(window.To)}, {(window.MissesReversed ? 1 : 0)})";
        statement.AddPrefix(WriteGuard(table, index, permissions));
        if (table.SystemTime is { } clause)
        {
            string rows = $"select * from {entries} v "
                + $"where v.{Sql.Quote(index.Start.Name)} {clause.Text} {text[clause[1].Span]} "
                + $"and v.{Sql.Quote(index.End.Name)} > {text[clause[0].Span]}";
            string alias = table.Alias is null ? $" {Sql.Quote(table.Name[^1])}" : "";
            statement[scan].Replace(clause.Span, $"({rows}){alias}");
            return;
        }

        // IN compares one column, and is the predicate that the hint seeks by. The subquery compares the others.
        (string key, string handle) = (Sql.Quote(index.Key[0].Name), text[table.HandleSpan]);
        IEnumerable<string> equalities = index.Key.Skip(1)
            .Select(column => (Column: column, Value: $"{handle}.{Sql.Quote(column.Name)}"))
            .Concat(window.Partition.Select(part => (part.Column, Value: $"({text[part.Value.Span]})")))
            .Select(pair => $"temporalsql_entry.{Sql.Quote(pair.Column.Name)} = {pair.Value}");
        string filter = equalities.Any() ? $" where {string.Join(" and ", equalities)}" : "";
        statement[scan].Replace(table.HandleSpan, $"{handle} with (forceseek({Sql.Quote(indexed.KeyIndex!)} ({key})))");
        statement[scan].AddConjunct(
            window.Condition,
            $"{handle}.{key} in (select temporalsql_entry.{key} from {entries} temporalsql_entry{filter})");
    }

    /// <summary>
    /// The entries belong to one table, so the name must mean it in this session, and the index be on these columns.
    /// It fails before any result has begun, while the application's own text can still be run instead.
    /// </summary>
    private static string WriteGuard(TableReference table, IndexDefinition index, RequiredPermissions permissions) =>
        $"if isnull(object_id({Sql.Text(string.Join('.', table.Name.Select(Sql.Quote)))}), 0) "
        + FormattableString.Invariant($"<> {index.TableId} ")
        + $"or not exists (select 1 from temporalsql.indexes with (forceseek) "
        + $"where schema_name = {Sql.Text(index.Schema)} "
        + $"and name = {Sql.Text(index.Name)} and table_name = {Sql.Text(index.Table)} "
        + $"and start_column = {Sql.Text(index.Start.Name)} and end_column = {Sql.Text(index.End.Name)}) "
        + $"or {permissions.IsMissingSql} throw {ProcedureExecutor.UnknownIndexError}, "
        + "N'The temporal index is gone, the name means another table, or this user may not read them.', 1;\n";
}
