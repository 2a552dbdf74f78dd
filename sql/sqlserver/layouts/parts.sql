-- The templates that apply to an index: those all of whose needs are among its traits.
create or alter function temporalsql._parts(@id int)
returns table
as return
select t.step, t.kind, t.name, t.body, concat(quotename(i.schema_name), N'.', quotename(i.name + t.name)) as quoted
from temporalsql.indexes i
cross join (select * from temporalsql._entry_templates
            union all select * from temporalsql._tide_templates
            union all select * from temporalsql._ritree_templates
            union all select * from temporalsql._slot_templates
            union all select * from temporalsql._query_templates) t
where i.id = @id and not exists (
    select 1 from string_split(t.needs, ' ') need
    where need.value not in (
        '', i.layout, iif(i.bounds = '[]', 'closed', 'half_open'),
        iif(i.keyed = 1, 'keyed', 'keyless'), iif(i.slotted = 1, 'slotted', 'sorted'),
        iif(i.history_table is null, 'plain', 'versioned'), iif(i.value_column is null, '', 'valued'),
        iif(i.type_column is null, '', 'typed'), iif(i.weight_column is null, '', 'weighted'))
      and not (need.value = 'partitioned'
               and exists (select 1 from temporalsql.partition_columns p where p.index_id = i.id)));
