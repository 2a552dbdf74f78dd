-- The body of _related($1 relation, $2 from, $3 to). A relation that fixes a bound goes to a plain B-tree on that
-- bound, if the table has one. Among long rows so do overlaps and overlapped_by, if the B-tree has both bounds. With
-- the start alone it still takes overlapped_by on a window narrower than most rows, where TIDE would read every row
-- that holds at the window's end. All else goes through the layout, with reversed rows read apart.
create or replace function temporalsql._related_sql(ix temporalsql.indexes, columns text, narrow_window float8)
returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    w temporalsql._window := temporalsql._overlap(ix, '$2', '$3');
    terms jsonb := temporalsql._terms(ix, w) || temporalsql._relation_terms(ix) || jsonb_build_object(
        'columns', columns, 'narrow_window', quote_literal(narrow_window));

    by_fixed_bound constant text := $sql$
    union all
    select {columns} from {rows} t
    where $1 = any ({relations}::text[]) and {bound} = {value} and {rest}$sql$;
    by_open_bound constant text := $sql$
    union all
    select {columns} from {rows} t
    where $1 = any ({relations}::text[]) and {bound} is null and {value} is null and {rest}$sql$;
    is_narrow constant text := $sql$'overlapped_by' = $1 and (
        select temporalsql._ordinal({to_key})::float8 - temporalsql._ordinal({from_key})::float8
            < {narrow_window}::float8)$sql$;

    taken text[] := '{}';
    other_arms text := '';
    gate text;
    fixed record;
    straddling text;
begin
    for fixed in
        select quote_ident(f.bound) as bound, f.value, f.may_be_open, f.comparison,
               temporalsql._relation_terms(ix, made => f.comparison) ->> 'predicate' as rest
        from (values (ix.start_column, 'start = from', '$2', true),
                     (ix.start_column, 'start = to', '$3', false),
                     (ix.end_column, 'end = to', '$3', true),
                     (ix.end_column, 'end = from', '$2', false)) f (bound, comparison, value, may_be_open)
        where temporalsql._has_plain_tree(ix, f.bound, other => null)
    loop
        terms := terms || to_jsonb(fixed);
        select terms || jsonb_build_object(
                   'relations', quote_literal(array_agg(r.name) filter (where r.name <> all (taken)))),
               taken || array_agg(r.name)
        into terms, taken
        from temporalsql._allen_relations() r
        where strpos(r.predicate, fixed.comparison) > 0;

        other_arms := other_arms || temporalsql._render(by_fixed_bound, terms);
        if fixed.may_be_open then
            other_arms := other_arms || temporalsql._render(by_open_bound, terms);
        end if;
    end loop;

    for straddling in
        select r.name
        from (values ('overlaps', ix.end_column, ix.start_column),
                     ('overlapped_by', ix.start_column, ix.end_column)) r (name, bound, other)
        where narrow_window is not null and temporalsql._has_plain_tree(ix, r.bound, r.other)
    loop
        other_arms := other_arms || temporalsql._straddling_sql(terms, straddling, format('$1 = %L', straddling));
        taken := taken || straddling;
    end loop;

    gate := format('$1 <> all (%L::text[])', taken);
    if narrow_window is not null and 'overlapped_by' <> all (taken)
        and temporalsql._has_plain_tree(ix, ix.start_column, other => null)
    then
        other_arms := other_arms
            || temporalsql._straddling_sql(terms, 'overlapped_by', temporalsql._render(is_narrow, terms));
        gate := format('%s and (%s) is not true', gate, temporalsql._render(is_narrow, terms));
    end if;
    if ix.start_column <> ix.end_column then
        other_arms := E'\n    union all'
            || temporalsql._reversed_rows_sql(ix, columns, w.source, gate || ' and ' || (terms ->> 'predicate'))
            || other_arms;
    end if;

    w."from" := terms ->> 'first_end';
    w."to" := terms ->> 'last_start';
    w.first_start := terms ->> 'first_start';
    w.last_end := terms ->> 'last_end';
    w.start_test := '<=';
    w.end_test := '>=';
    w.filter := temporalsql._render('coalesce({start} <= {end}, true) and {predicate}', terms);

    return format(E'select * from (%s%s) related\nwhere temporalsql._is_relation($1)',
        temporalsql._probe_sql(ix, columns, w, gate), other_arms);
end
$$;
