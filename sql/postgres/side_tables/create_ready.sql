-- Generates _ready, which gives 0 if the caller may believe the side tables, and else null. The seal is _seal's, or
-- 'false'. Inside a trigger, the statement's own rows may not have reached them yet.
create or replace function temporalsql._create_ready(ix temporalsql.indexes, seal text) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    perform temporalsql._create_function(ix, '_ready', 'generation integer',
        'returns bigint language plpgsql stable set search_path = pg_catalog, pg_temp set jit = off',
        temporalsql._render($body$
begin
    if (generation = {generation}
        and pg_trigger_depth() = 0
        and has_table_privilege({table_id}::oid, 'select') and not row_security_active({table_id}::oid){readable}
        and {seal} and not temporalsql._has_lapsed({lapses}::oid)
        and not exists (select from pg_inherits h where h.inhparent = {table_id})) is not true
    then
        return null;
    end if;
    return (select 0 where not exists (select from {pending} p where p.sign = 0));
end
$body$, temporalsql._terms(ix) || jsonb_build_object(
            'table_id', ix.table_id::oid,
            'readable', (
                select string_agg(format(E'\n        and has_table_privilege(to_regclass(%L), ''select'')', t), '')
                from unnest(temporalsql._side_tables(ix)) t),
            'seal', seal,
            'lapses', temporalsql._object(ix, '_side_lapses')::regclass::oid)));
end
$$;
