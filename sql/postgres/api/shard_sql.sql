-- The statements to run on the server of a foreign partition, so that the probes sent to it find their B-trees.
create or replace function temporalsql._shard_sql(ix temporalsql.indexes, partition regclass) returns setof text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    remote record;
begin
    select coalesce(min(o.option_value) filter (where o.option_name = 'schema_name'), min(n.nspname)) as schema_name,
           coalesce(min(o.option_value) filter (where o.option_name = 'table_name'), min(c.relname)) as table_name
    into remote
    from pg_foreign_table f
    join pg_class c on c.oid = f.ftrelid
    join pg_namespace n on n.oid = c.relnamespace
    left join pg_options_to_table(f.ftoptions) o on true
    where f.ftrelid = partition and f.ftrelid in (select p.relid from pg_partition_tree(ix.table_id) p);

    if remote.table_name is null then
        perform temporalsql._fail('wrong_object_type',
            format('%s is not a foreign partition of %s', partition, ix.table_id), 'Name one of its foreign tables.');
    elsif not ix.sharded then
        perform temporalsql._fail('object_not_in_prerequisite_state',
            format('temporal index %L was built before its table had foreign partitions', ix.name),
            'Run temporalsql.rebuild first.');
    elsif exists (select from pg_attribute a, pg_options_to_table(a.attfdwoptions) o
                  where a.attrelid = partition and a.attname = any (temporalsql._source_columns(ix))
                    and o.option_name = 'column_name' and o.option_value <> a.attname)
    then
        perform temporalsql._fail('feature_not_supported',
            format('%s knows an indexed column by another name than its shard does', partition),
            'Give the column the same name on both servers.');
    end if;

    return query
    select temporalsql._render('create index concurrently if not exists {name} on {table} {definition}',
        jsonb_build_object(
            'name', 'temporalsql_' || temporalsql._short_hash(remote.table_name || t.definition) || t.suffix,
            'table', format('%I.%I', remote.schema_name, remote.table_name),
            'definition', t.definition))
    from temporalsql._all_trees(ix) t;
end
$$;

create or replace function temporalsql.shard_sql(name text, partition regclass) returns setof text
language sql stable
begin atomic
    select temporalsql._shard_sql(temporalsql._find_index(name), partition);
end;
