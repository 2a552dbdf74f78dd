-- Generates _keep, the function of the side-table trigger. It runs as the table's owner, so writers need no grant.
create or replace function temporalsql._create_side_trigger(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- About one statement in 127 does upkeep, picked by the clock, so that writers share no counter. A prime keeps
    -- that even on a coarse clock.
    upkeep_period constant integer := 127;

    tables constant text[] := temporalsql._side_tables(ix);
    terms jsonb := temporalsql._terms(ix) || jsonb_build_object(
        'check_able', temporalsql._able_sql(ix, '_keep', tables, array(
            select temporalsql._object(ix, suffix)
            from unnest('{_image}' || temporalsql._get_field_functions()) suffix)),
        'lapse', temporalsql._lapse_sql(temporalsql._object(ix, '_side_lapses')),
        'truncate_trigger', quote_literal((ix.name || '_side_truncate')::name),
        'keep_name', quote_literal(temporalsql._object(ix, '_keep')),
        'upkeep_period', upkeep_period);

    added constant text := temporalsql._render('select i.*, 1 as sign from new_rows t, {image}(t.*) i', terms);
    removed constant text := temporalsql._render('select i.*, -1 as sign from old_rows t, {image}(t.*) i', terms);
    one_row constant text := temporalsql._render($sql$
            select i.*, 1 as sign from {image}(new) i where tg_op <> 'DELETE'
            union all
            select i.*, -1 from {image}(old) i where tg_op <> 'INSERT'$sql$, terms);

    -- A table that the same statement truncates is empty already, and could not be truncated again.
    empty_one constant text := $body$
            if pg_relation_size({side_name}) > 0 then
                truncate {side};
            end if;$body$;
    empty_all text;
begin
    select string_agg(temporalsql._render(empty_one, jsonb_build_object('side', t, 'side_name', quote_literal(t))), '')
    into empty_all
    from unnest(tables) t;

    perform temporalsql._create_function(ix, '_keep', '',
        'returns trigger security definer set enable_seqscan = off ' || temporalsql._side_settings(),
        temporalsql._render($body$
declare
    nothing integer;
    able boolean;
begin
    begin
        {check_able}

        -- Once the table has no rows, the side tables start afresh, whichever of them were truncated with it.
        if able and tg_op = 'TRUNCATE' and (tg_name <> 'temporalsql_watch' or 0 = (
            select pg_relation_size(g.tgrelid) from pg_trigger g
            where g.tgname = {truncate_trigger} and g.tgfoid = {keep_name}::regproc))
        then{empty_all}
            return null;
        end if;
    exception when others then
        able := false;
    end;
    if not able then
        {lapse}
    end if;

    case
    when tg_name = 'temporalsql_watch' or exists (select from pg_inherits h where h.inhparent = tg_relid) then
        -- Someone has changed a side table, or the rows may be a child's, whose other writes pass these triggers by.
        insert into {pending} (sign) select 0 where not exists (select from {pending} p where p.sign = 0);
        return null;
    when tg_level = 'ROW' then
        {follow_row}
    when tg_op = 'INSERT' then
        {follow_insert}
    when tg_op = 'DELETE' then
        {follow_delete}
    when tg_op = 'UPDATE' then
        {follow_update}
    end case;

    if date_part('microseconds', clock_timestamp())::integer % {upkeep_period} = 0 then
        begin
            if temporalsql._chore_turn() is not null then
                perform {fold}(null);
            end if;
        exception when others then
            raise log 'TemporalSql could not settle side tables: %', sqlerrm;
        end;
    end if;
    return null;
end
$body$, terms || jsonb_build_object(
            'empty_all', empty_all,
            'follow_row', temporalsql._follow_sql(ix, one_row),
            'follow_insert', temporalsql._follow_sql(ix, added),
            'follow_delete', temporalsql._follow_sql(ix, removed),
            'follow_update', temporalsql._follow_sql(ix, added || ' union all ' || removed))));
end
$$;
