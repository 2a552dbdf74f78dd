using System.Data.Common;
using System.Text.RegularExpressions;
using TemporalSql.Postgres.Driver;
using TemporalSql.Postgres.Rewriting;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Postgres.Catalog;

/// <summary>Reads what rewriting needs of one temporal index: its definition, SQL templates and a sample.</summary>
internal static partial class IndexedTableReader
{
    // The first B-tree identifies the build: a rebuild changes its name, and a new index changes its OID.
    private static readonly string BuildQuery = $"""
        select temporalsql._rewrite_obstacle(i) as unsupported_reason,
               has_table_privilege(i.table_id, 'select') as is_readable,
               probe.rows, probe.rows_with_reversed, probe.class_filter,
               template.condition, template.reversed,
               format('%s.%I', c.relnamespace::regnamespace, btree.name) as btree_name,
               coalesce((select b.oid::bigint from pg_class b
                         where (b.relname, b.relnamespace) = (btree.name, c.relnamespace)), 0) as btree_id,
               array(select x.indexrelid from pg_index x where x.indrelid = c.oid and x.indisvalid order by 1)::text
                   as index_ids,
               {CatalogSql.GetColumnDigest("c.oid")} as column_digest,
               array(select a.attname::text from pg_attribute a where a.attrelid = c.oid and {CatalogSql.IsNotNull})
                   as not_null,
               exists (select from pg_proc p
                       where (p.proname, p.pronamespace) = ((i.name || '_overlapping')::name, c.relnamespace))
                   as has_functions,
               exists (select from pg_proc p
                       where (p.proname, p.pronamespace) = ((i.name || '_kept_probe')::name, c.relnamespace)
                         and p.prosrc = temporalsql._kept_probe_sql(i) and has_function_privilege(p.oid, 'execute'))
                   as has_kept_probe,
               (select sum(pg_relation_size(p.oid))::float8 / current_setting('block_size')::integer
                from ({CatalogSql.Descendants}) p) as page_count
        from temporalsql._find_index($1) i
        join pg_class c on c.oid = i.table_id
        cross join temporalsql._condition_template(i) template
        cross join temporalsql._probe_templates(i, $2, $3) probe
        cross join lateral (select t.name from temporalsql._all_trees(i) t limit 1) btree
        """;

    /// <summary>Must run inside <see cref="CatalogQueries.ReadInContextAsync"/>.</summary>
    /// <exception cref="InvalidOperationException">The index is damaged, or its first build is unfinished.</exception>
    public static async Task<IndexedTable> ReadAsync(
        DbConnection connection, string indexName, RelationDefinition relation, CancellationToken cancellation)
    {
        // The digest is read before the definition, so that a concurrent change makes the run-time guard fail.
        List<Dictionary<string, object>> rows = await connection.ReadRowsAsync(
            BuildQuery,
            [indexName, ProbeTemplates.SourceMark, ProbeTemplates.GateMark],
            row => Enumerable.Range(0, row.FieldCount).ToDictionary(row.GetName, row.GetValue),
            cancellation).ConfigureAwait(false);
        Dictionary<string, object> build = rows.Single();
        string GetText(string field) => (string)build[field];

        // A line break in a quoted name is part of that name.
        bool hasLineBreakInName = relation.Columns.Any(column => column.Definition.Name.Contains('\n'));
        string GetTemplate(string field) =>
            hasLineBreakInName ? GetText(field) : LineBreakPattern.Replace(GetText(field), " ");

        IndexDefinition index =
            await IndexDefinitionReader.ReadAsync(connection, indexName, Scripts.Format, cancellation)
                .ConfigureAwait(false);
        index = index with { IsVisible = relation.IsVisible };
        string? unsupportedReason = build["unsupported_reason"] as string;
        BoundSample sample = unsupportedReason is not null
            ? new([], [], relation.RowCount)
            : await TableSampler
                .SampleAsync(connection, index, (double)build["page_count"], relation.RowCount, cancellation)
                .ConfigureAwait(false);

        string isSameBuild = Sql.Means(GetText("btree_name"), (long)build["btree_id"]);
        string currentDigest = CatalogSql.GetColumnDigest(FormattableString.Invariant($"{index.TableId}"));
        string isUnchanged = $"{isSameBuild} and {currentDigest} = '{GetText("column_digest")}'";
        return new PostgresTable
        {
            Index = index,
            UnsupportedReason = unsupportedReason,
            IsReadable = (bool)build["is_readable"],
            IsPartitioned = relation.Kind == RelationKind.PartitionedTable,
            Sample = sample,
            Version = HashCode.Combine(GetText("index_ids"), GetText("column_digest")),
            Condition = (GetTemplate("condition"), GetText("reversed")),
            Probe = new(GetTemplate("rows"), GetTemplate("rows_with_reversed"), GetTemplate("class_filter")),
            BTreeName = GetText("btree_name"),
            KeptProbeGuard = (bool)build["has_kept_probe"] ? isSameBuild : null,
            SideTables = (bool)build["has_functions"] ? new(index, isUnchanged, (string[])build["not_null"]) : null,
        };
    }

    [GeneratedRegex(@"\s*\n\s*")]
    private static partial Regex LineBreakPattern { get; }
}
