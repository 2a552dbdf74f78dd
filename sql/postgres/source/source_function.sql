-- An index is tied to its table's columns by an object named <index>_source: a function, or with functions => false
-- a statistics object. Each is found by its bond to the table, so that a renamed schema does not hide it.
create or replace function temporalsql._source_function(ix temporalsql.indexes) returns pg_proc
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return (
        select p from pg_depend d join pg_proc p on p.oid = d.objid
        join pg_description mark on (mark.objoid, mark.classoid, mark.objsubid) = (p.oid, d.classid, 0)
        where d.refclassid = 'pg_class'::regclass and d.refobjid = ix.table_id and d.classid = 'pg_proc'::regclass
          and p.proname = (ix.name || '_source')::name and mark.description = 'TemporalSql ' || ix.name
        limit 1);
end
$$;

create or replace function temporalsql._source_statistics(ix temporalsql.indexes) returns pg_statistic_ext
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return (
        select s from pg_statistic_ext s
        where s.stxrelid = ix.table_id and s.stxname = (ix.name || '_source')::name
          and obj_description(s.oid, 'pg_statistic_ext') = 'TemporalSql ' || ix.name
        limit 1);
end
$$;

-- The schema in which that object lies; null if it is gone.
create or replace function temporalsql._home(ix temporalsql.indexes) returns oid
language plpgsql stable as $$
begin
    if ix.functions then
        return (temporalsql._source_function(ix)).pronamespace;
    end if;
    return (temporalsql._source_statistics(ix)).stxnamespace;
end
$$;
