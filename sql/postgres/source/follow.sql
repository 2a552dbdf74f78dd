-- The types of an index's start and end as they are now, or twice that of its range's bounds.
create or replace function temporalsql._present_bound_types(ix temporalsql.indexes) returns regtype[]
language sql stable
return array(
    select coalesce(r.rngsubtype::regtype, t.id)
    from pg_attribute a cross join temporalsql._base_type(a.atttypid) t (id) left join pg_range r on r.rngtypid = t.id
    where a.attrelid = ix.table_id and a.attname in (ix.start_column, ix.end_column));

-- A catalog row with its columns under their present names.
create or replace function temporalsql._follow(ix temporalsql.indexes) returns temporalsql.indexes
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    names jsonb := (select jsonb_object_agg(c.was, c.now) from temporalsql._renames(ix) c where c.was <> c.now);
begin
    if names is not null then
        ix.start_column := coalesce(names ->> ix.start_column, ix.start_column);
        ix.end_column := coalesce(names ->> ix.end_column, ix.end_column);
        ix.value_column := coalesce(names ->> ix.value_column, ix.value_column);
        ix.type_column := coalesce(names ->> ix.type_column, ix.type_column);
        ix.weight_column := coalesce(names ->> ix.weight_column, ix.weight_column);
        ix.partition_by := array(select coalesce(names ->> c, c) from unnest(ix.partition_by) c);
    end if;

    -- Without functions the bounds can be widened, and the B-trees' expressions serve the wider types too.
    if not ix.functions and ix.bound_type in ('smallint'::regtype, 'integer'::regtype) then
        ix.bound_type := coalesce(
            (select wider from unnest('{integer,bigint}'::regtype[]) wider
             where wider = all (temporalsql._present_bound_types(ix)) order by wider limit 1),
            ix.bound_type);
    end if;
    return ix;
end
$$;
