-- The RI-tree: B-trees on (fork node, end) and (fork node, start). A row's fork node is its last leaf with every bit
-- cleared below the highest one in which its two leaves differ. A window reads, by end, the nodes inside it and the
-- left ancestors of its start, and by start the right ancestors of its end. No node is named twice.
create or alter view temporalsql._ritree_templates
as
select t.step, t.kind, t.name, t.needs, t.body
from (values
(null, null, 'last_leaf', 'ritree', convert(nvarchar(max), N'({last} / {leaf} + {shift})')),
(null, null, 'parting', 'ritree', N'(({first} / {leaf} + {shift}) ^ {last_leaf})'),
(null, null, 'node', 'ritree', N'case when {end} < {start} then -3 else {last_leaf} & case {mask_cases} end end'),
(null, null, 'layout_columns', 'ritree', N'{node} as _node, {last}{apart} as _place, {first}{apart} as _first'),
(null, null, 'layout_groups', 'ritree', N'{node}, {last}{apart}, {first}{apart}'),
(null, null, 'leaves', 'ritree', N'{window}
cross apply (select w.lo / {leaf} + {shift}, w.hi / {leaf} + {shift}, iif(w.lo > w.hi, w.lo, w.hi) / {leaf} + {shift})
    l (lo, hi, inner_last)'),
(13, 'index', '_rows', 'ritree', N'create index by_start on {rows} (_node, _first) include (_s, _e)'),
(14, 'index', '_rows', 'ritree keyed partitioned',
N'create index by_start_p on {rows} ({partition}, _node, _first) include (_s, _e)'),
(20, 'function', '_entries', 'ritree',
N'create or alter function {schema}.[{name}_entries](@lo bigint, @hi bigint, @reversed bit)
returns table as return
select {entry}
from {leaves}
join {rows} v with (noexpand, forceseek) on v._node between l.lo and l.inner_last
where {touches}
union all
select {entry}
from {leaves}
cross apply (
    select l.lo & -b.level, w.lo, {highest} from (values {levels}) b (level)
    where (l.lo & b.level) <> 0 and (l.lo & -b.level) < l.lo
    union all select -3, {reversed_probe}) p (node, low, high)
join {rows} v with (noexpand, forceseek) on v._node = p.node and v._place between p.low and p.high
where {touches}
union all
select {entry}
from {leaves}
cross apply (select (l.hi & -b.level) + b.level from (values {levels}) b (level) where (l.hi & b.level) = 0) p (node)
join {rows} v with (noexpand, forceseek) on v._node = p.node and v._first <= w.hi
where p.node > l.inner_last and {touches}')
) t (step, kind, name, needs, body);
