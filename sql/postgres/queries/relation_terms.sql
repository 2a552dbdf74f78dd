-- The table of Allen's relations as CASE expressions on the relation $1, so that planning for a constant one leaves
-- only its own share: the predicate and the four limits. The predicate can leave out a comparison that the caller
-- makes itself.
create or replace function temporalsql._relation_terms(ix temporalsql.indexes, made text default null) returns jsonb
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    terms constant jsonb := temporalsql._terms(ix);
    dense constant boolean := ix.unit is not null;
    lowest constant text := case when dense then '''-infinity''::' || ix.bound_type else terms ->> 'lowest' end;
    highest constant text := case when dense then '''NaN''::' || ix.bound_type else terms ->> 'highest' end;
    window_bounds constant jsonb :=
        jsonb_build_object('from', format('coalesce($2, %s)', lowest), 'to', format('coalesce($3, %s)', highest));
    arm constant text := E'\n              when %L then %s';
    predicates jsonb;
    limits jsonb;
begin
    select jsonb_build_object(
        'predicate', 'case $1' || string_agg(format(arm, r.name, temporalsql._render(t.exact, terms)), '') || ' end')
    into predicates
    from temporalsql._allen_relations() r, lateral (
        select string_agg(case c.comparison when made then 'true' else c.exact end, ' and ' order by p.place)
        from string_to_table(r.predicate, ' and ') with ordinality p (comparison, place)
        join temporalsql._allen_comparisons() c on c.comparison = p.comparison) t (exact);

    select jsonb_object_agg(l.name, format('case $1%s else %s end', arms.sql, l.otherwise)) into limits
    from (values ('first_start', lowest), ('last_start', highest), ('first_end', lowest), ('last_end', highest))
         l (name, otherwise), lateral (
        select string_agg(format(arm, r.name, window_bounds ->> (to_jsonb(r) ->> l.name)), '')
        from temporalsql._allen_relations() r
        where to_jsonb(r) ->> l.name is not null) arms (sql);
    return terms || predicates || limits;
end
$$;
