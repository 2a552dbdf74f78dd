-- The body of _top or _top_at, given the window, the arguments that hold the type and k, and the type's SQL type.
-- It calls _ranked, unless the window meets the head's span (see _head_span) and k is small. Then it scans the
-- (type, weight) B-tree until it has k rows. That is inlined, and so costs little more than the scan.
create or replace function temporalsql._top_sql(
    ix temporalsql.indexes, w temporalsql._window, wanted text, k text, type regtype, head_span int8range) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    -- The scan also has this as a limit that the planner can see, so that it is planned alike for every k.
    most_rows constant integer := 100;
    key_type constant regtype := (temporalsql._bounds_of(ix)).key_type;
    terms jsonb := temporalsql._terms(ix, w) || to_jsonb(temporalsql._ranking(ix)) || jsonb_build_object(
        'wanted', wanted,
        'k', k,
        'ranked_type', temporalsql._ranked_type(type),
        'is_instant', w."from" = w."to",
        'most_rows', most_rows,
        'keyed_overlap', temporalsql._keyed_overlap(ix, w),
        'span_first', temporalsql._literal(key_type, lower(head_span)),
        'span_last', temporalsql._literal(key_type, upper(head_span)));

    by_ranked constant text :=
        'select (r.temporalsql_row).* from {ranked}({from}, {to}, {wanted}::{ranked_type}, {k}, {is_instant}) r';
    served constant text := '{from_key} < {span_last} and {to_key} > {span_first} and {k} between 1 and {most_rows}'
        || case when ix.type_column is null then ' and {wanted} is null' else ' and {wanted} is not null' end
        || case when w."from" <> w."to" then ' and {from} <= {to}' else '' end;
    of_type constant text := case when ix.type_column is null then 'true' else '{type_key} = {wanted}' end;
begin
    if head_span is null or temporalsql._is_label(ix, type) then
        return temporalsql._render(by_ranked, terms);
    end if;

    return temporalsql._render($sql$
(select * from (
    select (t.temporalsql_row).* from {rows} t
    where {narrow} and {of_type} and {keyed_overlap}
    order by {row_order} limit {most_rows}) t
 limit case when {served} then {k} else 0 end)
union all
{by_ranked}
where ({served}) is not true$sql$,
        terms || jsonb_build_object(
            'served', temporalsql._render(served, terms),
            'of_type', temporalsql._render(of_type, terms),
            'by_ranked', temporalsql._render(by_ranked, terms)));
end
$$;
