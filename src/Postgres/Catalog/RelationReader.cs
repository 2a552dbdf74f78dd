using System.Data.Common;
using TemporalSql.Postgres.Driver;
using TemporalSql.Postgres.Parsing;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Postgres.Catalog;

/// <summary>Reads relation definitions from the system catalogs alone.</summary>
internal static class RelationReader
{
    private const string RelationsQuery = $"""
        select c.oid::bigint as id, n.nspname::text as schema_name, c.relname::text as name,
               case when c.relkind = 'r' and exists (select from pg_inherits h where h.inhparent = c.oid)
                      or exists (select from ({CatalogSql.Descendants}) p where p.relkind = 'f')
                    then 'f' else c.relkind::text end as kind,
               has_table_privilege(c.oid, 'select') and has_schema_privilege(n.oid, 'usage') as is_readable,
               c.relrowsecurity as has_row_security, row_security_active(c.oid) as is_row_security_active,
               case when c.relkind = 'v' then pg_get_viewdef(c.oid) end as view_query,
               exists (select from pg_options_to_table(c.reloptions) o
                       where case when o.option_name = 'security_barrier' then o.option_value::boolean end)
                   as is_security_barrier,
               columns.*
        from pg_class c
        join pg_namespace n on n.oid = c.relnamespace
        cross join lateral ({CatalogSql.Columns}) columns
        where c.oid = any ($1::oid[])
        """;

    // A key is plain if it is a column with the column's collation and the default operator class.
    private const string IndexesQuery = """
        select x.indrelid::bigint, m.amname = 'btree', x.indisunique and x.indimmediate, keys.plain_columns,
               (select n.nspname::text from pg_namespace n where n.oid = i.relnamespace), keys.definitions,
               case when m.amname <> 'btree' then pg_get_expr(x.indpred, x.indrelid) end,
               i.relname::text, keys.all_columns, x.indpred is not null
        from pg_index x
        join pg_class i on i.oid = x.indexrelid
        join pg_am m on m.oid = i.relam
        cross join lateral (
            select array_agg(case when o.opcdefault and x.indcollation[k] = a.attcollation then a.attname::text end
                             order by k) as plain_columns,
                   array_agg(case when m.amname <> 'btree' then pg_get_indexdef(x.indexrelid, k + 1, false) end
                             order by k) as definitions,
                   array_agg(a.attname::text order by k) as all_columns,
                   bool_or(o.opcintype = 'anyrange'::regtype) as has_range
            from generate_series(0, x.indnkeyatts - 1) k
            join pg_opclass o on o.oid = x.indclass[k]
            left join pg_attribute a on a.attrelid = x.indrelid and a.attnum = x.indkey[k]) keys
        where x.indrelid = any ($1::oid[]) and x.indisvalid
          and (m.amname = 'btree' or m.amname in ('gist', 'spgist') and keys.has_range)
        order by x.indexrelid
        """;

    /// <summary>Omits a relation that was dropped after its state was read.</summary>
    public static async Task<List<RelationDefinition>> ReadAsync(
        DbConnection connection, IReadOnlyDictionary<long, RelationState> states, CancellationToken cancellation)
    {
        object[] parameters = [states.Keys.ToArray()];
        List<IndexRow> indexes =
            await connection.ReadRowsAsync(IndexesQuery, parameters, ReadIndex, cancellation).ConfigureAwait(false);
        ILookup<long, IndexRow> indexesByRelation = indexes.ToLookup(index => index.RelationId);
        return await connection.ReadRowsAsync(
            RelationsQuery,
            parameters,
            row => ReadRelation(row, states[row.GetInt64(0)], [.. indexesByRelation[row.GetInt64(0)]]),
            cancellation).ConfigureAwait(false);
    }

    private static IndexRow ReadIndex(DbDataReader row) => new(
        row.GetInt64(0),
        IsUnique: row.GetBoolean(2),
        row.GetFieldValue<string?[]>(3),
        row.GetBoolean(1)
            ? null
            : new(new(row.GetString(4), row.GetString(7)), row.GetFieldValue<string[]>(5), row[6] as string),
        new(row.GetString(7), row.GetFieldValue<string?[]>(8), row.GetBoolean(9)));

    private static RelationDefinition ReadRelation(DbDataReader row, RelationState state, IndexRow[] indexes)
    {
        RelationKind kind = row.GetField<string>("kind") switch
        {
            "r" => RelationKind.Table,
            "p" => RelationKind.PartitionedTable,
            "m" => RelationKind.MaterializedView,
            "v" => RelationKind.View,
            _ => RelationKind.Other,
        };

        // Constraints are not enforced on a foreign table, and need not hold across inheritance children.
        RelationColumn[] columns = ReadColumns(row, enforcesConstraints: kind != RelationKind.Other);
        HashSet<string?> notNull = [.. columns.Where(each => each.IsNotNull).Select(each => each.Definition.Name)];
        IndexRow[] btrees = Array.FindAll(
            indexes, index => index is { Range: null, Sort.IsPartial: false, PlainColumns: [not null, ..] });
        return new()
        {
            Id = state.Id,
            Schema = row.GetField<string>("schema_name"),
            Name = row.GetField<string>("name"),
            IsVisible = state.IsVisible,
            Kind = kind,
            Columns = columns,
            UniqueKeys = [.. btrees.Where(index => index.IsUnique && notNull.IsSupersetOf(index.PlainColumns))
                .Select(index => index.LeadingColumns)],
            BTrees = [.. btrees.Select(index => new BTreeIndex(index.LeadingColumns))],
            SortIndexes = kind is RelationKind.View or RelationKind.Other
                ? null
                : [.. indexes.Where(index => index.Range is null).Select(index => index.Sort)],
            RangeIndexes = [.. indexes.Select(index => index.Range).OfType<RangeIndex>()],
            RowCount = state.RowCount,
            IsReadable = row.GetField<bool>("is_readable"),
            HasRowSecurity = row.GetField<bool>("has_row_security"),
            IsRowSecurityActive = row.GetField<bool>("is_row_security_active"),
            View = row["view_query"] is string query
                ? new(StatementParser.Parse(query), row.GetField<bool>("is_security_barrier"))
                : null,
            Version = HashCode.Combine(state.Id, state.Fingerprint),
        };
    }

    /// <summary>Reads the outputs of <see cref="CatalogSql.Columns"/>.</summary>
    public static RelationColumn[] ReadColumns(DbDataReader row, bool enforcesConstraints)
    {
        string[] names = row.GetField<string[]>("column_names");
        if (names.Length == 0)
        {
            return [];
        }

        string[] types = row.GetField<string[]>("column_types");
        bool[] deterministic = row.GetField<bool[]>("deterministic"), notNull = row.GetField<bool[]>("not_null");
        int[] modifiers = row.GetField<int[]>("type_modifiers");
        return [.. names.Select((name, i) => new RelationColumn(
            IndexDefinitionReader.CreateColumn(name, types[i], deterministic[i]),
            enforcesConstraints && notNull[i],
            modifiers[i]))];
    }

    private sealed record IndexRow(
        long RelationId, bool IsUnique, string?[] PlainColumns, RangeIndex? Range, SortIndex Sort)
    {
        public string[] LeadingColumns => [.. PlainColumns.TakeWhile(name => name is not null).OfType<string>()];
    }
}
