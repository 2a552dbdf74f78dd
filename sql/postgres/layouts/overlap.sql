-- The window of the rows that overlap [from, to] by the index's bounds, or with at_instant that hold at "from".
create or replace function temporalsql._overlap(
    ix temporalsql.indexes, "from" text, "to" text, at_instant boolean default false) returns temporalsql._window
language sql stable
return row(temporalsql._object(ix, '_source') || '()', "from", "to",
    case when at_instant or ix.bounds = '[]' then '<=' else '<' end,
    case when ix.bounds = '[]' then '>=' else '>' end,
    null, null, null, null, null)::temporalsql._window;

-- The window of the rows of a source that overlap [from, to] or touch it, whatever the index's bounds.
create or replace function temporalsql._touching(source text, "from" text, "to" text) returns temporalsql._window
language sql immutable
return row(source, "from", "to", '<=', '>=', null, null, null, null, null)::temporalsql._window;
