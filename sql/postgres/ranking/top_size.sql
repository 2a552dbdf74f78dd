-- The k of a top-k, or else an error. A stray type is one that was passed to an index that has no type column.
create or replace function temporalsql._top_size(k bigint, stray_type text, index_name name) returns bigint
language plpgsql immutable parallel safe as $$
begin
    if k is null or k < 0 then
        perform temporalsql._fail('invalid_parameter_value', pg_catalog.format('k is %L', k),
            'Pass how many rows are wanted: 0 or more.');
    elsif k > 0 and stray_type is not null then
        perform temporalsql._fail('invalid_parameter_value',
            pg_catalog.format('temporal index %L has no type_column', index_name),
            'Pass NULL as the type, or create the index again with type_column => ''...''.');
    end if;
    return k;
end
$$;
