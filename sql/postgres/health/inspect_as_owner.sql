-- Generates _inspect, through which a role that may read the whole table has its owner inspect it.
create or replace function temporalsql._create_inspect(ix temporalsql.indexes) returns void
language sql
return temporalsql._create_function(ix, '_inspect', 'thorough boolean',
    'returns jsonb language sql stable security definer set search_path = pg_catalog, pg_temp',
    format($body$
select temporalsql._inspect(i, thorough)
from temporalsql._find_index(%L) i join pg_class c on c.oid = i.table_id
where has_table_privilege(session_user, c.oid, 'select') and not c.relrowsecurity
$body$, temporalsql._object(ix, '')));

-- _inspect's findings, with the rights of the table's owner and never the caller's own; null if that cannot be had.
-- SET ROLE would not do, since the owner's code could reset it. Whatever that code leaves in the session is undone.
create or replace function temporalsql._inspect_as_owner(
    ix temporalsql.indexes, marks pg_description[], thorough boolean) returns jsonb
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    owner constant regrole := (select c.relowner from pg_class c where c.oid = ix.table_id);
    writable constant boolean := not current_setting('transaction_read_only')::boolean;
    stored record;
    findings jsonb;
begin
    if ix.generation = 0 or exists (select from temporalsql._damage(ix))
        or not has_table_privilege(ix.table_id, 'select') or temporalsql._strayed(ix, marks) is not null
    then
        return null;
    end if;

    -- The block below is rolled back. If it created the session's temporary schema, every call would do so again,
    -- and each time invalidate all cached plans.
    if writable and pg_my_temp_schema() = 0 and has_database_privilege(current_database(), 'temporary')
        and pg_has_role(owner, 'usage') and not pg_has_role(owner, current_user, 'usage')
    then
        create type pg_temp.temporalsql_inspect as ();
        drop type pg_temp.temporalsql_inspect;
    end if;

    begin
        if pg_has_role(owner, current_user, 'usage') then
            -- The owner has every right that the caller has.
            findings := temporalsql._inspect(ix, thorough);
        elsif pg_has_role(owner, 'usage') then
            -- The owner cannot alter a function that is never committed. A caller with such rights takes no other way.
            if writable then
                create function pg_temp.temporalsql_inspect(temporalsql.indexes, boolean) returns jsonb
                language sql stable security definer set search_path = pg_catalog, pg_temp
                as 'select temporalsql._inspect($1, $2)';
                grant execute on function pg_temp.temporalsql_inspect to public;
                execute format('alter function pg_temp.temporalsql_inspect owner to %s', owner);
                execute 'select pg_temp.temporalsql_inspect($1, $2)' into findings using ix, thorough;
            end if;
        else
            set local transaction_read_only = on;
            select p.oid, p.xmin into stored from pg_proc p
            where p.oid = to_regprocedure(temporalsql._object(ix, '_inspect') || '(boolean)')
              and p.prosecdef and p.proowner = owner and p.provariadic = 0 and p.prorettype = 'jsonb'::regtype;
            if found then
                execute format('select %s($1)', temporalsql._object(ix, '_inspect')) into findings using thorough;
                findings := (select findings from pg_proc p where p.oid = stored.oid and p.xmin = stored.xmin);
            end if;
        end if;
        raise sqlstate 'TS000';
    exception
        when sqlstate 'TS000' or insufficient_privilege then
            return findings;
        when others then
            -- One owner's faulty function must not keep status() from listing every other index.
            if thorough then
                raise;
            end if;
            return null;
    end;
end
$$;
