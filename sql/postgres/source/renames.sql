-- What each column of <index>_source was called when that was made, and is called now; no rows if it is gone.
-- Column numbers do not survive a dump, so they are read from its parsed form, which a restore binds anew.
create or replace function temporalsql._renames(ix temporalsql.indexes) returns table (was name, now name)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    if ix.functions then
        return query
        select old.attname, new.attname
        from temporalsql._source_function(ix) p
        cross join regexp_matches(p.prosqlbody::text, ' :resorigtbl [0-9]+ :resorigcol ([0-9]+) ', 'g')
            with ordinality origin (attnum, place)
        join pg_type result on result.oid = p.prorettype
        join pg_attribute old on old.attrelid = result.typrelid and old.attnum = origin.place
        join pg_attribute new on new.attrelid = ix.table_id and new.attnum = origin.attnum[1]::integer
        where origin.place > 1
        order by origin.place;
    else
        -- The catalog's row is written whenever the statistics object is made, so it has the former names.
        return query
        select (temporalsql._source_columns(i))[origin.place], new.attname
        from temporalsql.indexes i
        cross join regexp_matches((temporalsql._source_statistics(i)).stxexprs::text, ' :varattno ([0-9]+) ', 'g')
            with ordinality origin (attnum, place)
        join pg_attribute new on new.attrelid = i.table_id and new.attnum = origin.attnum[1]::integer
        where (i.schema_name, i.name) = (ix.schema_name, ix.name)
        order by origin.place;
    end if;
end
$$;
