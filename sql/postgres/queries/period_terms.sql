-- The placeholders with which periods are worked out for the window ($1, $2). They work on stretches that include
-- their first instant and not their stop, a null stop being the window's end. Only values that a column can hold are
-- instants, and the infinities are not. Under [] the instants among addresses are the hosts, so that nothing lies
-- between a row that ends at 10.0.0.255 and one that starts at 10.0.1.0.
--   window_first, window_holds       the window's first instant, and whether it has any
--   row_first, row_stop, row_holds   the same for the part of a row within the window
--   shown_from, shown_to             the stretch from the SQL first to the SQL stop, in the index's bounds; at the
--                                    window's edge they are given as they were asked
--   obstacle                         an error to raise instead, or null: under [] a dense type has no next value
create or replace function temporalsql._period_terms(ix temporalsql.indexes, first text, stop text) returns jsonb
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    kind constant record := temporalsql._kind(ix.bound_type);
    has_infinities constant boolean := kind.first is null;
    closed constant boolean := ix.bounds = '[]' and ix.unit is null;
    least_value constant text := case when has_infinities then format('''-infinity''::%s', kind.argument)
        else temporalsql._literal(kind.argument, kind.first) end;
    terms jsonb := temporalsql._terms(ix) || jsonb_build_object(
        'first', first, 'stop', stop, 'window_first', format('greatest($1, %s)', least_value));

    window_holds text := '({window_first} {inside} {window_last}) is not false';
    row_holds text := '({row_first} {inside} {window_last}) is not false and ({row_first} < {row_stop}) is not false';
    row_first text := 'greatest({start}, {window_first})';
    row_stop text := 'case when ({end} < {window_last}) is not false then {end}::{argument} end';
    shown_to text := 'coalesce({stop}, $2)';
begin
    if closed and temporalsql._has_addresses(ix) then
        terms := terms || jsonb_build_object('inside', '<=',
            'window_first', format('temporalsql._host(%s)', terms ->> 'window_first'),
            'window_last', format('coalesce(temporalsql._host_before(temporalsql._host_after($2)), %s)',
                terms ->> 'highest'));
        row_first := 'greatest(temporalsql._host({start}), {window_first})';
        row_stop := 'case when {end} < {window_last} then temporalsql._host_after({end}) end';
        shown_to := 'coalesce(temporalsql._host_before({stop}), $2)';
        window_holds := window_holds || ' and ($2 >= ''0.0.0.0'') is not false';
    elsif closed then
        terms := terms || jsonb_build_object('inside', '<=',
            'window_last', format('least($2, %s)', temporalsql._literal(kind.argument, kind.last)));
        row_stop := 'case when ({end} < {window_last}) is not false '
            'then temporalsql._from_ordinal(temporalsql._ordinal({end}) + 1, {end}) end';
        shown_to := 'coalesce(temporalsql._from_ordinal(temporalsql._ordinal({stop}) - 1, {stop}), $2)';
        if has_infinities then
            window_holds := window_holds || ' and ($2 > ''-infinity'') is not false';
            row_holds := row_holds || ' and ({end} > ''-infinity'') is not false';
        end if;
    else
        terms := terms || jsonb_build_object('inside', '<',
            'window_last', case when has_infinities then 'least($2, ''infinity'')' else '$2' end);
    end if;

    if ix.bounds = '[]' and ix.unit is not null then
        terms := terms || jsonb_build_object('obstacle', format('temporalsql._fail(''feature_not_supported'', %L, %L)',
            format('temporal index %L has bounds [] on %s, '
                'where a period that stops just before a value has no last one', ix.name, ix.bound_type),
            'Ask an index with bounds => ''[)''.'));
    end if;

    terms := terms || jsonb_build_object(
        'row_first', temporalsql._render(row_first, terms),
        'row_stop', temporalsql._render(row_stop, terms));
    return terms || jsonb_build_object(
        'window_holds', temporalsql._render(window_holds, terms),
        'row_holds', temporalsql._render(row_holds, terms),
        'shown_from', temporalsql._render('case when {first} = {window_first} then $1 else {first} end', terms),
        'shown_to', temporalsql._render(shown_to, terms));
end
$$;
