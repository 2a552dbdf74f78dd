-- The leaf of the RI-tree's virtual backbone that holds an ordinal. Leaves are numbered from zero
-- over the whole bigint range; leaf_bits is at least 1, so the number fits.
create or replace function temporalsql_writes._backbone_unit(ordinal bigint, leaf_bits integer) returns bigint
language sql immutable parallel safe
return (ordinal >> leaf_bits) - ('-9223372036854775808'::bigint >> leaf_bits);
