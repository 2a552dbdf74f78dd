-- The placeholders that spell the table of relations for _related, one row for each item of a list.
-- {low_from} lists the relations whose "low" is from.
create or alter view temporalsql._relation_lists
as
select v.name, r.position, v.separator, v.body
from temporalsql._relations r
cross apply (values
    (concat('low_', r.low), N', ', concat(N'''', r.name, N'''')),
    (concat('high_', r.high), N', ', concat(N'''', r.name, N'''')),
    ('relation_patterns', N' ',
     concat(N'when ''', r.name, N''' then ''', r.start_from, r.start_to, r.end_from, r.end_to, N'''')),
    ('relation_names', N', ', r.name)) v (name, separator, body);
