-- An index's bounds as SQL over its table's columns. A null or empty range is no period, and matches nothing.
create or replace function temporalsql._bounds_of(ix temporalsql.indexes) returns temporalsql._bounds
language plpgsql stable as $$
declare
    b temporalsql._bounds;
begin
    if ix.start_column <> ix.end_column then
        b.s := pg_catalog.quote_ident(ix.start_column);
        b.e := pg_catalog.quote_ident(ix.end_column);
        b.present := 'true';
    else
        if ix.bound_type in ('integer'::regtype, 'bigint'::regtype) then
            b.s := pg_catalog.format('pg_catalog.lower(%I)', ix.start_column);
            b.e := pg_catalog.format('pg_catalog.upper(%I)', ix.start_column);
        else
            b.s := pg_catalog.format('temporalsql_writes._lower(%I)', ix.start_column);
            b.e := pg_catalog.format('temporalsql_writes._upper(%I)', ix.start_column);
        end if;
        b.present := pg_catalog.format('not pg_catalog.isempty(%I)', ix.start_column);
    end if;

    b.start_key := temporalsql._key(ix, b.s);
    b.end_key := temporalsql._key(ix, b.e);
    b.key_type := case when ix.unit is null then ix.bound_type else 'bigint'::regtype end;
    return b;
end
$$;
