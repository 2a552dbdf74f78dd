-- The RI-tree's share of the implied condition: the nodes inside the window, and those above each of its ends.
create or replace function temporalsql._ritree_condition(ix temporalsql.indexes, "from" text, "to" text) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    keys record := temporalsql._ritree_keys(ix);
begin
    return temporalsql._render($sql$
    ({predicate} and {lower_predicate} and (
        ({node} between {first_leaf} and {last_leaf}) or
        ({node} = any (temporalsql._left_ancestors({first_leaf})) and {e} >= {from}) or
        ({lower_node} = any (temporalsql._right_ancestors({last_leaf})) and {s} <= {to})))$sql$,
        to_jsonb(keys) || jsonb_build_object(
            'from', "from",
            'to', "to",
            'first_leaf', temporalsql._render(keys.leaf, jsonb_build_object('key', "from")),
            'last_leaf', temporalsql._render(keys.leaf, jsonb_build_object('key', "to"))));
end
$$;
