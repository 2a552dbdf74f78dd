-- The body of a _top_at that sorts all the rows of its instant. It is inlined, which among few rows is quicker than
-- any call of _ranked. The type is $2, and is of the given SQL type.
create or replace function temporalsql._sorted_top_sql(ix temporalsql.indexes, type regtype) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    instant temporalsql._window := temporalsql._overlap(ix, '$1', '$1', at_instant => true);
    candidates text;
begin
    if ix.typed_limits is null or temporalsql._is_label(ix, type) then
        instant.filter := format('%I is not null and %s', ix.weight_column, temporalsql._same_type_sql(ix, '$2'));
        candidates := temporalsql._probe_sql(ix, 't.*', instant, gate => '$1 is not null');
    else
        candidates := (temporalsql._typed_tree(ix)).probe || temporalsql._render($sql$
    union all
    select * from {ranked}($1, $1, null, $3, true) where $2 is null$sql$, temporalsql._terms(ix));
    end if;

    return temporalsql._render($sql$
select (t.temporalsql_row).* from ({candidates}) t
order by {row_order} limit temporalsql._top_size($3, {stray_type}::text, {index})$sql$,
        to_jsonb(temporalsql._ranking(ix)) || jsonb_build_object(
            'candidates', candidates,
            'stray_type', case when ix.type_column is null then '$2' else 'null' end,
            'index', quote_literal(ix.name)));
end
$$;
