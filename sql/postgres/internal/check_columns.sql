-- Refuses a start and an end column that an index cannot use, and returns the type of the bounds.
create or replace function temporalsql._check_bounds(ix temporalsql.indexes) returns regtype
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    start_type constant regtype := temporalsql._column_type(ix.table_id, ix.start_column);
    end_type constant regtype := temporalsql._column_type(ix.table_id, coalesce(ix.end_column, ix.start_column));
begin
    if ix.start_column = ix.end_column then
        if start_type <> all ('{tstzrange,tsrange,daterange,int4range,int8range}'::regtype[]) then
            perform temporalsql._fail('invalid_parameter_value',
                format('column %L is %s, and cannot be both the start and the end', ix.start_column, start_type),
                'Name a start and an end column, a start alone, or one column of type tstzrange, tsrange, daterange, '
                'int4range or int8range.');
        elsif ix.bounds <> '[)' then
            perform temporalsql._fail('invalid_parameter_value',
                format('column %L is a range, which has bounds of its own', ix.start_column), 'Leave out bounds.');
        end if;
        return (select r.rngsubtype from pg_range r where r.rngtypid = start_type);
    elsif start_type <> end_type then
        perform temporalsql._fail('datatype_mismatch',
            format('column %L is %s', ix.start_column, start_type)
                || format(' but column %L is %s', ix.end_column, end_type),
            'Give both columns the same type.');
    elsif (temporalsql._kind(start_type)).argument is null then
        perform temporalsql._fail('feature_not_supported',
            format('column %L has the unsupported type %s', ix.start_column, start_type),
            'Use timestamptz, timestamp, date, time, smallint, integer, bigint, numeric, double precision, inet or '
            'cidr, or name one range column alone.');
    end if;
    return start_type;
end
$$;

-- Refuses any column that an index cannot use, and returns the type of its bounds.
create or replace function temporalsql._check_columns(ix temporalsql.indexes) returns regtype
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    bound_type constant regtype := temporalsql._check_bounds(ix);
    integers constant regtype[] := '{smallint,integer,bigint}';
    numbers constant regtype[] := integers || '{real,double precision,numeric}';
    virtual_column constant name := (
        select min(a.attname) from pg_attribute a
        where a.attrelid = ix.table_id and a.attgenerated = 'v' and a.attname = any (temporalsql._source_columns(ix)));
    part record;
begin
    if virtual_column is not null then
        perform temporalsql._fail('feature_not_supported',
            format('column %L is a virtual generated column, which PostgreSQL cannot index', virtual_column),
            'Drop the column, and add it again as GENERATED ALWAYS AS (...) STORED.');
    end if;

    for part in
        select c.name, t.oid::regtype as type, count(*) over (partition by c.name) > 1 as repeated,
               t.typcategory in ('S', 'E') or t.typname in ('bytea', 'numeric', 'inet', 'cidr')
                   or (t.typlen > 0 and exists (select from pg_opclass o join pg_am m on m.oid = o.opcmethod
                                                where m.amname = 'btree' and o.opcintype = t.oid)) as supported
        from unnest(ix.partition_by) c (name) join pg_type t on t.oid = temporalsql._column_type(ix.table_id, c.name)
    loop
        if part.repeated or part.name in (ix.start_column, ix.end_column) then
            perform temporalsql._fail('duplicate_column', format('column %L is named twice', part.name),
                'List each partition_by column once, and leave out the start and the end.');
        elsif not part.supported then
            perform temporalsql._fail('feature_not_supported',
                format('partition_by column %L has the unsupported type %s', part.name, part.type),
                'Partition by numbers, text, uuids, enums, dates or the like.');
        end if;
    end loop;

    for part in
        select c.argument, c.name, t.oid::regtype as type, t.typcategory in ('S', 'E') as is_label
        from (values ('value_column', ix.value_column),
                     ('type_column', ix.type_column),
                     ('weight_column', ix.weight_column)) c (argument, name)
        join pg_type t on t.oid = case when c.name is not null then temporalsql._column_type(ix.table_id, c.name) end
    loop
        if part.argument = 'type_column' and not part.is_label and part.type <> all (integers) then
            perform temporalsql._fail('feature_not_supported',
                format('type_column %L has the unsupported type %s', part.name, part.type),
                'Use an integer, text or enum column.');
        elsif part.argument <> 'type_column' and part.type <> all (numbers) then
            perform temporalsql._fail('feature_not_supported',
                format('%s %L has the unsupported type %s', part.argument, part.name, part.type),
                'Use an integer, floating-point or numeric column.');
        end if;
    end loop;

    return bound_type;
end
$$;
