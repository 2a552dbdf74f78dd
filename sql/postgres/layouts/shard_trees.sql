-- TIDE for a table with foreign partitions. postgres_fdw sends a shard only built-in immutable functions and
-- operators, and neither COALESCE nor LEAST, so all that needs those is worked out in the probe list.
-- The conditions stand on their own: a shard without the B-trees is slow, never wrong.
create or replace function temporalsql._shard_trees(
    ix temporalsql.indexes, w temporalsql._window, out probes text, out trees temporalsql._tree[])
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    -- Within this of zero, the difference of two bounds fits a bigint.
    safe_ordinal constant numeric := 4e18;
    steps constant record := temporalsql._class_steps(ix);
    terms jsonb := temporalsql._terms(ix, w);

    in_tide constant text := '{start} > {floor} and {start} < {horizon} and {end} > {floor} and {end} < {horizon} '
        'and {duration} < {longest}';
    in_open constant text := '({start} is null or {end} is null or {start} <= {floor} or {start} >= {horizon} '
        'or {end} <= {floor} or {end} >= {horizon} or {duration} >= {longest})';
    tide_probe constant text := $sql$ {class} = p.class
          and {end} {after} p.first_end
          and {end} <= p.last_end
          and {start} {before} p.last_start$sql$;
    open_probe constant text := $sql$p.class = 0
          and ({start} <= p.last_start or {start} is null)
          and ({end} >= p.first_end or {end} is null)
          and {overlap}$sql$;
begin
    terms := terms || jsonb_build_object(
        'floor', temporalsql._literal(ix.bound_type, -safe_ordinal),
        'horizon', coalesce(steps.horizon, temporalsql._literal(ix.bound_type, safe_ordinal)),
        'last_end', coalesce(w.last_end, terms ->> 'highest'),
        'limits', format('%L::%s[]', steps.limits, steps.duration_type),
        'longest', format('%L::%s', steps.limits[cardinality(steps.limits)], steps.duration_type),
        'duration', temporalsql._render(
            case when ix.bound_type = temporalsql._argument_type(ix) then '{end} - {start}'
                 else '{end}::bigint - {start}' end,
            terms));
    terms := terms
        || jsonb_build_object('class', temporalsql._render('pg_catalog.width_bucket({duration}, {limits})', terms));

    probes := temporalsql._render($sql$(
        select c.n::integer - 1, coalesce({from}, {lowest}), coalesce({to}, {highest}),
               least(least({to}, {horizon}) + c.reach, {last_end})
        from pg_catalog.unnest({limits}) with ordinality c (reach, n)
        offset 0) p (class, first_end, last_start, last_end)$sql$, terms);
    trees := array[
        row('_tide', temporalsql._render('{class}, {end}, {start}', terms),
            temporalsql._render(in_tide, terms), temporalsql._render(tide_probe, terms)),
        row('_open', terms ->> 'start', temporalsql._render(in_open, terms), temporalsql._render(open_probe, terms))];
end
$$;
