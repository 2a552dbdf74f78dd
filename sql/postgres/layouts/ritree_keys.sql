-- The expressions that the RI-tree's B-trees are built on. Indexes store them, so they can change only with
-- tree_format.
-- leaf is a template that turns the key {key} into its leaf in the backbone.
-- lower_node is the node as _lower holds it: null for a reversed row or an empty range. No window needs such a row from
-- _lower, so that B-tree lists them.
create or replace function temporalsql._ritree_keys(
    ix temporalsql.indexes, out node text, out s text, out e text, out leaf text,
    out predicate text, out lower_node text, out lower_predicate text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    b temporalsql._bounds := temporalsql._bounds_of(ix);
begin
    s := format('coalesce(%s, %s)', b.start_key, temporalsql._literal(b.key_type, -1e19));
    e := format('coalesce(%s, %s)', b.end_key, temporalsql._literal(b.key_type, 1e19));
    leaf := case when temporalsql._has_addresses(ix) then 'temporalsql_writes._host({key})'
        else format('temporalsql_writes._backbone_unit(temporalsql_writes._ordinal({key}), %s)', ix.leaf_bits) end;
    node := format('temporalsql_writes._fork_node(%s, %s)',
        temporalsql._render(leaf, jsonb_build_object('key', s)),
        temporalsql._render(leaf, jsonb_build_object('key', e)));

    -- It makes the trees partial, for the reason given in _probe_sql.
    predicate := concat_ws(' and ', format('pg_catalog.num_nulls(%s, %s) < 3', b.s, b.e), nullif(b.present, 'true'));
    if temporalsql._has_format_2_trees(ix) then
        lower_node := node;
        lower_predicate := predicate;
    else
        lower_node := format('(case when %s then null else %s end)', temporalsql._is_reversed_sql(ix), node);
        lower_predicate := temporalsql._is_indexed_sql(ix);
    end if;
end
$$;
