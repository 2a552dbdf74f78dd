-- Leaves one of our tables to be written by its owner alone, as whom the triggers run. Default privileges may have
-- let others truncate it, or hang a trigger on it that would run as the owner.
create or replace function temporalsql._guard_table(guarded regclass) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    perform temporalsql._withhold(guarded, 'insert, update, delete, truncate, references, trigger');
    execute format('grant all on %s to %s', guarded,
        (select c.relowner::regrole from pg_class c where c.oid = guarded));
    if (select c.relforcerowsecurity from pg_class c where c.oid = guarded) then
        execute format('alter table %s no force row level security', guarded);
    end if;
end
$$;

-- Creates a table beside the indexed one. Its rows tell of that table's rows, so only a role that can read all of
-- those sees any.
create or replace function temporalsql._create_table(ix temporalsql.indexes, suffix text, columns text) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    by_identity constant text := format('%L::regclass', ix.table_id);
    -- A policy that named the table would stand in the way of dropping it.
    by_catalog constant text := format(
        '(select i.table_id from temporalsql.indexes i where (i.schema_name, i.name) = (%L, %L))',
        ix.schema_name, ix.name);
begin
    -- Without a replica identity, a publication would forbid deletes.
    execute temporalsql._render($sql$
        create table {created} ({columns});
        comment on table {created} is {mark};
        alter table {created} replica identity full, enable row level security;
        create policy readers on {created} for select
            using ((select has_table_privilege({indexed}, 'select') and not row_security_active({indexed})));
        grant select on {created} to public;
        alter table {created} owner to {owner}$sql$,
        jsonb_build_object(
            'created', temporalsql._object(ix, suffix),
            'columns', columns,
            'mark', quote_literal('TemporalSql ' || ix.name),
            'indexed', case when ix.functions then by_identity else by_catalog end,
            'owner', temporalsql._require_owner(ix.table_id)));
    perform temporalsql._guard_table(temporalsql._object(ix, suffix)::regclass);
end
$$;
