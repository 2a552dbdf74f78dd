-- The table on which the triggers of a function may write, as of this very moment; else null. The answer must hold
-- until one of the named tables is altered, so it counts only rights that the role has as their owner, and none that
-- it could lose with a membership. Being volatile gives it a snapshot of its own, but only in READ COMMITTED.
create or replace function temporalsql_writes._vouched_table(handler regproc, tables regclass[]) returns oid
language plpgsql volatile as $$
begin
    if current_setting('transaction_isolation') <> 'read committed' or exists (
        select from pg_class c, unnest(array['select', 'insert', 'delete']) privilege
        where c.oid = any (tables) and not (
            pg_get_userbyid(c.relowner) = current_user and not c.relforcerowsecurity
            and coalesce(c.relacl, acldefault('r', c.relowner))
                @> makeaclitem(c.relowner, c.relowner, privilege, false)))
    then
        return null;
    end if;

    return (
        select min(g.tgrelid)
        from pg_depend d join pg_trigger g on d.classid = 'pg_trigger'::regclass and g.oid = d.objid
        where d.refclassid = 'pg_proc'::regclass and d.refobjid = handler
          and g.tgparentid = 0 and g.tgname <> 'temporalsql_watch' and g.tgenabled <> 'D'
        having bool_and(temporalsql_writes._may_write(g.tgrelid, g.tgname, tables::text[], '{}')));
end
$$;

-- The same, once for each plan. Given constants, the planner calls an immutable function and keeps the result. The
-- server discards that plan when a table that it names as a regclass is altered or given a trigger, or any schema is.
create or replace function temporalsql_writes._vouched_when_planned(handler regproc, tables regclass[]) returns oid
language plpgsql immutable as $$
begin
    return temporalsql_writes._vouched_table(handler, tables);
end
$$;
