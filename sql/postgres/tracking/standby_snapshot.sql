-- A standby's pg_current_snapshot() lists no open transactions, so this asks after each that could be: those that
-- were open in the caller's last snapshot, whose xmax was since, and those begun later. It also lists subtransactions.
--
-- The answers are of this moment and not of the statement's snapshot. So the result is safe only as the position of a
-- reader that reads in a later statement: all that it leaves out has ended by then, and the rest is just read twice.
create or replace function temporalsql._standby_snapshot(since xid8, open xid8[]) returns text
language plpgsql volatile set search_path = pg_catalog, pg_temp as $$
declare
    now constant pg_snapshot := pg_current_snapshot();
    oldest constant xid8 := pg_snapshot_xmin(now);
    next constant xid8 := pg_snapshot_xmax(now);
begin
    return concat(oldest, ':', next, ':', array_to_string(array(
        select x
        from (select unnest(open)
              union all
              select generate_series(greatest(since, oldest)::text::bigint, next::text::bigint - 1)::text::xid8
             ) candidate (x)
        where case when x >= oldest and x < next then pg_xact_status(x) = 'in progress' end
        order by x), ','));
end
$$;
