-- Removes up to max_entries log entries that were committed a whole retention period ago.
--
-- A checkpoint is a snapshot. Once it is older than the retention, everything it could see may go.
-- That is announced by a log entry holding the snapshot, so a reader learns of it as of any other
-- change, and reloads only if its own snapshot is the older one.
--
-- This runs in a writer's transaction, which may stay open for hours. So no row is ever updated and locked ones are
-- skipped: such a writer holds back what it has itself deleted, and nothing else.
create or replace function temporalsql._prune(home name, index_name name, max_entries integer) returns bigint
language plpgsql set search_path = pg_catalog, pg_temp set row_security = on set jit = off as $$
declare
    log constant text := format('%I.%I', home, index_name || '_changes');
    checkpoints constant text := format('%I.%I', home, index_name || '_checkpoints');
    remove constant text :=
        'delete from %1$s where ctid = any (array(select ctid from %1$s where %2$s limit $1 for update skip locked))';
    cutoff constant timestamptz := clock_timestamp()
        - (select i.retention from temporalsql.indexes i where (i.schema_name, i.name) = (home, index_name));
    due record;
    removed bigint;
begin
    -- This runs as the owner, and so would a trigger of someone else's.
    if exists (select from pg_trigger g where g.tgrelid = checkpoints::regclass and g.tgenabled <> 'D') then
        perform temporalsql._fail('object_not_in_prerequisite_state',
            format('table %s has a trigger, so the change log is not pruned', checkpoints), 'Drop that trigger.');
    end if;
    perform set_config('temporalsql.upkeep', 'on', true);

    -- What lies in the future came with a dump from another cluster, and says nothing here.
    execute format(remove, checkpoints,
        'pg_snapshot_xmax(snapshot) > pg_snapshot_xmax(pg_current_snapshot()) or taken_at > clock_timestamp()')
    using max_entries;
    execute format(remove, log,
        'xid >= pg_snapshot_xmax(pg_current_snapshot()) and xid is distinct from pg_current_xact_id_if_assigned()')
    using max_entries;

    execute format($sql$
        select snapshot, taken_at from %s
        where taken_at <= $1 and pg_snapshot_xmax(snapshot) <= pg_snapshot_xmax(pg_current_snapshot())
        order by taken_at desc limit 1$sql$, checkpoints)
    into due using cutoff;
    execute format($sql$
        insert into %1$s
        select temporalsql._checkpoint(), clock_timestamp()
        where not exists (select from %1$s where taken_at > $1)$sql$, checkpoints)
    using cutoff;
    execute format(remove, checkpoints, 'taken_at < $2') using max_entries, due.taken_at;

    execute format(remove, log, 'xid < pg_snapshot_xmax($2) and pg_visible_in_snapshot(xid, $2) order by xid')
    using max_entries, due.snapshot;
    get diagnostics removed = row_count;
    if removed > 0 then
        execute format('insert into %s (pruned) values ($1)', log) using due.snapshot;
    end if;

    perform set_config('temporalsql.upkeep', '', true);
    return removed;
end
$$;
