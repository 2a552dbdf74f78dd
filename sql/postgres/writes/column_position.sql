-- The position, among its table's live columns, of the column that the function columns_function selects as result
-- number column_number. Given constants, the planner calls this once for each plan.
--
-- Column numbers do not survive a dump, so they are read from that function's parsed body. A snapshot older than the
-- function cannot see it; the recorded values then apply. has_column_privilege is null for a dropped column, in any
-- snapshot.
create or replace function temporalsql_writes._get_position_when_planned(
    columns_function regproc, column_number integer, recorded_table oid, recorded_attnums smallint[]) returns integer
language plpgsql immutable parallel safe set search_path = pg_catalog, pg_temp as $$
declare
    origin constant text[] := (
        select m.origin
        from pg_proc p, regexp_matches(p.prosqlbody::text, ' :resorigtbl ([0-9]+) :resorigcol ([0-9]+) ', 'g')
            with ordinality m (origin, number)
        where p.oid = columns_function and m.number = column_number);
begin
    return (
        select count(has_column_privilege(coalesce(origin[1]::oid, recorded_table), attnum::smallint, 'select'))
        from generate_series(1, coalesce(origin[2]::smallint, recorded_attnums[column_number])) attnum);
end
$$;

-- Declares that value has the type of type_sample. The body is parsed only where the call survives constant folding,
-- so an unreachable CASE arm may pass a value of any type.
create or replace function temporalsql_writes._assume_type(value anyelement, type_sample anycompatible)
returns anycompatible
language sql immutable parallel safe as 'select $1';
