-- Objects below this come with the server, as its FirstNormalObjectId says.
create or replace function temporalsql._first_user_oid() returns oid
language sql immutable
return 16384;

-- Changes when a label of an enum does. A cache holds labels as text, and renaming one writes no row of its table.
create or replace function temporalsql._label_versions(type_id oid) returns text
language plpgsql stable as $$
begin
    return array(
        select e.xmin from pg_catalog.pg_enum e
        where e.enumtypid = (select temporalsql._base_type(type_id))
        order by e.enumsortorder)::text;
end
$$;

create or replace function temporalsql._poll_terms(ix temporalsql.indexes) returns jsonb
language sql stable
return jsonb_build_object(
    'poll', temporalsql._object(ix, '_poll'),
    'poll_name', quote_literal(temporalsql._object(ix, '_poll')),
    'table_name', quote_literal(temporalsql._table_name(ix.table_id)),
    'changes_name', quote_literal(temporalsql._object(ix, '_changes')),
    'lapses_name', quote_literal(temporalsql._object(ix, '_log_lapses')),
    'changes', temporalsql._object(ix, '_changes'),
    'this_index', format('(%L, %L)', ix.schema_name, ix.name));

-- Generates _poll, the one small question a cache asks. Given the xmax and the open transactions of its last
-- snapshot, it returns the current snapshot, whether the log has entries it could not see, and a fingerprint of all
-- that can change the table's contents or visibility without an entry. After a lapse it returns nulls.
--
-- Catalog rows get a new xmin when altered, so even a trigger switched off and on again shows, as does a partition
-- that is attached, detached or truncated. A truncated log looks empty even to an older snapshot, and so is known by
-- its file, which no snapshot hides. A table that takes the former name of a renamed one shows too.
-- The fingerprint ends in "glance" if _glance can serve the table: it takes no part in partitioning, and has not been
-- renamed.
-- It gives up a lock long before the server would look for a deadlock, so a migration is never the one to yield.
create or replace function temporalsql._create_poll(ix temporalsql.indexes) returns void
language sql
return temporalsql._create_function(ix, '_poll',
    'since xid8, open xid8[], table_id oid, out snapshot text, out changed boolean, out fingerprint text',
    'language plpgsql stable set enable_seqscan = off set plan_cache_mode = force_generic_plan '
        'set lock_timeout = ''200ms'' set jit = off',
    temporalsql._render($body$
begin
    select pg_current_snapshot()::text,
           exists (select from {changes} l where l.xid >= since and l.xid < pg_snapshot_xmax(pg_current_snapshot()))
               or exists (select from {changes} l where l.xid = any (open)),
           concat_ws(' ', temporalsql._session(), c.oid, c.xmin, has_table_privilege(c.oid, 'select'),
               row_security_active(c.oid), pg_table_is_visible(c.oid), pg_relation_filenode({changes_name}),
               array(select concat(a.xmin, case when a.atttypid >= temporalsql._first_user_oid()
                                                then temporalsql._label_versions(a.atttypid) end)
                     from pg_catalog.pg_attribute a
                     where a.attrelid = c.oid and a.attnum > 0 order by a.attnum),
               array(select g.xmin from pg_catalog.pg_trigger g where g.tgrelid = c.oid order by g.tgname),
               array(select g.xmin from pg_catalog.pg_trigger g
                     where g.tgrelid = {changes_name}::regclass and g.tgname = 'temporalsql_watch'),
               exists (select from pg_catalog.pg_inherits h where h.inhrelid = c.oid),
               case when c.oid is distinct from to_regclass({table_name}) then (
                   select temporalsql._find_replacement(i)::oid from temporalsql.indexes i
                   where (i.schema_name, i.name) = {this_index}) end,
               case when c.relhassubclass then array(
                   select concat_ws(' ', p.oid, p.xmin,
                       array(select h.xmin from pg_catalog.pg_inherits h where h.inhrelid = p.oid),
                       array(select g.xmin from pg_catalog.pg_trigger g where g.tgrelid = p.oid order by g.tgname))
                   from pg_catalog.pg_class p
                   where p.oid = any (array(select temporalsql._partitions(c.oid)))
                   order by p.oid)::text
               when not c.relispartition and c.oid = to_regclass({table_name}) then 'glance' end)
    into snapshot, changed, fingerprint
    from pg_catalog.pg_class c
    where c.oid = table_id and not temporalsql._has_lapsed({lapses_name}::regclass);
end
$body$, temporalsql._poll_terms(ix)));
