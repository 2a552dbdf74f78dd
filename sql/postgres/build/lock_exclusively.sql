-- Takes an ACCESS EXCLUSIVE lock on a table without making another transaction the victim of a deadlock.
--
-- If this transaction queued for it while locking out writers, PostgreSQL would abort any reader that began to write.
-- So an upgrade polls instead, and raises deadlock_detected itself rather than keep others waiting.
create or replace function temporalsql._lock_exclusively(table_id regclass) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    started_at constant timestamptz := clock_timestamp();
    lock_timeout constant interval := nullif(current_setting('lock_timeout')::interval, '0');
    -- How long to poll while another transaction waits for this one.
    blocking_timeout constant interval := current_setting('deadlock_timeout');
    -- Overlapping readers can starve a poll for ever.
    poll_timeout constant interval := 10 * blocking_timeout;
begin
    -- A materialized view cannot be named in LOCK TABLE, and has no writers.
    if (select c.relkind = 'm' from pg_class c where c.oid = table_id) then
        return;
    elsif not exists (select from pg_locks l where l.pid = pg_backend_pid() and l.relation = table_id
                        and l.mode in ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock'))
    then
        execute format('lock table only %s', table_id);
    end if;

    -- This also locks the partitions.
    loop
        begin
            execute format('lock table %s nowait', table_id);
            return;
        exception when lock_not_available then
            if clock_timestamp() > started_at + lock_timeout then
                raise;
            end if;
        end;

        exit when clock_timestamp() > started_at + poll_timeout or exists (
            select from pg_locks waiter
            where case when not waiter.granted then pg_backend_pid() = any (pg_blocking_pids(waiter.pid)) end
              and (clock_timestamp() > started_at + blocking_timeout or waiter.pid in (
                  select holder.pid from pg_locks holder where holder.relation = table_id and holder.granted)));
        perform pg_sleep(0.005);
    end loop;

    perform temporalsql._fail('deadlock_detected',
        format('could not lock table %s exclusively without risking a deadlock with its readers', table_id),
        'Run the call again, in a transaction of its own.');
end
$$;
