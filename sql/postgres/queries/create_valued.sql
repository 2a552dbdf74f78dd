-- Generates _valued: the overlapping rows whose value lies between $3 and $4.
create or replace function temporalsql._create_valued(ix temporalsql.indexes, window_arguments text) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    w temporalsql._window := temporalsql._overlap(ix, '$1', '$2');
    limit_type regtype;
    least_value text := 'coalesce($3, ''-infinity'')';
    greatest_value text := 'coalesce($4, ''NaN'')';
begin
    if ix.value_column is null then
        perform temporalsql._create_unavailable(
            ix, '_valued', window_arguments || ', min anycompatible, max anycompatible', 'value_column');
        return;
    end if;

    case temporalsql._column_type(ix.table_id, ix.value_column)
    when 'numeric'::regtype then
        limit_type := 'numeric';
    when 'real'::regtype, 'float8'::regtype then
        limit_type := 'float8';
    else
        limit_type := 'bigint';
        least_value := 'coalesce($3, ''-9223372036854775808'')';
        greatest_value := 'coalesce($4, ''9223372036854775807'')';
    end case;

    w.filter := format('%I between %s and %s', ix.value_column, least_value, greatest_value);
    if limit_type = 'numeric'::regtype then
        w.filter := w.filter || format(' and %s between %s and %s',
            temporalsql._value_key(ix, quote_ident(ix.value_column)),
            temporalsql._value_key(ix, least_value),
            temporalsql._value_key(ix, greatest_value));
    end if;
    perform temporalsql._create_rows(ix, '_valued', format('%s, min %s, max %2$s', window_arguments, limit_type),
        temporalsql._probe_sql(ix, '(t.temporalsql_row).*', w));
end
$$;
