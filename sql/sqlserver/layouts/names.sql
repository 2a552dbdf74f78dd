-- The placeholders that hold a user's names. They are quoted here, and _script never looks inside them.
-- A list is one row for each item, which _script joins.
create or alter function temporalsql._names(@id int)
returns table
as return
select convert(varchar(20), v.name) as name, 0 as position, N'' as separator, convert(nvarchar(max), v.body) as body
from temporalsql.indexes i
cross apply (select concat(quotename(i.schema_name), N'.', quotename(i.table_name)),
                    concat(quotename(isnull(i.history_schema, i.schema_name)), N'.',
                           quotename(isnull(i.history_table, i.table_name)))) n (present, indexed)
cross apply (values
    ('schema', quotename(i.schema_name)),
    ('name', replace(i.name, N']', N']]')),
    ('table', n.present),
    ('indexed', n.indexed),
    ('table_text', concat(N'N''', replace(n.present, N'''', N''''''), N'''')),
    ('indexed_text', concat(N'N''', replace(n.indexed, N'''', N''''''), N'''')),
    ('start', N't.' + quotename(i.start_column)),
    ('end', N't.' + quotename(i.end_column)),
    ('value', N't.' + quotename(i.value_column)),
    ('weight', N't.' + quotename(i.weight_column)),
    ('type', isnull(N't.' + quotename(i.type_column), N'convert(bigint, null)')),
    ('type_type', iif(i.type_column is null, N'bigint', null))) v (name, body)
where i.id = @id
union all
select v.name, 0, N'', o.sql
from temporalsql.indexes i
cross apply (values ('s', N't.' + quotename(i.start_column)), ('e', N't.' + quotename(i.end_column)),
                    ('from', N'@from'), ('to', N'@to'), ('at', N'@at')) v (name, value)
cross apply temporalsql._ordinal_sql(i.bound_type, v.value) o
where i.id = @id
union all
select v.name, v.position, v.separator, v.body
from temporalsql.indexes i
cross join temporalsql._index_columns(@id) c
cross apply (values
    ('value_type', iif(c.name = i.value_column, 0, null), N'', c.argument),
    ('type_type', iif(c.name = i.type_column, 0, null), N'', c.argument),
    ('columns', c.position, N', ', N't.' + c.quoted),
    -- Taking a carried column from the entry lets a caller's filter on it reach the view's indexes.
    ('found_columns', c.position, N', ', iif(c.carried = 1, N'v.', N't.') + c.quoted),
    ('t_carried', iif(c.carried = 1, c.position, null), N', ', N't.' + c.quoted),
    ('v_carried', iif(c.carried = 1, c.position, null), N', ', N'v.' + c.quoted),
    ('partition', c.partition_ordinal, N', ', c.quoted),
    ('key', c.key_ordinal, N', ', c.quoted),
    ('t_key', c.key_ordinal, N', ', N't.' + c.quoted),
    ('v_key', c.key_ordinal, N', ', N'v.' + c.quoted),
    ('same_key', c.key_ordinal, N' and ', concat(N't.', c.quoted, N' = v.', c.quoted)),
    -- The weight comes first, and only there even if it is in the key: ORDER BY takes no column twice.
    ('rank_order', iif(c.name = i.weight_column, 0, c.key_ordinal), N', ',
     concat(N't.', c.quoted, iif(c.name = i.weight_column, N' desc', N'')))) v (name, position, separator, body)
where i.id = @id and v.position is not null;
