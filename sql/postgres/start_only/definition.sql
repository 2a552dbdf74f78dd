-- A start-only index has no end column: a row holds until the next start of its key, the partition_by columns.
create or replace function temporalsql._is_start_only(ix temporalsql.indexes) returns boolean
language sql immutable
return ix.end_column is null;

-- The columns of its B-tree, in order.
create or replace function temporalsql._get_start_only_columns(ix temporalsql.indexes) returns name[]
language sql immutable
return ix.partition_by || ix.start_column;

-- _width of those columns, qualified by alias unless that is null. Null if their types limit them to a size that fits
-- a B-tree entry. A length limit counts only with functions, which prevent ALTER COLUMN TYPE from raising it.
create or replace function temporalsql._get_start_only_width(ix temporalsql.indexes, alias text) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    columns constant name[] := temporalsql._get_start_only_columns(ix);
    max_character_bytes constant integer := 4;
    max_address_bytes constant integer := 22;
    -- What atttypmod adds to a length.
    header_bytes constant integer := 4;
begin
    if (select sum(case
            when t.typlen > 0 then t.typlen
            when t.typname in ('inet', 'cidr') then max_address_bytes
            when not ix.functions or a.atttypmod < 0 then temporalsql._too_wide()
            when t.typname in ('varchar', 'bpchar') then (a.atttypmod - header_bytes) * max_character_bytes
            when t.typname = 'numeric' then (a.atttypmod - header_bytes) >> 16
            else temporalsql._too_wide() end) < temporalsql._too_wide()
        from pg_attribute a join pg_type t on t.oid = temporalsql._base_type(a.atttypid)
        where a.attrelid = ix.table_id and a.attname = any (columns))
    then
        return null;
    end if;
    return temporalsql._width(ix.table_id, columns,
        array(select concat_ws('.', alias, quote_ident(c)) from unnest(columns) c));
end
$$;

-- Its B-trees, as in _all_trees. Rows that could overflow an entry are in _wide, which is normally empty.
create or replace function temporalsql._get_start_only_trees(ix temporalsql.indexes)
returns table (suffix text, definition text)
language sql stable
begin atomic
    select t.suffix, t.definition
    from temporalsql._get_start_only_width(ix, null) width, lateral (values
        ('_starts', concat(
            (select format('(%s)', string_agg(quote_ident(c), ', '))
             from unnest(temporalsql._get_start_only_columns(ix)) c),
            ' where ' || temporalsql._is_narrow(width))),
        ('_wide', '((' || width || ')) where ' || temporalsql._is_wide(width))) t (suffix, definition)
    where t.definition is not null;
end;
