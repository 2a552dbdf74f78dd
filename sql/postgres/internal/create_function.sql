-- Creates or replaces <index><suffix> beside the table, and hands it to the table's owner, whoever runs this.
-- A body that begins with BEGIN ATOMIC is bound to what it names, and follows renames; any other is kept as text.
create or replace function temporalsql._create_function(
    ix temporalsql.indexes, suffix text, arguments text, traits text, body text) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    existing constant oid[] := array(select p.oid from pg_proc p where p.proname = (ix.name || suffix)::name);
    made regprocedure;
begin
    execute temporalsql._render($sql$
        create or replace function {name}({declared}) {traits} {body};
        alter function {name}({arguments}) owner to {owner};
        comment on function {name}({arguments}) is {mark}$sql$,
        jsonb_build_object(
            'name', temporalsql._object(ix, suffix),
            'declared', arguments,
            'arguments', regexp_replace(arguments, ' default null$', ''),
            'traits', traits,
            'body', case when starts_with(body, 'begin atomic') then body else format('as %L', body) end,
            'owner', temporalsql._require_owner(ix.table_id),
            'mark', quote_literal('TemporalSql ' || ix.name)));

    -- A function that is replaced keeps the grants that it has.
    select p.oid into made from pg_proc p where p.proname = (ix.name || suffix)::name and p.oid <> all (existing);
    if starts_with(traits, 'returns trigger') then
        perform temporalsql._withhold_function((temporalsql._object(ix, suffix) || '()')::regprocedure);
    elsif made is not null then
        execute format('grant execute on function %s to public', made);
    end if;
end
$$;
