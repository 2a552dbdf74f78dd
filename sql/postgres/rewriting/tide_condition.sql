-- _min_start_sql as an immutable expression. A bitmap scan tests a condition again on each row unless it is immutable,
-- and arithmetic on timestamptz is only stable.
create or replace function temporalsql._immutable_min_start_sql(ix temporalsql.indexes, key text, length text)
returns text language sql stable
return case (temporalsql._bounds_of(ix)).key_type
    when 'timestamptz'::regtype then format(
        'pg_catalog.timezone(%4$s, greatest(pg_catalog.timezone(%4$s, %1$s), %2$s + %3$s) - %3$s)', key,
        temporalsql._literal('timestamp'::regtype, temporalsql._min_finite_ordinal(ix)), length, $$interval '0'$$)
    else temporalsql._min_start_sql(ix, key, length) end;

-- TIDE's share of the implied condition: one arm for each class.
-- The arms stand side by side. Nested under what they share, the planner would take the two limits on the start
-- apart, and expect a tenth of the table.
create or replace function temporalsql._tide_condition(ix temporalsql.indexes, "from" text, "to" text) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    duration_type constant text := (temporalsql._class_steps(ix)).duration_type;
    terms constant jsonb := to_jsonb(temporalsql._tide_keys(ix)) || jsonb_build_object('from', "from", 'to', "to");
    arm constant text := $sql$
    ({predicate}
     and {class} = {number}
     and {indexed_start} between {min_start} and {to}
     and {indexed_end} >= {from})$sql$;
begin
    return (
        select string_agg(temporalsql._render(arm, terms || jsonb_build_object(
                   'number', c.class,
                   'min_start', case
                       when c.max_length is null then temporalsql._lowest((temporalsql._bounds_of(ix)).key_type)
                       else temporalsql._immutable_min_start_sql(
                           ix, "from", format('%L::%s', c.max_length, duration_type)) end)),
               ' or' order by c.class)
        from temporalsql._tide_classes(ix) c);
end
$$;
