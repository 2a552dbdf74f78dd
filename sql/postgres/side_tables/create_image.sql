-- Generates _image: what the count summary holds of a row. It reads the bounds through _field, so the triggers name no
-- column and outlive renames. The second argument is there for the same reason as _source's.
create or replace function temporalsql._create_image(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    terms constant jsonb := temporalsql._terms(ix) || jsonb_build_object(
        'least', temporalsql._lowest('bigint'),
        'greatest', temporalsql._highest('bigint'),
        'fields', (select string_agg(format('%s as %I', temporalsql._get_field_sql(ix, c.number), c.name), ', ')
                   from unnest(array[ix.start_column, nullif(ix.end_column, ix.start_column)])
                       with ordinality c (name, number)
                   where c.name is not null));
begin
    perform temporalsql._create_function(ix, '_image',
        temporalsql._render('temporalsql_row {table}, temporalsql.run_drop_index_first default null', terms),
        'returns table (start_bucket bigint, end_bucket bigint) language sql stable parallel safe',
        temporalsql._render($body$
    select coalesce(temporalsql_writes._ordinal({start_key}) >> {count_bits}, {least}),
           coalesce(temporalsql_writes._ordinal({end_key}) >> {count_bits}, {greatest})
    from (select {fields}) t
    where {present}
$body$, terms));
end
$$;
