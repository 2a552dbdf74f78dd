-- The FROM items that give each key and, as latest.start, its greatest start at or before an instant. That is NULL if
-- there is none, and the key's rows with a NULL start then hold. key_values gives one key; null means all keys.
create or replace function temporalsql._get_latest_start_sql(
    terms jsonb, instant text, inout key_values text[], out from_items text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    key_count constant integer := jsonb_array_length(terms -> 'columns') - 1;
    in_narrow constant text := $sql$
        (select {start} from {rows} t
         where {narrow} and {key} and {start} <= {instant}
         order by {order} limit 1)$sql$;
    in_wide constant text := $sql$,
        (select pg_catalog.max(x.start)
         from (select {start} from {rows} t where {wide} and {key} and {start} <= {instant} offset 0) x (start))$sql$;
begin
    if key_values is null then
        select coalesce(array_agg('k.key' || number order by number), '{}'),
               format('(%s) k (', temporalsql._get_keys_sql(terms))
                   || string_agg('key' || number, ', ' order by number) || E'),\n    '
        into key_values, from_items
        from generate_series(1, key_count) number;
    end if;

    terms := terms || jsonb_build_object('instant', instant,
        'order', (select string_agg(c || ' desc', ', ') from jsonb_array_elements_text(terms -> 'columns') c));
    from_items := concat(from_items, format('lateral (select greatest(coalesce(%s)%s) offset 0) latest (start)',
        (select string_agg(temporalsql._render(in_narrow, terms || jsonb_build_object('key', key)), ',')
         from temporalsql._get_key_conditions(terms, key_values, 'ordered') key),
        case when terms ->> 'wide' is not null then temporalsql._render(in_wide,
            terms || jsonb_build_object('key', temporalsql._get_same_key_sql(terms, key_values))) end));
end
$$;

-- A query for the rows that hold at "from" or start after it, and whose start passes "start_test to".
-- A NULL "from" or "to" is open. A NULL in key_values matches no row, as in a join.
create or replace function temporalsql._get_start_only_window_sql(
    terms jsonb, "from" text, "to" text, start_test text, key_values text[]) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    latest record;
    branch constant text := $sql$
        select {result} from {rows} t
        where {tree} and {key} and {starts}$sql$;
begin
    terms := terms || jsonb_build_object(
        'to', "to", 'start_test', start_test, 'start_is_nullable', terms -> 'nullable' ->> -1);
    if key_values is not null then
        terms := terms || jsonb_build_object('nullable', array_fill(false, array[cardinality(key_values)]));
    end if;

    latest := temporalsql._get_latest_start_sql(terms, "from", key_values);
    return (
        select format(E'select r.* from %s,\n    lateral (%s\n        offset 0) r', latest.from_items, string_agg(
            temporalsql._render(branch, terms || jsonb_build_object(
                'tree', tree.condition, 'key', tree.key, 'starts', temporalsql._render(starts, terms))),
            E'\n        union all'))
        from (select terms ->> 'narrow', key from temporalsql._get_key_conditions(terms, latest.key_values, 'plain') key
              union all
              select terms ->> 'wide', temporalsql._get_same_key_sql(terms, latest.key_values)) tree (condition, key),
             unnest(array[
                 '{start} between coalesce(latest.start, {lowest}) and coalesce({to}, {highest}) '
                     'and coalesce({start} {start_test} {to}, true)',
                 '{start_is_nullable} and latest.start is null and {start} is null']) starts
        where tree.condition is not null);
end
$$;

-- A query for the rows of all keys that hold at an instant. It is a plain join, which the planner merges into the
-- caller's. If the caller equates a NOT NULL key column with another table's, the planner so joins that table to the
-- keys first: they are listed once for the statement, and each outer row descends for its own key only.
create or replace function temporalsql._get_start_only_instant_sql(terms jsonb, instant text) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    latest constant record := temporalsql._get_latest_start_sql(terms, instant, null);
    -- A bitmap scan that uses none of the join's columns is charged for every row of the table.
    wide constant text := temporalsql._get_wide_condition(terms ->> 'width', format(
        'greatest(%s, pg_catalog.num_nulls(latest.start, %s))',
        temporalsql._too_wide(), array_to_string(latest.key_values, ', ')));
begin
    return temporalsql._render($sql$
select {result} from {from_items}, {rows} t
where {instant} is not null and {same_key}
  and ({in_narrow}{in_wide})$sql$,
        terms || jsonb_build_object(
            'from_items', latest.from_items,
            'instant', instant,
            'same_key', temporalsql._get_same_key_sql(terms, latest.key_values),
            'in_narrow', (
                select string_agg(format('%s and %s', terms ->> 'narrow', condition), E'\n    or ')
                from temporalsql._get_key_conditions(terms, latest.key_values || '{latest.start}', 'bitmap') condition),
            'in_wide', coalesce(E'\n    or ' || wide
                || format(' and %s is not distinct from latest.start', terms ->> 'start'), '')));
end
$$;

-- For the typed API on an index without functions: the rows of the closed window from w.lo to w.hi, of all keys or of
-- the key in w.key1, w.key2 and so on.
create or replace function temporalsql._get_start_only_probe_sql(ix temporalsql.indexes, has_key boolean) returns text
language sql stable set search_path = pg_catalog, pg_temp
return temporalsql._get_start_only_window_sql(temporalsql._get_start_only_terms(ix), 'w.lo', 'w.hi', '<=',
    case when has_key then array(
        select format('w.key%s::%s', c.number, temporalsql._widened(temporalsql._column_type(ix.table_id, c.name)))
        from unnest(ix.partition_by) with ordinality c (name, number)) end);
