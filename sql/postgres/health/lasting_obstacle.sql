-- The obstacle that no rebuild can remove; no row if there is none. The library knows it by this name.
create or replace function temporalsql._damage(ix temporalsql.indexes) returns table (problem text, remedy text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    home constant oid := temporalsql._home(ix);
begin
    return query
    select * from temporalsql._describe_swap(temporalsql._object(ix, ''), ix.table_id, ix.table_schema, ix.table_name);
    if found then
        return;
    elsif not exists (select from pg_class c where c.oid = ix.table_id) then
        problem := 'the table of temporal index %L was dropped';
    elsif home is null then
        problem := 'a column or a function of temporal index %L was dropped';
    elsif home is distinct from to_regnamespace(quote_ident(ix.schema_name))::oid then
        problem := 'the schema of temporal index %L was renamed';
    elsif ix.functions then
        return;
    elsif ix.bound_type <> any (temporalsql._present_bound_types(ix)) then
        problem := 'a bound of temporal index %L has changed its type';
    else
        return;
    end if;

    problem := format(problem, ix.name);
    remedy := 'Remove the index with temporalsql.drop_index, and create it again if it is still wanted.';
    return next;
end
$$;
