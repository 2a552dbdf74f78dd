-- The queries with which the rewrite rules replace a table. source and gate are placeholders that the provider fills
-- in.
--   rows                 a superset of the rows that overlap or touch [w.lo, w.hi]
--   rows_with_reversed   those, and every row that ends before it starts or is an empty range; each row once
--   class_filter         a condition for gate that skips the empty classes, which repays its cost in a join
create or replace function temporalsql._probe_templates(
    ix temporalsql.indexes, source text, gate text, out rows text, out rows_with_reversed text, out class_filter text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    w constant temporalsql._window := temporalsql._touching(source, 'w.lo', 'w.hi');
begin
    -- The rows with very wide partition values are in no class, so their arm loses the gate.
    rows := replace(temporalsql._narrowing_sql(ix, source, 't.*', gate), 'and ' || gate, '');

    -- The statement's own condition decides, so the exact test would only cost time: microseconds a row for a range.
    rows := replace(rows, 'and ' || (temporalsql._terms(ix, w) ->> 'overlap'), '');
    rows_with_reversed := format(E'select * from (%s) t where (%s) is not true\n    union all%s',
        rows, temporalsql._is_reversed_sql(ix), temporalsql._reversed_rows_sql(ix, 't.*', source));
    class_filter := temporalsql._class_filter_sql(ix, w);
end
$$;
