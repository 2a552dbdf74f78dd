-- TIDE: one B-tree on (duration class, end). A row whose half duration is under L, and that touches the window,
-- ends in [lo, hi + 2 L]. Rows too long for any class are at node -1 in order of start, or, if they began
-- "since ever", at node -2 in order of end.
create or alter view temporalsql._tide_templates
as
select t.step, t.kind, t.name, t.needs, t.body
from (values
(null, null, 'node', 'tide', convert(nvarchar(max),
N'convert(smallint, case when {end} < {start} then -3 {class_cases} when {first} <= {earliest} then -2 else -1 end)')),
(null, null, 'place', 'tide',
N'case when {half} >= {last_limit} and {first} > {earliest} then {first} else {last} end'),
(null, null, 'layout_columns', 'tide', N'{node} as _node, {place}{apart} as _place'),
(null, null, 'layout_groups', 'tide', N'{node}, {place}{apart}'),
(20, 'function', '_entries', 'tide',
N'create or alter function {schema}.[{name}_entries](@lo bigint, @hi bigint, @reversed bit)
returns table as return
select {entry}
from {window}
cross apply (
    select c.node, w.lo, iif(w.hi < {max} - 2 * c.limit, w.hi, {max} - 2 * c.limit) + 2 * c.limit
    from (values {classes}) c (node, limit)
    union all select -1, {lowest}, w.hi
    union all select -2, w.lo, {highest}
    union all select -3, {reversed_probe}) p (node, low, high)
join {rows} v with (noexpand, forceseek) on v._node = convert(smallint, p.node) and v._place between p.low and p.high
where {touches}')
) t (step, kind, name, needs, body);
