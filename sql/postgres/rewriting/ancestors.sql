-- The nodes of the RI-tree's backbone above a leaf and before it. Clearing the lowest set bit climbs to the left.
create or replace function temporalsql._left_ancestors(leaf bigint) returns bigint[]
language plpgsql immutable strict parallel safe cost 10 as $$
declare
    nodes bigint[] := '{}';
begin
    while leaf > 0 loop
        leaf := leaf & (leaf - 1);
        nodes := nodes || leaf;
    end loop;
    return nodes;
end
$$;

-- Those above it and after it. Setting the lowest clear bit climbs to the right.
create or replace function temporalsql._right_ancestors(leaf bigint) returns bigint[]
language plpgsql immutable strict parallel safe cost 10 as $$
declare
    nodes bigint[] := '{}';
begin
    while leaf < 9223372036854775807 loop
        nodes := nodes || (leaf + 1);
        leaf := leaf | (leaf + 1);
    end loop;
    return nodes;
end
$$;
