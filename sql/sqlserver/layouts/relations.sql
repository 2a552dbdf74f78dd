-- Allen's relations, read as "the row RELATION the window".
--
-- The four middle columns say how the row's start and end must compare with the window's from and to; _ is any way.
-- Every row in the relation touches the closed window from "low" to "high", which is what the layout is asked for.
create or alter view temporalsql._relations
as
select t.position, t.name, t.start_from, t.start_to, t.end_from, t.end_to, t.low, t.high
from (values
    --                    start       end
    --                    from  to    from  to    low     high
    ( 1, 'before',        '_',  '_',  '<',  '_',  'open', 'from'),
    ( 2, 'after',         '_',  '>',  '_',  '_',  'to',   'open'),
    ( 3, 'meets',         '_',  '_',  '=',  '_',  'from', 'from'),
    ( 4, 'met_by',        '_',  '=',  '_',  '_',  'to',   'to'),
    ( 5, 'overlaps',      '<',  '_',  '>',  '<',  'from', 'from'),
    ( 6, 'overlapped_by', '>',  '<',  '_',  '>',  'to',   'to'),
    ( 7, 'starts',        '=',  '_',  '_',  '<',  'from', 'from'),
    ( 8, 'started_by',    '=',  '_',  '_',  '>',  'to',   'from'),
    ( 9, 'during',        '>',  '_',  '_',  '<',  'from', 'to'),
    (10, 'contains',      '<',  '_',  '_',  '>',  'to',   'from'),
    (11, 'finishes',      '>',  '_',  '_',  '=',  'to',   'to'),
    (12, 'finished_by',   '<',  '_',  '_',  '=',  'to',   'from'),
    (13, 'equals',        '=',  '_',  '_',  '=',  'to',   'from')
) t (position, name, start_from, start_to, end_from, end_to, low, high);
