-- The functions that users call. Each tests the plain predicate on the rows that the layout finds.
create or alter view temporalsql._query_templates
as
select t.step, t.kind, t.name, t.needs, t.body
from (values
(null, null, 'before', 'half_open', convert(nvarchar(max), N'<')),
(null, null, 'after', 'half_open', N'>'),
(null, null, 'before', 'closed', N'<='),
(null, null, 'after', 'closed', N'>='),
(null, null, 'overlaps', '', N'({start} {before} @to or {start} is null or @to is null)
    and ({end} {after} @from or {end} is null or @from is null)'),

(31, 'function', '_overlapping', '',
N'create or alter function {schema}.[{name}_overlapping](@from {bound}, @to {bound})
returns table as return
select {columns} from {schema}.[{name}_touching]({from}, {to}, 0) t where {overlaps}'),

(32, 'function', '_at', '',
N'create or alter function {schema}.[{name}_at](@at {bound})
returns table as return
select {columns} from {schema}.[{name}_touching]({at}, {at}, 0) t
where @at is not null and ({start} <= @at or {start} is null) and ({end} {after} @at or {end} is null)'),

(33, 'function', '_count', '',
N'create or alter function {schema}.[{name}_count](@from {bound}, @to {bound})
returns table as return
select (select isnull(sum({tally}), 0) from {schema}.[{name}_entries]({from}, {to}, 0) v
        where (v._s {before} {to} or v._s is null or @to is null)
          and (v._e {after} {from} or v._e is null or @from is null)){current_count} as n'),

-- The row's four comparisons with the window are matched against the relation's line in temporalsql._relations.
-- An inline function cannot throw, so an unknown relation fails a conversion whose error quotes the message.
(34, 'function', '_related', '',
N'create or alter function {schema}.[{name}_related](@relation varchar(100), @from {bound}, @to {bound})
returns table as return
select {columns} from {schema}.[{name}_touching](
    case when @relation in ({low_open}) then null
         when @relation in ({low_from}) then {from}
         when @relation in ({low_to}) then {to}
         else convert(int, concat(''Relation '', @relation, '' is unknown. Use {relation_names}.'')) end,
    case when @relation in ({high_open}) then null when @relation in ({high_to}) then {to} else {from} end, 1) t
where concat(
    case when {start} = @from or {start} is null and @from is null then ''=''
         when {start} < @from or {start} is null then ''<'' else ''>'' end,
    case when {start} = @to then ''='' when {start} > @to then ''>'' else ''<'' end,
    case when {end} = @from then ''='' when {end} < @from then ''<'' else ''>'' end,
    case when {end} = @to or {end} is null and @to is null then ''=''
         when {end} > @to or {end} is null then ''>'' else ''<'' end)
like case @relation {relation_patterns} end'),

(null, null, 'duration', '', N'convert(decimal(20, 0), {e}) - {s}'),
(35, 'function', '_lasting', '',
N'create or alter function {schema}.[{name}_lasting](@from {bound}, @to {bound}, @min bigint, @max bigint)
returns table as return
select {columns} from {schema}.[{name}_overlapping](@from, @to) t
where ({duration} >= @min or @min is null or {start} is null or {end} is null)
  and ({duration} <= @max or @max is null)'),

(36, 'function', '_valued', 'valued',
N'create or alter function {schema}.[{name}_valued](@from {bound}, @to {bound}, @min {value_type}, @max {value_type})
returns table as return
select {columns} from {schema}.[{name}_overlapping](@from, @to) t
where {value} is not null and ({value} >= @min or @min is null) and ({value} <= @max or @max is null)'),

-- A function's rows have no order, so the rank is a column.
(null, null, 'rank', 'weighted', N'order by {rank_order}'),
(50, 'function', '_top', 'weighted',
N'create or alter function {schema}.[{name}_top](@from {bound}, @to {bound}, @type {type_type}, @k int)
returns table as return
select top (@k) {columns}, row_number() over ({rank}) as temporalsql_rank from {top_rows} {rank}'),
(51, 'function', '_top_at', 'weighted',
N'create or alter function {schema}.[{name}_top_at](@at {bound}, @type {type_type}, @k int)
returns table as return
select top (@k) {columns}, row_number() over ({rank}) as temporalsql_rank from {top_at_rows} {rank}')
) t (step, kind, name, needs, body);
