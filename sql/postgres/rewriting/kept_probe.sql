-- The body of _kept_probe($1 table, $2 start, $3 end, $4 from, $5 to), which the provider puts in the place of a table.
-- It gives the rows that touch the window. It reads the table and its bounds by name, as the provider's statement
-- would have, and fails unless those names are the statement's.
create or replace function temporalsql._kept_probe_sql(ix temporalsql.indexes) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    named constant text := temporalsql._table_name(ix.table_id);
begin
    return temporalsql._render($body$#variable_conflict use_column
begin
    if ($1, $2, $3) is distinct from ({table_name}::pg_catalog.regclass, {start_name}, {end_name}) then
        raise undefined_column using message = 'the table or its bounds have been renamed';
    end if;
    return query {probe};
end$body$,
        jsonb_build_object(
            'table_name', quote_literal(named),
            'start_name', quote_literal(ix.start_column),
            'end_name', quote_literal(ix.end_column),
            'probe', temporalsql._probe_sql(ix, 't.*', temporalsql._touching(named, '$4', '$5'))));
end
$$;

create or replace function temporalsql._create_kept_probe(ix temporalsql.indexes) returns void
language sql
return temporalsql._create_function(ix, '_kept_probe',
    format('regclass, name, name, %1$s, %1$s', temporalsql._argument_type(ix)),
    temporalsql._keeping_traits(ix), temporalsql._kept_probe_sql(ix));
