-- One row, with the remedy, if entries name their rows by bounds and the table has no index to seek them in.
create or alter function temporalsql._lookup_obstacle(@id int, @keyed bit)
returns table
as return
select n.quoted as table_name,
       concat(N'has no key that a view can index, so its rows are found by their bounds. ',
              N'First run: create index by_bounds on ',
              n.quoted, N' (', quotename(i.end_column), N', ', quotename(i.start_column), N')') as remedy
from temporalsql.indexes i
cross apply (select concat(quotename(isnull(i.history_schema, i.schema_name)), N'.',
                           quotename(isnull(i.history_table, i.table_name)))) n (quoted)
where i.id = @id and @keyed = 0 and not exists (
    select 1 from sys.indexes x with (nolock)
    where x.object_id = object_id(n.quoted) and x.has_filter = 0 and x.is_disabled = 0
      and index_col(n.quoted, x.index_id, 1) collate database_default = i.end_column
      and index_col(n.quoted, x.index_id, 2) collate database_default = i.start_column);
