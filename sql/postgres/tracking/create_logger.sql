-- Creates or renews the triggers that fill the change log. They run as the table's owner, so writers need no grant.
-- Keys are logged as values, never as text, so no setting of a writer can change them.
--
-- Keys are gathered inside an exception block: if the key was renamed or retyped, the entry says "anything may have
-- changed" and the write goes on. That block only reads, so it takes no subtransaction id. The same entry is logged
-- when the table is truncated, when a statement has too many keys, and when someone deletes from the log.
create or replace function temporalsql._create_logger(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- An entry of this many keys is about a megabyte. Caches reload instead of fetching more.
    most_keys constant integer := 100000;
    -- One statement in 256 prunes, picked by the clock's last byte, so that writers share no counter. The batch is four
    -- times what as many statements log.
    upkeep_batch constant integer := 1000;

    changes constant text := temporalsql._object(ix, '_changes');
    lapses constant text := temporalsql._object(ix, '_log_lapses');
    from_row constant text := $body$
            {array} := case tg_op when 'INSERT' then array[new.{column}]
                                  when 'DELETE' then array[old.{column}]
                                  else array[old.{column}, new.{column}] end;$body$;
    -- Each key column is gathered by itself, in the same order of rows. That starts up quicker than an aggregate.
    from_rows constant text := $body$
            {array} := array(select t.{column} from {rows} t limit {too_many});$body$;
    from_both constant text := $body$
            {array} := array(
                select t.{column} from old_rows t union all select t.{column} from new_rows t limit {too_many});$body$;
    terms jsonb;
begin
    select jsonb_build_object(
        'variables', string_agg(format('%s %s[];', k.array, k.type), ' '),
        'arrays', string_agg(k.array, ', '),
        'forget', string_agg(k.array || ' := null;', ' '),
        'from_new', string_agg(temporalsql._render(from_rows, to_jsonb(k) || '{"rows": "new_rows"}'), ''),
        'from_old', string_agg(temporalsql._render(from_rows, to_jsonb(k) || '{"rows": "old_rows"}'), ''),
        'from_both', string_agg(temporalsql._render(from_both, to_jsonb(k)), ''),
        'from_row', string_agg(temporalsql._render(from_row, to_jsonb(k)), ''),
        'changes', changes,
        'check_able', temporalsql._able_sql(ix, '_log', array[changes], '{}'),
        'lapse', temporalsql._lapse_sql(lapses),
        'this_index', format('%L, %L', ix.schema_name, ix.name),
        'insert_trigger', quote_literal((ix.name || '_insert')::name),
        'update_trigger', quote_literal((ix.name || '_update')::name),
        'delete_trigger', quote_literal((ix.name || '_delete')::name),
        'too_many', most_keys + 1,
        'upkeep_batch', upkeep_batch)
    into terms
    from (select 'key' || c.place as array, quote_ident(c.name) as column, temporalsql._logged_type(c.type) as type,
                 most_keys + 1 as too_many
          from temporalsql._key_columns(ix.table_id) c) k;

    perform temporalsql._clear_lapses(ix, '_log_lapses');
    perform temporalsql._create_function(ix, '_log', '',
        'returns trigger language plpgsql security definer set search_path = pg_catalog, pg_temp',
        temporalsql._render($body$
declare
    {variables}
    turn integer;
    nothing integer;
    able boolean;
begin
    begin
        {check_able}
        if tg_name = {insert_trigger} then{from_new}
        elsif tg_name = {update_trigger} then{from_both}
        elsif tg_name = {delete_trigger} then{from_old}
        elsif tg_level = 'ROW' then{from_row}
        end if;
    exception when others then
        {forget}
    end;

    if able is not true or key1[1] is null or key1[{too_many}] is not null then
        if able is not true then
            {lapse}
        elsif cardinality(key1) = 0 then
            return null;
        end if;
        {forget}
    end if;
    insert into {changes} values (default, null, {arrays});

    if get_byte(timestamptz_send(clock_timestamp()), 7) = 0 then
        begin
            turn := temporalsql._chore_turn();
            if turn is not null then
                perform temporalsql._prune({this_index}, {upkeep_batch} << turn);
            end if;
        exception when others then
            raise log 'TemporalSql could not prune a change log: %', sqlerrm;
        end;
    end if;
    return null;
end
$body$, terms));

    perform temporalsql._create_triggers(ix, '', '_log',
        needs => array[format('%L::regclass', changes), format('%L::regclass', lapses)],
        watched => array[changes], watched_events => 'update or delete');
end
$$;
