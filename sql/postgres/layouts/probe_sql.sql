-- A query for the given columns of exactly the rows in a window, or of none unless the gate is true.
--
-- The shape pins the plan without a setting, which would stop a function from being inlined:
--   * The arms of a lateral UNION ALL stay subqueries, so each probe is an index scan in a nested
--     loop, and yet a caller's "where room_id = 7" is pushed into them. A single arm has an ORDER BY
--     on a constant, which does the same and sorts nothing.
--   * The trees are partial, so the planner ignores their own statistics, and each range has a limit
--     that it cannot know. A probe then looks small whatever the window, which keeps JIT and other
--     indexes out, and lets a prepared statement settle on its generic plan.
create or replace function temporalsql._probe_sql(
    ix temporalsql.indexes, columns text, w temporalsql._window, gate text default 'true') returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    layout constant record := temporalsql._trees(ix, w);
    arm constant text := $sql$
        select {columns}
        from {rows} t
        where {conditions}$sql$;
    next_condition constant text := E'\n          and ';
    union_all constant text := E'\n        union all';
    terms constant jsonb := jsonb_build_object('columns', columns, 'rows', w.source);
    arms text;
    wide_arm text := '';
begin
    select string_agg(temporalsql._render(arm, terms || jsonb_build_object(
               'conditions', concat_ws(next_condition, t.holds, t.probe, w.filter))), union_all)
    into arms
    from unnest(layout.trees) t;
    if cardinality(layout.trees) = 1 then
        arms := arms || E'\n        order by null::integer';
    end if;

    if (layout.wide).suffix is not null then
        wide_arm := union_all || temporalsql._render(arm, terms || jsonb_build_object(
            'conditions', concat_ws(next_condition, (layout.wide).holds, (layout.wide).probe, w.filter, gate)));
    end if;

    return temporalsql._render($sql$
    select r.*
    from {probes}, lateral ({arms}) r
    where {gate}{wide_arm}$sql$,
        jsonb_build_object('probes', layout.probes, 'arms', arms, 'gate', gate, 'wide_arm', wide_arm));
end
$$;
