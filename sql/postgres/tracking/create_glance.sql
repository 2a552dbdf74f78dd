-- The catalog rows behind the fingerprint of a table that has no partitions, in the order in which _glance reads them.
create or replace function temporalsql._catalog_rows(table_id regclass, changes regclass, lapses regclass)
returns table (catalog text, place tid, version xid)
language sql stable
begin atomic
    select 'pg_attribute' collate "C", a.ctid, a.xmin from pg_attribute a where a.attrelid = table_id and a.attnum > 0
    union all
    select 'pg_class', c.ctid, c.xmin from pg_class c where c.oid in (table_id, lapses)
    union all
    select 'pg_enum', e.ctid, e.xmin from pg_enum e
    where e.enumtypid = any (array(
        select temporalsql._base_type(a.atttypid)::oid from pg_attribute a
        where a.attrelid = table_id and a.atttypid >= temporalsql._first_user_oid()))
    union all
    select 'pg_trigger', g.ctid, g.xmin from pg_trigger g where g.tgrelid in (table_id, changes)
    order by 1, 2;
end;

-- Given constants, the planner calls an immutable function and keeps the result. So these three say how things stood
-- when a statement was planned: where those rows lay, their versions, and the fingerprint with who asked for it.
-- The server discards that plan when a table that it names as a regclass is altered.
create or replace function temporalsql._places_when_planned(
    wanted text, table_id regclass, changes regclass, lapses regclass) returns tid[]
language plpgsql immutable as $$
begin
    return (select pg_catalog.array_agg(r.place) from temporalsql._catalog_rows(table_id, changes, lapses) r
            where r.catalog = wanted);
end
$$;

create or replace function temporalsql._versions_when_planned(table_id regclass, changes regclass, lapses regclass)
returns xid[]
language plpgsql immutable as $$
begin
    return array(select r.version from temporalsql._catalog_rows(table_id, changes, lapses) r);
end
$$;

create or replace function temporalsql._fingerprint_when_planned(poll regproc, table_id regclass) returns text
language plpgsql immutable as $$
declare
    asker constant text := pg_catalog.concat(current_user, pg_catalog.pg_table_is_visible(table_id));
    fingerprint text;
begin
    execute pg_catalog.format('select fingerprint from %s(null, null, $1)', poll) into fingerprint using table_id;
    return asker || fingerprint;
end
$$;

-- Generates _glance, which tells a cache on a busy server what it must know in a fraction of _poll's time: the current
-- snapshot, the newest transaction in the log, and whether the fingerprint is still the known one. That must end in
-- "glance". The function is inlined, so its caller must prepare the statement and give it the settings of _poll.
--
-- It takes the fingerprint from its plan. That alone would not do: a commit shows in snapshots a moment before sessions
-- are told to discard their plans, and an enum's labels discard none. So it also sees that each catalog row behind the
-- fingerprint still stands, which takes no search, since the plan knows where they lie. Rights can change with a
-- membership, a name can be shadowed, and a parent with no columns alters nothing, so it looks at those each time too.
-- Whenever it is in doubt, it asks _poll.
create or replace function temporalsql._create_glance(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    terms jsonb := temporalsql._poll_terms(ix);
begin
    terms := terms || jsonb_build_object(
        'relations', temporalsql._render('{table_name}, {changes_name}, {lapses_name}', terms));

    -- The second test takes a catalog that has none of the rows out of the plan.
    terms := terms || jsonb_build_object('versions', (
        select string_agg(temporalsql._render($sql$
                select r.xmin from pg_catalog.{catalog} r
                where r.ctid = any (temporalsql._places_when_planned('{catalog}', {relations}))
                  and temporalsql._places_when_planned('{catalog}', {relations}) is not null$sql$,
            terms || jsonb_build_object('catalog', catalog)), E'\n                union all' order by place)
        from unnest(array['pg_attribute', 'pg_class', 'pg_enum', 'pg_trigger']) with ordinality c (catalog, place)));

    perform temporalsql._create_function(ix, '_glance', 'known text',
        'returns table (snapshot text, newest xid8, same boolean) language sql stable',
        temporalsql._render($body$
    select pg_catalog.pg_current_snapshot()::text,
           (select l.xid from {changes} l
            where l.xid < pg_catalog.pg_snapshot_xmax(pg_catalog.pg_current_snapshot())
            order by l.xid desc limit 1),
           case when pg_catalog.has_table_privilege({table_name}::regclass, 'select')
                 and not pg_catalog.row_security_active({table_name}::regclass)
                 and pg_catalog.has_sequence_privilege({lapses_name}::regclass, 'select')
                 and pg_catalog.pg_sequence_last_value({lapses_name}) is null
                 and not exists (select from pg_catalog.pg_inherits h where h.inhrelid = {table_name}::regclass)
                 and pg_catalog.concat(current_user, pg_catalog.pg_table_is_visible({table_name}::regclass), $1)
                     = temporalsql._fingerprint_when_planned({poll_name}, {table_name})
                 and array({versions})
                     = temporalsql._versions_when_planned({relations})
           then true else ({poll}(null, null, {table_name}::regclass)).fingerprint = $1 end
$body$, terms));
end
$$;
