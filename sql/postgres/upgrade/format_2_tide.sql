-- TIDE as formats 1 and 2 stored it: _tide is (class, end, start), and _open is (run, run_key) for rows in no class.
-- Run 1 is ordered by start. Run 2 holds the rows that start before ix.earliest, and is ordered by end.
-- The result is the placeholders of those expressions, which must match the stored ones exactly.
create or replace function temporalsql._format_2_tide_keys(ix temporalsql.indexes) returns jsonb
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    terms jsonb := temporalsql._tide_terms(ix);
    class text := case
        when (temporalsql._kind(ix.bound_type)).duration is not null then
            'when {start_key} = {highest} or {end_key} = {lowest} then null else {bucket}'
        when terms ->> 'horizon' is not null then
            'when least({start_key}, {end_key}) > {lowest} and greatest({start_key}, {end_key}) < {horizon} '
            'then {bucket}'
        else
            'when {start_key} = {highest} or {end_key} = {lowest} then null when {end_key} < {start_key} then 0 '
            'when {end_key} <= least({start_key}, {max_safe_start}) + {max_length} then {bucket}' end;
begin
    terms := terms || jsonb_build_object(
        'earliest', temporalsql._literal((temporalsql._bounds_of(ix)).key_type, ix.earliest),
        'sentinels', array_to_string(array(
            select format('when %s = %s then null ', b.end_key, temporalsql._literal(b.key_type, sentinel))
            from unnest(ix.sentinel_ends) sentinel, temporalsql._bounds_of(ix) b), ''));
    class := temporalsql._render('(case {sentinels}' || class || ' end)', terms);
    return jsonb_build_object(
        'class', class,
        'run', temporalsql._render('(case when {start_key} >= {earliest} then 1 else 2 end)', terms),
        'run_key', temporalsql._render(
            '(case when {start_key} >= {earliest} then {start_key} else coalesce({end_key}, {highest}) end)', terms),
        'in_tide', temporalsql._render('pg_catalog.num_nulls({start}, {end}) <> 1', terms),
        'in_open', format('(%s < %s) is not true', class, cardinality(ix.class_limits)));
end
$$;

-- The counterpart of _tide_trees. Probe n reads class n - 1, and the first two also read that run of _open.
create or replace function temporalsql._format_2_tide_trees(
    ix temporalsql.indexes, w temporalsql._window, out probes text, out trees temporalsql._tree[])
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    steps constant record := temporalsql._class_steps(ix);
    terms jsonb := temporalsql._terms(ix, w) || temporalsql._format_2_tide_keys(ix);
    tide_probe constant text := $sql$ {class} = (p.n - 1)::integer
          and {class} between (p.n - 1)::integer and (p.n - 1)::integer
          and {end_key} between coalesce({from_key}, {lowest}) and {max_end}
          and {start_key} <= case when p.n > 0 then coalesce({to_key}, {highest}) end
          and {overlap}$sql$;
    open_probe constant text := $sql$ p.n < 3 and {run} = p.n::integer
          and {run} between p.n::integer and p.n::integer
          and {run_key} between case p.n when 1 then {lowest} when 2 then coalesce({from_key}, {lowest}) end
                            and coalesce(case p.n when 1 then {to_key} end, {highest})
          and {overlap}$sql$;
begin
    terms := terms || jsonb_build_object('max_end', temporalsql._max_end_sql(ix, terms ->> 'to_key', 'p.max_length'));
    probes := format('pg_catalog.unnest(%L::%s[]) with ordinality p (max_length, n)',
        case cardinality(steps.limits) when 1 then steps.limits || null::text else steps.limits end,
        steps.duration_type);
    trees := array[
        row('_tide', temporalsql._render('{class}, {end_key}, {start_key}', terms), terms ->> 'in_tide',
            temporalsql._render(tide_probe, terms)),
        row('_open', temporalsql._render('{run}, {run_key}', terms), terms ->> 'in_open',
            temporalsql._render(open_probe, terms))];
end
$$;

-- The counterpart of _tide_condition.
create or replace function temporalsql._format_2_tide_condition(ix temporalsql.indexes, "from" text, "to" text)
returns text
language sql stable
begin atomic
    select string_agg(temporalsql._render($sql$
    ({in_tide} and {class} = {number}
     and {end_key} >= {from} and {end_key} <= {max_end} and {start_key} <= {to}) or$sql$,
               terms || jsonb_build_object('number', c.class, 'max_end', temporalsql._max_end_sql(
                   ix, "to", format('%L::%s', c.max_length, (temporalsql._class_steps(ix)).duration_type)))),
               '' order by c.class)
        || temporalsql._render($sql$
    ({in_open} and (({run} = 1 and {run_key} <= {to}) or ({run} = 2 and {run_key} >= {from})))$sql$, terms)
    from temporalsql._tide_classes(ix) c, jsonb_concat(
        temporalsql._terms(ix) || temporalsql._format_2_tide_keys(ix), jsonb_build_object('from', "from", 'to', "to"))
        terms
    where c.class between 0 and cardinality(ix.class_limits) - 1
    group by terms;
end;
