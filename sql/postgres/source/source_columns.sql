-- The columns that an index's queries read, each once.
create or replace function temporalsql._source_columns(ix temporalsql.indexes) returns name[]
language sql stable
return array(
    select c.name
    from unnest(array[ix.start_column, ix.end_column, ix.value_column, ix.type_column, ix.weight_column]
                || ix.partition_by
                || array(select k.name from temporalsql._key_columns(ix.table_id) k
                         where ix.weight_column is not null and ix.functions)) with ordinality c (name, place)
    where c.name is not null
    group by c.name
    order by min(c.place));
