-- Tells server runs and roles apart. While this and the snapshot stay the same, so does every table.
--
-- When one process crashes the server recovers without restarting, and may lose commits and use their ids again.
-- It then resets its statistics. PostgreSQL 14 keeps those in a file, which is too slow to read for every query, so
-- there the last replayed LSN is used: each crash recovery advances it. A standby, promoted or not, omits it, since
-- replay advances it too. A crash clears the last received LSN, which identifies a promoted standby.
create or replace function temporalsql._session() returns text
language sql stable
return concat(date_part('epoch', pg_postmaster_start_time()), ' ',
    case when current_setting('server_version_num') >= '150000' collate "C"
        then date_part('epoch', pg_stat_get_bgwriter_stat_reset_time())::text
        when not pg_is_in_recovery() and pg_last_wal_receive_lsn() is null
        then pg_last_wal_replay_lsn()::text end, ' ',
    quote_ident(current_user), ';');
