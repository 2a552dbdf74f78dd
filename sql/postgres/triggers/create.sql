-- Creates or replaces one trigger on the function <index><handler>.
create or replace function temporalsql._create_trigger(
    ix temporalsql.indexes, handler text, target regclass, name name,
    events text, scope text, condition text, mode text) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    function constant regproc := temporalsql._object(ix, handler);
begin
    if exists (select from pg_trigger g where g.tgrelid = target and g.tgname = name and g.tgfoid <> function) then
        perform temporalsql._fail('duplicate_object', format('table %s already has a trigger %I', target, name),
            'Rename that trigger, or create the index with another name => ''...''.');
    end if;

    execute temporalsql._render($sql$
        create or replace trigger {name} after {events} on {target} {scope}
        {condition}
        execute function {function}();
        alter table {target} {switch} trigger {name}$sql$,
        jsonb_build_object(
            'name', quote_ident(name), 'events', events, 'target', target, 'scope', scope,
            'condition', coalesce('when (' || condition || ')', ''),
            'function', function, 'switch', case mode when 'off' then 'disable' else 'enable ' || mode end));
end
$$;

-- Hangs the function <index><handler> on every write to the table, through triggers named <index><prefix>_insert and
-- so on. It also gets a trigger "temporalsql_watch" on each of the watched tables, to learn when someone else removes
-- their rows.
--
-- The WHEN clause is always true. It holds by identity all that the handler needs, so that dropping any of it takes
-- the trigger along. It runs with the writer's rights, so it must look up no name and call nothing of ours. The server
-- reads it anew for each statement, so the triggers of ordinary writes have none, and go by the others'.
create or replace function temporalsql._create_triggers(
    ix temporalsql.indexes, prefix text, handler text, needs text[], watched text[], watched_events text) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    holds constant text := array_to_string(needs, ' is not null and ') || ' is not null';
    not_upkeep constant text :=
        'pg_trigger_depth() = 0 and current_setting(''temporalsql.upkeep'', true) is distinct from ''on''';
begin
    perform temporalsql._create_trigger(
        ix, handler, ix.table_id, (ix.name || prefix || t.suffix)::name, t.events, t.scope,
        case when t.mode <> '' then holds end, t.mode)
    from temporalsql._wanted_triggers(ix.table_id) t;

    perform temporalsql._create_trigger(ix, handler, spelled::regclass, 'temporalsql_watch', watched_events,
        'for each statement', holds || ' and ' || not_upkeep, 'always')
    from unnest(watched) spelled;
end
$$;
