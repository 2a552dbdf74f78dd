-- An object of an index that its table's owner does not own, as after ALTER TABLE ... OWNER TO; null if there is none.
create or replace function temporalsql._strayed(ix temporalsql.indexes, marks pg_description[]) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp set plan_cache_mode = force_generic_plan as $$
begin
    return (
        select format('%s %s belongs to role %s',
            o.kind, (pg_identify_object(o.catalog, o.id, 0)).identity, o.owner::regrole)
        from temporalsql._get_marked_objects(ix, marks) o join pg_class t on t.oid = ix.table_id
        where o.owner <> t.relowner and o.kind <> 'statistics'
        limit 1);
end
$$;

create or replace function temporalsql._strayed(ix temporalsql.indexes) returns text
language sql stable
return temporalsql._strayed(ix, temporalsql._find_marks(ix));

-- A right that is missing, or an object that is another's, with the remedy; null if all is in order.
create or replace function temporalsql._rights_problem(ix temporalsql.indexes, marks pg_description[]) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    table_owner constant regrole := (select c.relowner from pg_class c where c.oid = ix.table_id);
    strayed constant text := temporalsql._strayed(ix, marks);
    found_problem text;
begin
    if not has_schema_privilege('public', 'temporalsql_writes', 'usage') or exists (
        -- pg_proc has no index on the schema.
        select from pg_depend d
        where d.refclassid = 'pg_namespace'::regclass and d.refobjid = 'temporalsql_writes'::regnamespace
          and d.classid = 'pg_proc'::regclass and not has_function_privilege('public', d.objid, 'execute'))
    then
        return 'writes can fail, since PUBLIC may not use the routines in schema temporalsql_writes. '
            'Grant USAGE on it and EXECUTE on them to PUBLIC.';
    elsif strayed is not null then
        return format('%s, and its table to role %s. As a member of both: %s',
            strayed, table_owner, temporalsql._advice(ix, 'repair'));
    elsif ix.retention is null and not temporalsql._has_side_tables(ix) then
        return null;
    end if;

    select format('its triggers run as role %s, which lacks %s. Grant that.', table_owner, needed.privilege)
    into found_problem
    from (values
        (has_schema_privilege(table_owner, temporalsql._home(ix), 'usage'),
         format('USAGE on schema %I', ix.schema_name)),
        (has_schema_privilege(table_owner, 'temporalsql', 'usage'), 'USAGE on schema temporalsql'),
        (has_function_privilege(table_owner, 'temporalsql._prune'::regproc, 'execute'),
         'EXECUTE in schema temporalsql'),
        (has_table_privilege(table_owner, 'temporalsql.indexes'::regclass, 'select'), 'SELECT on temporalsql.indexes')
    ) needed (held, privilege)
    where not needed.held
    limit 1;

    return coalesce(found_problem, (
        select format('trigger %I on %s would run as role %s, so nothing is written there. Drop that trigger.',
            g.tgname, o.id::regclass, table_owner)
        from temporalsql._get_marked_objects(ix, marks) o join pg_trigger g on o.kind = 'table' and g.tgrelid = o.id
        where g.tgname <> 'temporalsql_watch' and g.tgenabled <> 'D'
        limit 1));
end
$$;
