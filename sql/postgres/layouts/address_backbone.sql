-- The RI-tree's backbone for inet bounds. Each routine does what its namesake does for numbers, with hosts for the
-- leaves and the nodes.
create or replace function temporalsql._left_ancestors(leaf inet) returns inet[]
language plpgsql immutable strict parallel safe cost 10 as $$
declare
    nodes inet[] := '{}';
    node inet;
begin
    for bits in reverse pg_catalog.masklen(leaf) - 1 .. 0 loop
        node := leaf & pg_catalog.netmask(pg_catalog.set_masklen(leaf, bits));
        if node < leaf then
            nodes := nodes || node;
            leaf := node;
        end if;
    end loop;
    return nodes;
end
$$;

create or replace function temporalsql._right_ancestors(leaf inet) returns inet[]
language plpgsql immutable strict parallel safe cost 10 as $$
declare
    nodes inet[] := array[temporalsql._host_after(leaf)];
    last inet;
begin
    for bits in reverse pg_catalog.masklen(leaf) - 1 .. 0 loop
        last := leaf | pg_catalog.hostmask(pg_catalog.set_masklen(leaf, bits));
        if last > leaf then
            nodes := nodes || temporalsql._host_after(last);
            leaf := last;
        end if;
    end loop;
    return pg_catalog.array_remove(nodes, null);
end
$$;

create or replace function temporalsql._backbone_probes(
    from_leaf inet, to_leaf inet, least_node inet, greatest_node inet)
returns table (first_node inet, last_node inet, right_node inet)
language plpgsql immutable strict parallel safe rows 10 as $$
declare
    inner_last constant inet := greatest(from_leaf, to_leaf);
    lefts constant inet[] := array(
        select n from pg_catalog.unnest(temporalsql._left_ancestors(from_leaf)) n
        where n between least_node and greatest_node);
    rights constant inet[] := array(
        select n from pg_catalog.unnest(temporalsql._right_ancestors(to_leaf)) n
        where n > inner_last and n between least_node and greatest_node);
begin
    return query
    select pg_catalog.unnest(from_leaf || lefts), pg_catalog.unnest(inner_last || lefts), pg_catalog.unnest(rights);
end
$$;

-- Rows that start by last_start and end from first_end on are those of a window, which may be reversed.
create or replace function temporalsql._backbone_box(
    first_start inet, last_start inet, first_end inet, last_end inet, least_node inet, greatest_node inet)
returns table (first_node inet, last_node inet, right_node inet, left_node inet)
language plpgsql immutable strict parallel safe rows 10 as $$
begin
    return query
    select p.*, null::inet
    from temporalsql._backbone_probes(
        first_end, last_start, greatest(least_node, first_start), least(greatest_node, last_end)) p;
end
$$;
