-- Takes the locks that a change of format needs: the tables whose triggers are replaced, and then the catalog.
-- Writers lock in that order too. On a timeout all locks are released, so the upgrade is never part of a deadlock.
do $$
declare
    session_lock_timeout constant text := current_setting('lock_timeout');
    stored_version constant integer := (select version from temporalsql.format);
    command text;
begin
    if not current_setting('temporalsql.format_changed')::boolean then
        return;
    end if;

    perform set_config('lock_timeout', '200ms', true);
    loop
        begin
            for command in
                -- The slot tables of format 1 cannot be dropped while they are read.
                select format('lock table %s in %s mode', i.table_id,
                    case when has_slot_tables then 'access exclusive' else 'share row exclusive' end)
                from temporalsql.indexes i join pg_class c on c.oid = i.table_id,
                     lateral (select stored_version = 1 and i.slot_bits is not null) s (has_slot_tables)
                where pg_has_role(c.relowner, 'usage') and has_schema_privilege(c.relnamespace, 'usage')
                  and (has_slot_tables or i.count_bits is not null or i.retention is not null)
            loop
                execute command;
            end loop;
            lock table temporalsql.indexes;
            exit;
        exception when lock_not_available then
            perform pg_sleep(0.5);
        end;
    end loop;
    perform set_config('lock_timeout', session_lock_timeout, true);
end
$$;
