-- The fork nodes to read for rows, none reversed, whose start and end each lie between two leaves. A row's node lies
-- between its own leaves; and if all the rows cover one stretch, it is on the path up from that stretch's node.
-- Either tree finds all of a node's matches, so each single node is read by the bound that is limited more narrowly.
create or replace function temporalsql._backbone_box(
    first_start bigint, last_start bigint, first_end bigint, last_end bigint, least_node bigint, greatest_node bigint)
returns table (first_node bigint, last_node bigint, right_node bigint, left_node bigint)
language plpgsql immutable strict parallel safe rows 10 as $$
declare
    fork bigint := case when last_start <= first_end then temporalsql_writes._fork_node(last_start, first_end) end;
begin
    return query
    select n.first, n.last, case when n.by_start then n.node end, case when not n.by_start then n.node end
    from temporalsql._backbone_probes(
             coalesce(fork, first_start), coalesce(fork, last_end),
             greatest(least_node, first_start), least(greatest_node, last_end)) p,
         -- A node holds rows within its lowest set bit, before it and after.
         lateral (select v.*, least(last_start, v.node) - greatest(first_start, v.node & (v.node - 1))
                              < least(last_end, v.node | greatest(v.node - 1, 0)) - greatest(first_end, v.node)
                  from (values (nullif(p.first_node, p.last_node), p.last_node,
                                case when p.first_node = p.last_node then p.first_node end),
                               (null, null, p.right_node)) v (first, last, node)
                  where coalesce(v.first, v.node) is not null) n (first, last, node, by_start);
end
$$;
