using TemporalSql.Postgres.Driver;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;
using static TemporalSql.Postgres.ChangeTracking.FeedQuery;

namespace TemporalSql.Postgres.ChangeTracking;

/// <summary>
/// The statements of a <see cref="ChangeFeed"/>. $1 is the fingerprint that the table had when it was loaded, and the
/// other parameters are parts of the last snapshot. See sql/postgres/tracking.
/// </summary>
internal sealed class FeedSql
{
    /// <summary>Above this many keys, reloading the table is about as fast and blocks no caller.</summary>
    public const int MaxKeyCount = 250_000;

    /// <param name="index">As the load's session saw it.</param>
    /// <param name="fingerprint">The table's at that time.</param>
    /// <param name="key">The table's primary key.</param>
    /// <param name="settings">For reading rows.</param>
    /// <param name="onStandby">Whether the load was from one.</param>
    public FeedSql(IndexDefinition index, string fingerprint, KeyConstraint key, QuerySettings settings, bool onStandby)
    {
        string table = FormatTableId(index), poll = Sql.Generated(index, "_poll");
        string glance = $"{Sql.Generated(index, "_glance")}($1)";

        // If no transaction at all has ended since the last check, the server need not open a single table.
        string BuildSnapshotCheck(string otherwise) => $"""
            select case when pg_catalog.pg_current_snapshot()::text = $2
                             and pg_catalog.starts_with($1, temporalsql._session())
                             and {(index.IsVisible ? "" : "not ")}pg_catalog.pg_table_is_visible({table})
                        then $2 else {otherwise} end
            """;
        string polled = $"""
            (select pg_catalog.concat(case when p.changed then '+' end, p.snapshot)
             from {poll}($3, $4, {table}) p where p.fingerprint = $1)
            """;
        string newest = $"select case when g.same then g.snapshot end, g.newest from {glance} g";
        FeedQuery CreateFetch(string header) => new(
            BuildFetchQuery(index, key, onStandby, header),
            fingerprint,
            [SnapshotPart.Next, SnapshotPart.Open],
            settings);

        CheckSnapshot = new(BuildSnapshotCheck("'+'"), fingerprint, [SnapshotPart.Text], settings: null);
        CheckByPoll = new(
            BuildSnapshotCheck(polled),
            fingerprint,
            [SnapshotPart.Text, SnapshotPart.Next, SnapshotPart.Open],
            settings: null);
        CheckLog = new(newest, fingerprint, [], QuerySettings.Plain);
        FetchAfterLogCheck = CreateFetch($"{glance} h where h.same");
        FetchByPoll = CreateFetch($"{poll}(null, null, {table}) h where h.fingerprint = $1");
    }

    /// <summary>What a row of a fetch says. It is the first column, and the next two are texts.</summary>
    public enum Entry
    {
        /// <summary>The current snapshot and the primary key's definition, unless the fingerprint changed.</summary>
        Header,

        /// <summary>The snapshot that the log was pruned by, and on a standby what is still in progress.</summary>
        Pruned,

        Everything,

        /// <summary>A key that was written, perhaps not for the first time, and then its row if it has one.</summary>
        Key,
    }

    /// <summary>The current snapshot if it is the last one, and else a plus.</summary>
    public FeedQuery CheckSnapshot { get; }

    /// <summary>
    /// The current snapshot: null if the fingerprint changed, after a plus if the log has new entries.
    /// </summary>
    public FeedQuery CheckByPoll { get; }

    /// <summary>The current snapshot or null likewise, and the newest transaction in the log.</summary>
    public FeedQuery CheckLog { get; }

    public FeedQuery FetchAfterLogCheck { get; }

    public FeedQuery FetchByPoll { get; }

    /// <summary>The snapshot, the fingerprint and the primary key, for a feed to start from.</summary>
    public static string BuildStartQuery(IndexDefinition index) => $"""
        select p.snapshot, p.fingerprint, c.oid, c.condeferrable
        from {Sql.Generated(index, "_poll")}(null, null, {FormatTableId(index)}) p, pg_catalog.pg_constraint c
        where c.conrelid = {FormatTableId(index)} and c.contype = 'p' and p.snapshot is not null
        """;

    /// <summary>Whether two rows have the same primary key; see <see cref="KeyConstraint"/>.</summary>
    public static string BuildDuplicateKeyQuery(IndexDefinition index) => $"""
        select exists (select from {Sql.Table(index)} t
                       group by {string.Join(", ", index.Key.Select(Sql.Column))} having pg_catalog.count(*) > 1)
        """;

    private static string FormatTableId(IndexDefinition index) =>
        FormattableString.Invariant($"{index.TableId}::pg_catalog.oid");

    /// <summary>
    /// One statement, so that the header, the entries and the rows all belong to one snapshot. Starting a step of the
    /// plan costs more than passing a few keys through it, so it has few, and a key comes as often as it was logged.
    /// </summary>
    private static string BuildFetchQuery(
        IndexDefinition index, KeyConstraint constraint, bool onStandby, string header)
    {
        string Each(Func<ColumnDefinition, string, string> part, string separator = ", ") =>
            string.Join(separator, index.Key.Select((column, i) => part(column, $"key{i + 1}")));
        string log = Sql.Generated(index, "_changes");
        string nulls = string.Join(", ", Enumerable.Repeat("null", index.Key.Count + index.CachedColumns.Count + 1));
        string sameKey = Each((column, key) => $"t.{Identifier.Quote(column.Name)} = k.{key}", " and ");

        // Losing the primary key alters no row by itself, so it is looked at only along with changes.
        string key = FormattableString.Invariant($"pg_catalog.pg_get_constraintdef({constraint.Id}::pg_catalog.oid)");
        string orDuplicate =
            constraint.IsDeferrable ? $" or exists (select from {Sql.Table(index)} t where {sameKey} offset 1)" : "";

        // A standby's open list holds subtransactions, which no pruner's snapshot lists; but nothing still open can
        // have been pruned.
        string inProgress = !onStandby ? "''" : """
            case when k.pruned is not null then pg_catalog.array_to_string(array(
                select x from pg_catalog.unnest($3) x
                where case when pg_catalog.pg_is_in_recovery() then pg_catalog.pg_xact_status(x) = 'in progress' end),
                ',') end
            """;

        // The table is named first, so that it is locked before its log, as by a writer.
        return $"""
            with unused as (select from {Sql.Table(index)})
            select case when k.pruned is not null then {(int)Entry.Pruned}
                        when k.key1 is null{orDuplicate} then {(int)Entry.Everything} else {(int)Entry.Key} end,
                   k.pruned::text, {inProgress}, {Each((column, key) => Sql.CastToWireType($"k.{key}", column))}, r.*
            from (select l.pruned, {Each((_, key) => $"pg_catalog.unnest(coalesce(l.{key}, '{{null}}')) as {key}")}
                  from (select * from {log} l
                        where l.xid >= $2 and l.xid < pg_catalog.pg_snapshot_xmax(pg_catalog.pg_current_snapshot())
                        union all
                        select * from {log} l where l.xid = any ($3)) l
                  limit {MaxKeyCount + 1}) k
            left join lateral (
                select true, {Sql.Columns(index.CachedColumns)} from {Sql.Table(index)} t
                where {sameKey} and {Sql.HasPeriod(index)} offset 0) r on true
            union all
            select {(int)Entry.Header}, h.snapshot, {key}, {nulls} from {header}
            """;
    }
}

/// <summary>A table's primary key constraint.</summary>
/// <param name="Id">Its OID.</param>
/// <param name="IsDeferrable">
/// If true, a trigger checks uniqueness. Sessions in replica mode skip it, and can commit duplicate keys.
/// </param>
internal readonly record struct KeyConstraint(uint Id, bool IsDeferrable);
