-- Whether a trigger of ours, running as its function's owner, can write the named tables and call the named routines
-- without failing the statement, and without running anyone else's code. It may also raise an error, which means no.
create or replace function temporalsql_writes._may_write(
    trigger_table oid, trigger_name name, tables text[], routines text[]) returns boolean
language plpgsql stable set plan_cache_mode = force_generic_plan set jit = off as $$
declare
    spelled text;
    id oid;
    ids oid[];
begin
    foreach spelled in array routines loop
        if not has_function_privilege(spelled::regproc, 'execute') then
            return false;
        end if;
    end loop;

    foreach spelled in array tables loop
        id := spelled::regclass;
        ids := ids || id;
        if not (has_table_privilege(id, 'select') and has_table_privilege(id, 'insert')
                and has_table_privilege(id, 'delete')) or row_security_active(id)
        then
            return false;
        end if;
    end loop;

    -- A trigger of the same function holds the tables by identity, in its WHEN clause. It must still stand, and
    -- each table must be what its name leads to, and bear only our triggers. An old snapshot may list tables that have
    -- been dropped since. Those have no file, and do no harm if a rebuild dropped this trigger with them.
    return not exists (
        select from pg_trigger ours
        left join lateral (
            select g.oid from pg_trigger g
            where (g.tgrelid, g.tgfoid) = (ours.tgrelid, ours.tgfoid) and g.tgqual is not null and g.tgnewtable is null
            limit 1) holder on true
        left join pg_depend d on d.classid = 'pg_trigger'::regclass and d.objid = holder.oid
            and d.refclassid = 'pg_class'::regclass and d.deptype = 'n'
        where ours.tgrelid = trigger_table and ours.tgname = trigger_name and case
            when d.refobjid = any (ids) then exists (
                select from pg_trigger other
                where other.tgrelid = d.refobjid and other.tgfoid <> ours.tgfoid and other.tgenabled <> 'D')
            when pg_relation_filenode(d.refobjid) is null then pg_get_triggerdef(ours.oid) is not null
            else (select c.relkind from pg_class c where c.oid = d.refobjid) <> 'S' end);
end
$$;
