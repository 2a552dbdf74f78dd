-- Indexes a table's start and end columns, one range column, or a start alone, and returns the index's name.
-- See docs/sql.md.
create or replace function temporalsql.create_index(
    "table" regclass,
    start_column name,
    end_column name default null,
    name text default null,
    layout text default 'auto',
    bounds text default '[)',
    partition_by text[] default null,
    value_column name default null,
    type_column name default null,
    weight_column name default null,
    count_summary boolean default false,
    online boolean default false,
    functions boolean default true) returns text
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    ix temporalsql.indexes;
    target pg_class;
    known temporalsql.indexes;
    wanted text;
begin
    perform temporalsql._require_owner("table");
    select * into target from pg_class c where c.oid = "table";
    if target.relkind not in ('r', 'p', 'm') or target.relpersistence = 't' then
        perform temporalsql._fail('wrong_object_type', format('%s cannot hold a temporal index', "table"),
            'Name a table or materialized view that is not temporary.');
    end if;
    if bounds is null or bounds not in ('[)', '[]') then
        perform temporalsql._fail('invalid_parameter_value', format('bounds %L are unknown', bounds),
            'Use ''[)'' if a row stops before its end, or ''[]'' if it includes its end.');
    end if;

    wanted := coalesce(name, temporalsql._default_name(target.relname));
    if octet_length(wanted) not between 1 and 51 then
        perform temporalsql._fail('invalid_name',
            format('the index name %L has %s bytes', wanted, octet_length(wanted)),
            'Use 1 to 51 bytes, so that the names of the generated functions fit in 63.');
    end if;

    ix.name := wanted;
    ix.schema_name := (select n.nspname from pg_namespace n where n.oid = target.relnamespace);
    ix.table_id := "table";
    ix.start_column := start_column;
    ix.end_column := coalesce(end_column, (
        select start_column from pg_range r where r.rngtypid = temporalsql._column_type("table", start_column)));
    ix.value_column := value_column;
    ix.type_column := type_column;
    ix.weight_column := weight_column;
    ix.bounds := bounds;
    ix.partition_by := coalesce(partition_by, '{}');
    ix.count_summary := coalesce(count_summary, false);
    ix.functions := coalesce(functions, true);
    ix.bound_type := temporalsql._check_columns(ix);

    perform temporalsql._require_unpublished('temporalsql');

    -- Dropping a table leaves the catalog row, which must not block the name for good.
    perform temporalsql._remove_gone();
    perform temporalsql._remove_index(i) from temporalsql.indexes i
    where (i.schema_name, i.name) = (ix.schema_name, ix.name) and temporalsql._table_name(i.table_id) is null;

    select * into known from temporalsql.indexes i where (i.schema_name, i.name) = (ix.schema_name, ix.name);
    if not found then
        ix.generation := 0;
        ix.layout := case when temporalsql._is_start_only(ix) then 'start_only' else 'tide' end;
        ix.layout_reason := 'not built yet';
        ix.sharded := false;
        ix.unfilled := false;
        insert into temporalsql.indexes select (ix).*;
        perform temporalsql._require_free_name(ix, '{_source}');
        perform temporalsql._create_source(ix);
        perform temporalsql._build(ix, layout, online);
    elsif (known.generation = 0 or (known.generation = 1 and known.unfilled))
        and to_jsonb(known) @> jsonb_strip_nulls(to_jsonb(ix))
        and (known.end_column, known.partition_by, known.value_column, known.type_column, known.weight_column)
            is not distinct from (ix.end_column, ix.partition_by, ix.value_column, ix.type_column, ix.weight_column)
    then
        -- The same call again resumes a build that was cut off.
        perform temporalsql.rebuild(temporalsql._object(ix, ''), layout, online);
    else
        perform temporalsql._fail('duplicate_object', format('temporal index %L already exists', ix.name),
            'Pass another name => ''...'', or remove that index with temporalsql.drop_index.');
    end if;
    return ix.name;
end
$$;
