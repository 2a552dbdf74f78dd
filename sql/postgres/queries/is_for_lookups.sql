-- Whether the table is one of ranges to look values up in: it is large, and a value has about one match.
-- It affects speed only.
create or replace function temporalsql._is_for_lookups(ix temporalsql.indexes, sample temporalsql._sample)
returns boolean
language sql stable
return ix.layout = 'tide' and cardinality(ix.partition_by) = 0
    and (select c.relkind <> 'p' from pg_class c where c.oid = ix.table_id)
    and (sample.table_rows > temporalsql._grown_rows() and temporalsql._rows_at_an_instant(ix, sample) < 2) is true;
