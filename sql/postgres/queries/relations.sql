-- Allen's relations, read "row RELATION window". The last four columns are what follows for a row that is not
-- reversed: the limits on its start and on its end, where null is no limit.
create or replace function temporalsql._allen_relations()
returns table (name text, predicate text, first_start text, last_start text, first_end text, last_end text)
language sql immutable
begin atomic
    values
        ('before',        'end < from',                                null,   'from', null,   'from'),
        ('after',         'start > to',                                'to',   null,   'to',   null),
        ('meets',         'end = from',                                null,   'from', 'from', 'from'),
        ('met_by',        'start = to',                                'to',   'to',   'to',   null),
        ('overlaps',      'start < from and end > from and end < to',  null,   'from', 'from', 'to'),
        ('overlapped_by', 'start > from and start < to and end > to',  'from', 'to',   'to',   null),
        ('starts',        'start = from and end < to',                 'from', 'from', 'from', 'to'),
        ('started_by',    'start = from and end > to',                 'from', 'from', 'to',   null),
        ('during',        'start > from and end < to',                 'from', 'to',   'from', 'to'),
        ('contains',      'start < from and end > to',                 null,   'from', 'to',   null),
        ('finishes',      'end = to and start > from',                 'from', 'to',   'to',   'to'),
        ('finished_by',   'end = to and start < from',                 null,   'from', 'to',   'to'),
        ('equals',        'start = from and end = to',                 'from', 'from', 'to',   'to');
end;

-- Each comparison of that table as SQL for the window ($2, $3). A null start or from lies before every value, and a
-- null end or to after.
create or replace function temporalsql._allen_comparisons() returns table (comparison text, exact text)
language sql immutable
begin atomic
    values
        ('start < from', 'coalesce({start} < $2, $2 is not null)'),
        ('start = from', '{start} is not distinct from $2'),
        ('start > from', 'coalesce({start} > $2, {start} is not null)'),
        ('start < to',   'coalesce({start} < $3, true)'),
        ('start = to',   '{start} = $3'),
        ('start > to',   '{start} > $3'),
        ('end < from',   '{end} < $2'),
        ('end = from',   '{end} = $2'),
        ('end > from',   'coalesce({end} > $2, true)'),
        ('end < to',     'coalesce({end} < $3, {end} is not null)'),
        ('end = to',     '{end} is not distinct from $3'),
        ('end > to',     'coalesce({end} > $3, $3 is not null)');
end;
