-- The placeholders for TIDE's key expressions, besides those of _terms.
--   bucket                       a row's class by its length alone
--   horizon                      for calendar types, the end below which end - start cannot overflow
--   max_length, max_safe_start   the limit of the last class, and the greatest start to which it can be added
create or replace function temporalsql._tide_terms(ix temporalsql.indexes) returns jsonb
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    terms constant jsonb := temporalsql._terms(ix);
    steps constant record := temporalsql._class_steps(ix);
    max_length constant bigint := ix.class_limits[cardinality(ix.class_limits)];
    duration constant text := coalesce((temporalsql._kind(ix.bound_type)).duration,
        case when steps.horizon is null then '{end_key}::bigint - {start_key}' else '{end_key} - {start_key}' end);
    limits constant text := case
        when temporalsql._has_addresses(ix)
            then format('case pg_catalog.family(%s) when 4 then %L::integer[] else %L::integer[] end',
                terms ->> 'start', temporalsql._family_limits(ix, 4), temporalsql._family_limits(ix, 6))
        else format('%L::%s[]', steps.limits, steps.duration_type) end;
begin
    return terms || jsonb_build_object(
        'bucket', format('pg_catalog.width_bucket(%s, %s)', temporalsql._render(duration, terms), limits),
        'horizon', steps.horizon,
        'max_length', format('%L::bigint', max_length),
        'max_safe_start', format('%L::bigint', 9223372036854775807 - max_length));
end
$$;

-- The key expressions and the predicate of TIDE's B-tree. The planner uses an index only for the exact expressions
-- that it stores, so these can change only with tree_format.
--   class           -1 for a reversed row or an empty range, then the duration classes from 0, and last the open class:
--                   rows with a null or infinite bound, or longer than every limit
--   indexed_start   the start, or the lowest key if the start is null or the row spans ix.earliest. Such rows are in
--                   the open class, where equal indexed_start orders them by end
--   indexed_end     the end, or the highest key if it is null
--   predicate       true for every row but one with a null range. It keeps other statements off the B-tree
create or replace function temporalsql._tide_keys(
    ix temporalsql.indexes, out class text, out indexed_start text, out indexed_end text, out predicate text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    terms jsonb := temporalsql._tide_terms(ix) || jsonb_build_object(
        'earliest', temporalsql._earliest_sql(ix),
        'is_reversed', temporalsql._is_reversed_sql(ix),
        'open_class', cardinality(ix.class_limits));
    duration_class constant text := case
        when (temporalsql._kind(ix.bound_type)).duration is not null then
            'when {has_start} then coalesce({bucket}, {open_class})'
        when terms ->> 'horizon' is not null then
            'when {has_start} and {end_key} < {horizon} then {bucket}'
        else
            'when {has_start} and {end_key} <= least({start_key}, {max_safe_start}) + {max_length} then {bucket}' end;
begin
    terms := terms || jsonb_build_object('has_start', temporalsql._render(
        '({start_key} >= {earliest} or {end_key} < {earliest} and {start_key} > {lowest})', terms));

    class := temporalsql._render(
        '(case when {is_reversed} then -1 ' || duration_class || ' else {open_class} end)', terms);
    indexed_start := temporalsql._render('(case when {has_start} then {start_key} else {lowest} end)', terms);
    indexed_end := temporalsql._render('coalesce({end_key}, {highest})', terms);
    predicate := temporalsql._is_indexed_sql(ix);
end
$$;

-- The constant for ix.earliest. It is above -infinity, since no length can be measured from there.
create or replace function temporalsql._earliest_sql(ix temporalsql.indexes) returns text
language sql stable
return temporalsql._literal(
    (temporalsql._bounds_of(ix)).key_type, greatest(ix.earliest, temporalsql._min_finite_ordinal(ix)));
