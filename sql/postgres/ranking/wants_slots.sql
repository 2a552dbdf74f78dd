-- Whether an index could have slot trees. Each partition or child would add a descent for every list.
create or replace function temporalsql._may_have_slots(ix temporalsql.indexes) returns boolean
language sql stable
return ix.weight_column is not null and ix.functions and exists (select from temporalsql._key_columns(ix.table_id))
    and (select c.relkind <> 'p' from pg_class c where c.oid = ix.table_id)
    and not exists (select from pg_inherits h where h.inhparent = ix.table_id);

-- Whether it was spared them, because its rows are short.
create or replace function temporalsql._sorts_instants(ix temporalsql.indexes) returns boolean
language sql stable
return ix.slot_bits is null and temporalsql._may_have_slots(ix);

-- With this many rows at an instant, sorting them for a top ten takes as long as reading the slot trees. That is
-- measured with one type; with eight it is 800.
create or replace function temporalsql._slots_pay_from() returns integer
language sql immutable
return 200;
