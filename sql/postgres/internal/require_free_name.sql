-- Refuses an index name when one of the objects it stands for would meet one that is not its own.
create or replace function temporalsql._require_free_name(ix temporalsql.indexes, suffixes text[]) returns void
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    home constant oid := (select n.oid from pg_namespace n where n.nspname = ix.schema_name);
    taken text;
begin
    select min(wanted) into taken
    from unnest(suffixes) suffix, cast(ix.name || suffix as name) wanted, lateral (
        -- An index of one of our tables, and the relation behind one of our types, have no comment of their own.
        select coalesce(obj_description(c.oid, 'pg_class'), obj_description(c.reltype, 'pg_type'),
                        (select obj_description(x.indrelid, 'pg_class') from pg_index x where x.indexrelid = c.oid))
        from pg_class c where c.relnamespace = home and c.relname = wanted
        union all
        select obj_description(p.oid, 'pg_proc') from pg_proc p where p.pronamespace = home and p.proname = wanted
        union all
        select obj_description(s.oid, 'pg_statistic_ext')
        from pg_statistic_ext s where s.stxnamespace = home and s.stxname = wanted) existing (mark)
    where existing.mark is distinct from 'TemporalSql ' || ix.name;

    if taken is not null then
        perform temporalsql._fail('duplicate_object',
            format('temporal index %L needs the name %I.%I, which is in use', ix.name, ix.schema_name, taken),
            'Rename that object, or create the index with another name => ''...''.');
    end if;
end
$$;
