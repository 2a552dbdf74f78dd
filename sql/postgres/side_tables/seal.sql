-- The seal: a condition that holds for as long as the side-table triggers stay as they are now. It names the
-- transaction that wrote their catalog rows, which changes if one is switched off for even a moment, and which an
-- older snapshot does not see. A restored dump has another. Null if there are no such triggers.
create or replace function temporalsql._seal(ix temporalsql.indexes) returns text
language sql stable
return (
    select string_agg(temporalsql._render(
        '(select count(*) from pg_trigger g where g.tgrelid = {relation} and g.tgfoid = {handler} '
        'and g.xmin = ''{writer}''::xid) = {triggers}', to_jsonb(written)), ' and ' order by written.writer)
    from (select g.tgrelid as relation, g.tgfoid as handler, g.xmin::text as writer, count(*) as triggers
          from pg_trigger g join pg_proc p on p.oid = g.tgfoid
          where g.tgrelid = ix.table_id and p.proname = (ix.name || '_keep')::name
          group by 1, 2, 3) written);

-- Whether _ready holds the seal of the present triggers, and they have missed no write. This reads only catalogs.
create or replace function temporalsql._is_sealed(ix temporalsql.indexes) returns boolean
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return exists (select from pg_proc p
                   where p.proname = (ix.name || '_ready')::name and p.pronamespace = temporalsql._home(ix)
                     and strpos(p.prosrc, format(' and %s and not ', temporalsql._seal(ix))) > 0)
        and not temporalsql._index_has_lapsed(ix, '_side_lapses');
end
$$;
