-- _overlaps and _image read columns of a row that is their argument. A text body that names the columns would break
-- when they are renamed, and PostgreSQL 19 refuses to rewrite a table while a parsed body has a parameter of its row
-- type. So they have text bodies that select a field by position, and the planner reduces that to the plain column.

-- The columns that can be read that way. A range column is both the start and the end.
create or replace function temporalsql._get_field_columns(ix temporalsql.indexes) returns name[]
language sql immutable
return array[ix.start_column, ix.end_column] || ix.partition_by;

-- SQL for the column with that number in _get_field_columns, of the row $1.
create or replace function temporalsql._get_field_sql(ix temporalsql.indexes, column_number bigint) returns text
language sql stable
return format('%s($1, %s, (%s()).column%2$s)',
    temporalsql._object(ix, '_field'), column_number, temporalsql._object(ix, '_columns'));

-- SQL for the field at a position of the row $1, as the type of $3. Zeros pad the row, so that this still parses after
-- columns are dropped.
create or replace function temporalsql._get_field_at_sql(field_position bigint) returns text
language sql stable
return format('temporalsql_writes._assume_type((row(($1).*%s)).f%s, $3)',
    repeat(', 0', field_position::integer - 1), field_position);

-- Generates _columns, _field and _moved_field.
-- _columns is never executed. It is bound to the columns, and so supplies their types and attribute numbers. Its
-- argument is there for the same reason as _source's.
-- _field has an arm for each column's present position. That falls when an earlier column is dropped and never rises,
-- so _moved_field has an arm for every lower position. Its size is quadratic, and it is parsed only after such a drop.
create or replace function temporalsql._create_field(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    field_parameters constant text := format('"row" %s, column_number integer, type_sample anyelement', ix.table_id);
    field_traits constant text := 'returns anyelement language sql stable parallel safe';
    field_body constant text := $body$
select case temporalsql_writes._get_position_when_planned({columns_function}, $2, {table_oid}::oid, {attnums})
    {arms}
    else {default}
end
$body$;
    terms jsonb;
    positions bigint[];
begin
    select jsonb_build_object(
               'table', ix.table_id,
               'table_oid', ix.table_id::oid,
               'columns_function', quote_literal(temporalsql._object(ix, '_columns')),
               'results', string_agg(format('out column%s %s', c.number, a.type), ', ' order by c.number),
               'columns', string_agg(format('t.%I', c.name), ', ' order by c.number),
               'attnums', quote_literal(array_agg(a.attnum order by c.number))),
           array_agg(distinct a.position)
    into terms, positions
    from unnest(temporalsql._get_field_columns(ix)) with ordinality c (name, number)
    join (select attname, attnum, atttypid::regtype as type, row_number() over (order by attnum) as position
          from pg_attribute where attrelid = ix.table_id and attnum > 0 and not attisdropped) a on a.attname = c.name;

    perform temporalsql._create_function(ix, '_columns',
        temporalsql._render('{results}, temporalsql.run_drop_index_first default null', terms),
        'language sql stable parallel safe cost 1',
        temporalsql._render(E'begin atomic\n    select {columns} from {table} t where false;\nend', terms));

    perform temporalsql._create_function(ix, f.suffix, field_parameters, field_traits,
        temporalsql._render(field_body, terms || jsonb_build_object(
            'default', f.default_arm,
            'arms', (select string_agg(format('when %s then %s', p, temporalsql._get_field_at_sql(p)), E'\n    ')
                     from unnest(f.arm_positions) p))))
    from (values
        ('_moved_field', array(select generate_series(1, positions[cardinality(positions)])), '$3'),
        ('_field', positions, temporalsql._object(ix, '_moved_field') || '($1, $2, $3)')
    ) f (suffix, arm_positions, default_arm);
end
$$;

-- The suffixes of those functions.
create or replace function temporalsql._get_field_functions() returns text[]
language sql immutable
return array['_columns', '_field', '_moved_field'];
