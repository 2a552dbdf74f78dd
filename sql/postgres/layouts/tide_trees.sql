-- TIDE as one B-tree, (class, start, end), and the list of probes into it: one for each class.
--
-- A row that is shorter than L and overlaps the window starts in [from - L, to]. That holds for reversed rows too.
-- The open class has no L, and is read from the lowest key. The rows with that key are ordered by end, so the descent
-- skips those that end before the window. The keys find a superset, so the plain predicate is tested as well.
--
-- A null scan key ends a scan at once, which is how a probe skips a class that a duration rules out.
create or replace function temporalsql._tide_trees(
    ix temporalsql.indexes, w temporalsql._window, out probes text, out trees temporalsql._tree[])
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    keys constant record := temporalsql._tide_keys(ix);
    is_box constant boolean := w.first_start is not null;
    -- Fixed-point keys and the classes of addresses have other units than w.shortest and w.longest.
    has_durations constant boolean :=
        w.shortest is not null and ix.unit is null and not temporalsql._has_addresses(ix);
    terms jsonb := temporalsql._terms(ix, w) || to_jsonb(keys);

    -- One limit of each range depends on p, so that the planner cannot look the range up in the statistics.
    probe text := $sql$ {class} = {probed_class}
          and {indexed_start} between {min_start} and {max_start}
          and {indexed_end} between coalesce({from_key}, {lowest}) and case when p.n > 0 then {max_end} end
          and {overlap}$sql$;
    -- These follow from a class's limit, and prune the partitions on the other side of the window.
    start_pruning constant text := $sql$
          and ({start} >= {min_start} or {start} is null)$sql$;
    end_pruning constant text := $sql$
          and ({end} <= coalesce({class_max_end}, {highest}) or {end} is null)$sql$;
begin
    select terms || jsonb_build_object(
               'min_lengths', format('%L::%s[]', array_agg(c.min_length order by c.class), steps.duration_type),
               'max_lengths', format('%L::%s[]', array_agg(c.max_length order by c.class), steps.duration_type))
    into terms
    from temporalsql._tide_classes(ix) c, temporalsql._class_steps(ix) steps
    group by steps.duration_type;

    terms := terms || jsonb_build_object(
        'probed_class', temporalsql._probed_class_sql(ix),
        'min_start', format('coalesce(%s, %s)',
            temporalsql._min_start_sql(ix, terms ->> 'from_key', 'p.max_length'), terms ->> 'lowest'),
        'max_start', temporalsql._render('coalesce({to_key}, {highest})', terms),
        'max_end', coalesce(temporalsql._key(ix, w.last_end), terms ->> 'highest'),
        'class_max_end', temporalsql._max_end_sql(ix, terms ->> 'to_key', 'p.max_length'),
        'first_start', temporalsql._key(ix, w.first_start),
        'earliest', temporalsql._earliest_sql(ix),
        'shortest', w.shortest,
        'longest', w.longest);

    if temporalsql._is_partition_key(ix, ix.start_column) then
        probe := probe || start_pruning;
    end if;
    if temporalsql._is_partition_key(ix, ix.end_column) then
        probe := probe || end_pruning;
    end if;

    if is_box then
        -- A row that spans ix.earliest is in the open class under the lowest key, whatever its start.
        terms := terms || jsonb_build_object(
            'probed_class', temporalsql._render('nullif({probed_class}, -1)', terms),
            'min_start', temporalsql._render($sql$greatest({min_start},
                  case when p.max_length is not null or {first_start} >= {earliest} then {first_start} end)$sql$,
                terms),
            'max_start', format('least(%s, %s)',
                terms ->> 'max_start', temporalsql._min_start_sql(ix, terms ->> 'max_end', 'p.min_length')));
    elsif has_durations then
        terms := terms || jsonb_build_object('probed_class', temporalsql._render(
            'case when (p.max_length > {shortest} and p.min_length <= {longest}) is not false then {probed_class} end',
            terms));
    end if;

    probes := temporalsql._render(case when is_box or has_durations
        then 'rows from (pg_catalog.unnest({min_lengths}), pg_catalog.unnest({max_lengths})) '
            'with ordinality p (min_length, max_length, n)'
        else 'pg_catalog.unnest({max_lengths}) with ordinality p (max_length, n)' end, terms);
    trees := array[row('_tide', concat_ws(', ', keys.class, keys.indexed_start, keys.indexed_end), keys.predicate,
        temporalsql._render(probe, terms))];
end
$$;
