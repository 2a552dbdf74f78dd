-- A snapshot to prune by. The server's own leaves the current transaction out of its list, as if that had
-- committed.
create or replace function temporalsql._checkpoint() returns pg_snapshot
language sql stable
return (
    select concat(pg_snapshot_xmin(s), ':', pg_snapshot_xmax(s), ':', array_to_string(array(
        select x from (select pg_snapshot_xip(s) union select pg_current_xact_id_if_assigned()) open (x)
        where x < pg_snapshot_xmax(s)
        order by x), ','))::pg_snapshot
    from pg_current_snapshot() s);
