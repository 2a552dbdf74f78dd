-- A row's node in the slot tables of format 1, whose triggers call this until their index is repaired.
create or replace function temporalsql_writes._slot_node(low bigint, high bigint, bits integer, levels integer)
returns bigint
language sql immutable parallel safe
return case
    when low >> bits >= high >> bits then (low >> bits << 1) | 1
    when (low # high) >> bits >> levels <> 0 then 0
    else ((low >> bits << 1) | (1::bigint << (65 - position(B'1' in ((low # high) >> bits)::bit(64)))))
        & (-1::bigint << (65 - position(B'1' in ((low # high) >> bits)::bit(64)))) end;
