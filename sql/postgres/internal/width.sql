-- A B-tree refuses entries past about 2,700 bytes, which would fail the write. So rows with this many bytes in
-- columns of variable width are kept out of the trees that hold those columns. Indexes store it; it can never change.
create or replace function temporalsql._too_wide() returns integer
language sql immutable
return 2001;

-- SQL for the bytes in a row's variable-width values of some columns, capped at _too_wide; null if there are no such
-- columns. spelled gives the SQL for each column. A range of a fixed-width type has a few dozen bytes and is left out.
-- An index expression must be immutable, so a type whose text form is not is measured in its stored form.
create or replace function temporalsql._width(table_id regclass, columns name[], spelled text[]) returns text
language sql stable
return (
    select 'least(' || temporalsql._too_wide() || ', ' || string_agg(
        format('coalesce(%s, 0)::bigint', format(
            case when t.typname in ('bytea', 'bpchar') then 'pg_catalog.octet_length(%s)'
                 when output.provolatile = 'i' then 'pg_catalog.octet_length(%s::pg_catalog.text)'
                 when t.typcategory = 'A' then 'temporalsql_writes._get_array_size(%s)'
                 else 'temporalsql_writes._get_array_size(array[%s])' end,
            coalesce(spelled[c.place], quote_ident(c.name)))),
        ' + ' order by c.place) || ')'
    from unnest(array_remove(columns, null)) with ordinality c (name, place)
    join pg_type t on t.oid = temporalsql._column_type(table_id, c.name)
    join pg_proc output on output.oid = t.typoutput
    where t.typlen < 0 and not exists (
        select from pg_range r join pg_type element on element.oid = r.rngsubtype
        where r.rngtypid = t.oid and element.typlen > 0));

create or replace function temporalsql._width(table_id regclass, columns name[]) returns text
language sql stable
return temporalsql._width(table_id, columns, null);

-- The tests that a row of such a width fits in an entry, and that it does not. Null for a null width.
create or replace function temporalsql._is_narrow(width text) returns text
language sql stable
return width || ' <> ' || temporalsql._too_wide();

create or replace function temporalsql._is_wide(width text) returns text
language sql stable
return width || ' = ' || temporalsql._too_wide();
