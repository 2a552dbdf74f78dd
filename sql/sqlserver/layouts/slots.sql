-- The typed-interval tables for top-k. Each duration class cuts time into slots a quarter of its longest row wide, and
-- a row is listed, by type and weight, in each of the at most six slots that it meets. An instant reads the head of one
-- list for each class. A window takes a row from the first of its slots that lies in the window, and so only once.
-- The view has a join, for which writers take range locks, so it is built only on request.
create or alter view temporalsql._slot_templates
as
select t.step, t.kind, t.name, t.needs, t.body
from (values
(null, null, 'ranks', 'slotted', convert(nvarchar(max), N'{schema}.[{name}_ranks]')),
(null, null, 'width', 'slotted', N'(case {width_cases} else {max} end)'),
(40, 'table', '_slots', 'slotted', N'create table {schema}.[{name}_slots] (n tinyint not null primary key)'),
(41, 'data', '_slots', 'slotted', N'insert {schema}.[{name}_slots] (n) values (0), (1), (2), (3), (4), (5)'),
(42, 'view', '_ranks', 'slotted', N'create view {ranks} with schemabinding as
select {width} as _width, {first} / {width} + q.n as _slot, q.n as _n,
       {type} as _type, {weight} as _weight, {s} as _s, {e} as _e, {t_key}
from {table} t join {schema}.[{name}_slots] q on q.n = 0 or q.n <= {last} / {width} - {first} / {width}
where {weight} is not null'),
(43, 'index', '_ranks', 'slotted',
N'create unique clustered index by_weight on {ranks} (_width, _slot, _weight desc, {key})'),
(44, 'index', '_ranks', 'slotted typed',
N'create index by_type on {ranks} (_type, _width, _slot, _weight desc) include (_n, _s, _e)'),
(45, 'deny', '_ranks', 'slotted', N'deny select on {ranks} to public'),

-- The first slot is read apart from the later ones, since only within one slot is a list in order of weight.
(null, null, 'head', 'slotted', N'select top (@k) v._weight, {v_key} from {ranks} v with (noexpand, forceseek)
    where v._width = c.width
      and (v._s {before} @hi or @instant = 1 and v._s = @hi or v._s is null or @hi is null)
      and (v._e {after} @lo or v._e is null or @lo is null)'),
(null, null, 'first_slot', 'slotted', N'v._slot = w.lo / c.width order by v._weight desc, {v_key}'),
(null, null, 'later_slots', 'slotted',
N'v._slot > w.lo / c.width and v._slot <= w.hi / c.width and v._n = 0 order by v._weight desc, {v_key}'),
(46, 'function', '_heaviest', 'slotted',
N'create or alter function {schema}.[{name}_heaviest](@lo bigint, @hi bigint, @instant bit, @type {type_type}, @k int)
returns table as return
select top (@k) {v_key}
from {window}
cross join (select c.limit / 2 from (values {classes}) c (node, limit) union all select {max}) c (width)
cross apply (
    select * from ({head} and @type is null and {first_slot}) a
    union all select * from ({head} and @type is null and {later_slots}) a
    union all select * from ({head} and v._type = @type and {first_slot}) a
    union all select * from ({head} and v._type = @type and {later_slots}) a) v
order by v._weight desc, {v_key}'),
(null, null, 'top_rows', 'slotted',
N'{schema}.[{name}_heaviest]({from}, {to}, 0, @type, @k) v {row}'),
(null, null, 'top_at_rows', 'slotted',
N'{schema}.[{name}_heaviest]({at}, {at}, 1, @type, @k) v {row} where @at is not null'),

(null, null, 'ranked', 'sorted', N'{weight} is not null and (@type is null or {type} = @type)'),
(null, null, 'top_rows', 'sorted', N'{schema}.[{name}_overlapping](@from, @to) t where {ranked}'),
(null, null, 'top_at_rows', 'sorted', N'{schema}.[{name}_at](@at) t where {ranked}')
) t (step, kind, name, needs, body);
