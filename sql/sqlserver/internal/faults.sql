-- One row for each part of an index, with what is wrong with it and the remedy, or null. It compares what was built
-- with the table, never with today's templates. "bars_refresh" says that new functions alone would not work.
create or alter function temporalsql._faults(@id int)
returns table
as return
select p.step, convert(nvarchar(600), p.quoted) as part, iif(p.kind = 'function', 0, 1) as bars_refresh,
       convert(nvarchar(max), case
           when object_id(p.quoted) is null
               then concat(N'It is missing. Call temporalsql.',
                           iif(p.kind = 'function', N'refresh.', N'rebuild.'))
           when (select count(*) from sys.indexes x with (nolock)
                 where x.object_id = object_id(p.quoted) and x.is_disabled = 0)
              < (select count(*) from temporalsql._parts(@id) x where x.kind = 'index' and x.name = p.name)
               then N'One of its indexes is missing or disabled. Call temporalsql.rebuild.' end) as fault
from temporalsql._parts(@id) p
where p.kind in ('view', 'table', 'function')
union all
select 100, N'definition', iif(d.lasting is null, 0, 1), coalesce(d.lasting, d.passing)
from temporalsql.indexes i
cross apply (select object_id(concat(quotename(i.schema_name), N'.', quotename(i.table_name))),
                    object_id(concat(quotename(i.history_schema), N'.', quotename(i.history_table))),
                    object_id(concat(quotename(i.schema_name), N'.', quotename(i.name + N'_rows'))),
                    object_id(concat(quotename(i.schema_name), N'.', quotename(i.name + N'_touching'))))
    o (table_id, history_id, rows_id, touching_id)
cross apply (select
    case
        -- The view's clustered key is _node, _place and then the primary key that the table had.
        when i.keyed = 1 and exists (
            select 1 from temporalsql._index_columns(@id) c
            where isnull(c.key_ordinal, 0) <> isnull((
                select k.key_ordinal - 2 from sys.index_columns k with (nolock)
                where k.object_id = o.rows_id and k.index_id = 1 and k.key_ordinal > 2
                  and col_name(k.object_id, k.column_id) collate database_default = c.name), 0))
            then N'The table''s primary key has changed. Call temporalsql.rebuild.'
        when i.history_table is not null and not exists (
            select 1 from sys.tables t with (nolock)
            where t.object_id = o.table_id and t.history_table_id = o.history_id)
            then N'The table is no longer versioned into the history that is indexed. Turn that on, or drop the index.'
        else (select concat(N'Table ', l.table_name, N' ', l.remedy)
              from temporalsql._lookup_obstacle(@id, i.keyed) l) end,
    iif(exists (select 1 from sys.columns c with (nolock) where c.object_id in (o.table_id, o.touching_id)
                group by c.name having count(*) = 1),
        N'The functions list other columns than the table has. Call temporalsql.refresh.', null)) d (lasting, passing)
where i.id = @id
union all
select 102, N'rights', 0, iif(exists (
    select 1 from temporalsql._parts(@id) p
    where p.kind = 'deny' and not exists (
        select 1 from sys.database_permissions r with (nolock)
        where r.class = 1 and r.major_id = object_id(p.quoted) and r.type = 'SL' and r.state = 'D'
          and r.grantee_principal_id = database_principal_id(N'public'))),
    N'A role that is denied the table could read its views. Have their owner call temporalsql.refresh.', null);
