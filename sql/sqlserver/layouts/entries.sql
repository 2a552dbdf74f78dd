-- The indexed view that holds a layout's entries, and the way from entries back to rows.
--
-- A template with a step is a statement; one without is a placeholder. "needs" lists the traits (see _parts) that
-- an index must have for it to apply. Entries have a _node and a _place, which the layout defines, and the
-- bounds' ordinals _s and _e. Rows that end before they start are at node -3 in every layout.
create or alter view temporalsql._entry_templates
as
select t.step, t.kind, t.name, t.needs, t.body
from (values
(null, null, 'first', '', convert(nvarchar(max), N'isnull({s}, {lowest})')),
(null, null, 'last', '', N'isnull({e}, {highest})'),
-- Half a duration, to within one. Unlike the whole, it cannot overflow.
(null, null, 'half', '', N'({last} / 2 - {first} / 2)'),
(null, null, 'rows', '', N'{schema}.[{name}_rows]'),

-- Every reading of a view begins with the window, and so with the check of the caller's rights.
(null, null, 'may_read', 'plain', N'exists (select 1 from temporalsql._require_select({table_text}) r)'),
(null, null, 'may_read', 'versioned', N'exists (select 1 from temporalsql._require_select({table_text}) r)
    and exists (select 1 from temporalsql._require_select({indexed_text}) r)'),
(null, null, 'window', '', N'(select iif(@lo > {lowest}, @lo, {lowest}), iif(@hi < {highest}, @hi, {highest})
    where {may_read}) w (lo, hi)'),
(15, 'deny', '_rows', '', N'deny select on {rows} to public'),

(null, null, 'reversed_probe', '', N'iif(@reversed = 1, {lowest}, w.lo), iif(@reversed = 1, {highest}, w.hi)'),
(null, null, 'touches', '',
N'((v._s <= w.hi or v._s is null) and (v._e >= w.lo or v._e is null) or v._node = -3 and @reversed = 1)'),

-- TOP drops no row. It keeps the optimizer from turning the join around, or from seeking by a caller's condition on a
-- bound. A join hint would do the same, but would also fix the order of the caller's own joins.
(null, null, 'seek', '', N'select top ({max}) {columns} from {indexed} t with (forceseek)'),

(null, null, 'apart', 'keyed', N''),
(10, 'view', '_rows', 'keyed', N'create view {rows} with schemabinding as
select {layout_columns}, {s} as _s, {e} as _e, {t_carried} from {indexed} t'),
(11, 'index', '_rows', 'keyed', N'create unique clustered index by_place on {rows} (_node, _place, {key})'),
(12, 'index', '_rows', 'keyed partitioned',
N'create index by_place_p on {rows} ({partition}, _node, _place) include (_s, _e)'),
(null, null, 'entry', 'keyed', N'v._s, v._e, {v_carried}'),
(null, null, 'row', 'keyed', N'cross apply ({seek} where {same_key}) t'),
(null, null, 'tally', 'keyed', N'convert(bigint, 1)'),
(null, null, 'of_row', 'keyed', N'{s} as _s, {e} as _e, {t_carried}'),
(null, null, 'of_entry', 'keyed', N'{entry}'),

-- Without a key, one entry stands for all rows with the same bounds, so that no write can be a duplicate.
-- An indexed view may hold no expression on a grouping column. So the bounds are not grouped, but worked out from their
-- ordinals, and "+ 0" keeps a grouped ordinal from being a bare column or a part of another.
(null, null, 'apart', 'keyless', N' + 0'),
(10, 'view', '_rows', 'keyless', N'create view {rows} with schemabinding as
select {layout_columns}, {s}{apart} as _s, {e}{apart} as _e, count_big(*) as _n
from {indexed} t{lasted}
group by {layout_groups}, {s}{apart}, {e}{apart}'),
(11, 'index', '_rows', 'keyless', N'create unique clustered index by_place on {rows} (_node, _place, _s, _e)'),
(null, null, 'entry', 'keyless', N'v._s, v._e, {v_start} as _start, {v_end} as _end, v._n'),
(null, null, 'same_start', 'keyless', N'({start} = v._start or {start} is null and v._start is null)'),
(null, null, 'row', 'keyless plain', N'cross apply (
    {seek} where {end} = v._end and {same_start}
    union all {seek} where {end} is null and v._end is null and {same_start}) t'),
(null, null, 'row', 'keyless versioned', N'cross apply ({seek} where {end} = v._end and {start} = v._start) t'),
(null, null, 'tally', 'keyless', N'v._n'),
(null, null, 'of_row', 'keyless', N'{s} as _s, {e} as _e'),
(null, null, 'of_entry', 'keyless', N'v._s, v._e'),

-- FOR SYSTEM_TIME leaves out versions that lasted no time. Current rows have not ended, so they need no layout.
(null, null, 'lasted', 'plain', N''),
(null, null, 'lasted', 'versioned', N' where {start} <> {end}'),
(null, null, 'current_rows', 'plain', N''),
(null, null, 'current_rows', 'versioned', N' union all select {columns} from {table} t{lasted} and {may_read}'),
(null, null, 'current_count', 'plain', N''),
(null, null, 'current_count', 'versioned',
N' + (select count_big(*) from {table} t{lasted} and {overlaps} and {may_read})'),

-- At least the rows that touch a closed window of ordinals; with @reversed, all that end before they start too.
(30, 'function', '_touching', '',
N'create or alter function {schema}.[{name}_touching](@lo bigint, @hi bigint, @reversed bit)
returns table as return
select {found_columns}
from {schema}.[{name}_entries](@lo, @hi, @reversed) v {row}{current_rows}'),

-- What the probes find against the table.
(90, 'check', '_rows', '', N'select @wrong =
    (select count_big(*) from (select {of_row} from {indexed} t{lasted}
                               except select {of_entry} from {schema}.[{name}_entries](null, null, 0) v) missing)
  + abs((select count_big(*) from {indexed} t{lasted})
      - (select isnull(sum({tally}), 0) from {schema}.[{name}_entries](null, null, 0) v))
option (expand views)')
) t (step, kind, name, needs, body);
