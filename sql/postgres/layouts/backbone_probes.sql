-- The fork nodes to read for a window: the run inside it and the left ancestors of its start, by end,
-- and the right ancestors of its end, by start. Each result row carries one probe for each tree.
-- Ancestors outside [least_node, greatest_node] hold no row, so the climb stops there.
-- No node is named twice, not even for a reversed window.
create or replace function temporalsql._backbone_probes(
    from_leaf bigint, to_leaf bigint, least_node bigint, greatest_node bigint)
returns table (first_node bigint, last_node bigint, right_node bigint)
language plpgsql immutable strict parallel safe rows 10 as $$
declare
    inner_last bigint := greatest(from_leaf, to_leaf);
    -- One less than the next right ancestor.
    reached bigint := to_leaf;
begin
    -- Setting the lowest clear bit climbs to the right.
    while reached < greatest(inner_last, least_node - 1) loop
        reached := (reached + 1) | reached;
    end loop;

    first_node := from_leaf;
    last_node := inner_last;
    loop
        right_node := case when reached < greatest_node then reached + 1 end;
        exit when first_node is null and right_node is null;
        return next;
        reached := reached | right_node;

        -- Clearing the lowest set bit climbs to the left.
        first_node := case when first_node > 0 and first_node & (first_node - 1) >= least_node
            then first_node & (first_node - 1) end;
        last_node := first_node;
    end loop;
end
$$;
