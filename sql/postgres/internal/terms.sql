-- The placeholders that any template may use for an index. A generator adds its own with ||.
--   start, end                  the row's bounds
--   start_key, end_key          what stands for them in the B-trees; lowest and highest are the extremes of that
--   present                     the test that the row has a period at all
--   argument                    the type in which generated functions take a window's bounds
--   source, pending and so on   the generated object of that suffix
create or replace function temporalsql._terms(ix temporalsql.indexes) returns jsonb
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    b constant temporalsql._bounds := temporalsql._bounds_of(ix);
    generated constant text[] :=
        '{source,ranked,pending,counts,image,keep,fold,ready,changes,checkpoints}';
begin
    return (select jsonb_object_agg(suffix, temporalsql._object(ix, '_' || suffix)) from unnest(generated) suffix)
        || jsonb_build_object(
            'table', ix.table_id,
            'start', b.s,
            'end', b.e,
            'start_key', b.start_key,
            'end_key', b.end_key,
            'lowest', temporalsql._lowest(b.key_type),
            'highest', temporalsql._highest(b.key_type),
            'present', b.present,
            'argument', temporalsql._argument_type(ix),
            'generation', ix.generation,
            'count_bits', ix.count_bits,
            'slot_bits', ix.slot_bits);
end
$$;

-- The same, with those of a window. overlap is its plain predicate, and rows is what the rows are read from.
create or replace function temporalsql._terms(ix temporalsql.indexes, w temporalsql._window) returns jsonb
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return temporalsql._terms(ix) || jsonb_build_object(
        'rows', w.source,
        'from', w."from",
        'to', w."to",
        'from_key', temporalsql._key(ix, w."from"),
        'to_key', temporalsql._key(ix, w."to"),
        'before', w.start_test,
        'after', w.end_test,
        'overlap', temporalsql._plain_predicate(ix, w));
end
$$;
