-- The backbone node at which the paths to a row's two leaves part: the last leaf with every bit
-- cleared below the highest one in which they differ. A row within one leaf, or reversed, stays at
-- its first leaf. Integer operations only. RI-tree indexes store the result, so it can never change,
-- and operators are qualified so that no search path can change it either.
create or replace function temporalsql_writes._fork_node(first_leaf bigint, last_leaf bigint) returns bigint
language plpgsql immutable parallel safe as $$
begin
    return case when first_leaf operator(pg_catalog.>=) last_leaf then first_leaf
        else last_leaf operator(pg_catalog.&) ('-1'::bigint operator(pg_catalog.<<)
            (64 operator(pg_catalog.-) position(B'1' in (first_leaf operator(pg_catalog.#) last_leaf)::bit(64)))) end;
end
$$;
