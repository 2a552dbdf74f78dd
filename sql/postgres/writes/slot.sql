-- The list that holds a row in the _slots B-tree, from the ordinals of its bounds. A slot is 2^bits ordinals.
-- A row of class j ends at most 4^j slots after the one in which it starts, and is listed by its start in blocks of a
-- quarter as many slots, or of one. The list's number is the block's, with the class in its last six bits. Rows past
-- the last class, such as open ones, share list -1.
-- Indexes store the result, so it can never change, and operators are qualified so that no search path can change it.
-- It is not SQL, since every scan would then set up the inlined expression.
create or replace function temporalsql_writes._slot(low bigint, high bigint, bits integer, last_class integer)
returns bigint
language plpgsql immutable parallel safe as $$
declare
    crossed constant bigint := (high operator(pg_catalog.>>) bits) operator(pg_catalog.-)
        (low operator(pg_catalog.>>) bits);
    class integer := 0;
begin
    if crossed operator(pg_catalog.>) 1 then
        class := (66 operator(pg_catalog.-) position(B'1' in (crossed operator(pg_catalog.-) 1)::bit(64)))
            operator(pg_catalog./) 2;
    end if;
    return case when class operator(pg_catalog.<=) last_class
        then low operator(pg_catalog.>>) bits
            operator(pg_catalog.>>) greatest(0, (class operator(pg_catalog.-) 1) operator(pg_catalog.*) 2)
            operator(pg_catalog.<<) 6 operator(pg_catalog.|) class
        else -1 end;
end
$$;
