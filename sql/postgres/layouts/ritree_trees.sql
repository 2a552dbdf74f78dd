-- The RI-tree as two B-trees, (fork node, end) and (fork node, start), and the list of probes into them.
create or replace function temporalsql._ritree_trees(
    ix temporalsql.indexes, w temporalsql._window, out probes text, out trees temporalsql._tree[])
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    keys constant record := temporalsql._ritree_keys(ix);
    terms jsonb := temporalsql._terms(ix, w) || to_jsonb(keys);
    limits jsonb;

    for_a_window constant text := 'temporalsql._backbone_probes({low_leaf}, {high_leaf},{nodes_in_use}) p';
    for_a_box constant text :=
        'temporalsql._backbone_box({first_start_leaf}, {high_leaf}, {low_leaf}, {last_end_leaf},{nodes_in_use}) p';
    nodes_in_use constant text := $sql$
        (select {node} from {rows} t where {in_trees} order by 1 limit 1),
        (select {node} from {rows} t where {in_trees} order by 1 desc limit 1)$sql$;

    -- One limit of each range depends on p, so that the planner cannot look the range up in the statistics.
    run_by_end constant text := $sql$ {node} between p.first_node and p.last_node
          and {e} between {low} and case when p.first_node is not null then {last_end} end
          and {overlap}$sql$;
    node_by_start constant text := $sql$ {lower_node} = p.right_node
          and {s} between case when p.right_node is not null then {first_start} end and {high}
          and {overlap}$sql$;
    -- A scan stops at a limit on the end only if the node is given by an equality.
    node_by_end constant text := $sql$ {node} = p.left_node
          and {e} between {low} and case when p.left_node is not null then {last_end} end
          and {overlap}$sql$;
begin
    limits := jsonb_build_object(
        'low', temporalsql._render('coalesce({from_key}, {lowest})', terms),
        'high', temporalsql._render('coalesce({to_key}, {highest})', terms),
        'first_start', coalesce(temporalsql._key(ix, w.first_start), terms ->> 'lowest'),
        'last_end', coalesce(temporalsql._key(ix, w.last_end), terms ->> 'highest'));
    terms := terms || limits || (
        select jsonb_object_agg(l.key || '_leaf', temporalsql._render(keys.leaf, jsonb_build_object('key', l.value)))
        from jsonb_each_text(limits) l);
    terms := terms || jsonb_build_object('in_trees', concat_ws(' and ',
        keys.predicate, temporalsql._is_narrow(temporalsql._width(ix.table_id, ix.partition_by))));
    terms := terms || jsonb_build_object('nodes_in_use', temporalsql._render(nodes_in_use, terms));

    probes := temporalsql._render(case when w.first_start is null then for_a_window else for_a_box end, terms);
    trees := array[
        row('_upper', format('%s, (%s)', keys.node, keys.e), keys.predicate, temporalsql._render(run_by_end, terms)),
        row('_lower', format('%s, (%s)', keys.lower_node, keys.s), keys.lower_predicate,
            temporalsql._render(node_by_start, terms))];
    if w.first_start is not null then
        trees := trees
            || row('_upper', null, keys.predicate, temporalsql._render(node_by_end, terms))::temporalsql._tree;
    end if;
end
$$;
