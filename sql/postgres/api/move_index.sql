-- Creates an index again on another table, with the same name, options and tracking, as after a table swap.
-- Given the index's own table, it only records that table's current name.
create or replace function temporalsql.move_index(name text, "table" regclass, online boolean default false)
returns void
language plpgsql as $$
declare
    ix temporalsql.indexes := temporalsql._find_index(name);
begin
    perform temporalsql._require_owner("table");
    if "table" = ix.table_id then
        ix.table_name := null;
        perform temporalsql._record_table_name(ix);
        perform temporalsql._repair(temporalsql._find_index(name));
        return;
    end if;

    -- B-trees that LIKE copied have this index's comment, so the last step of the build drops them.
    perform temporalsql._remove_index(ix);
    perform temporalsql.create_index("table", ix.start_column, ix.end_column,
        layout => case when ix.layout_reason = 'asked for by name' then ix.layout else 'auto' end,
        name => ix.name, bounds => ix.bounds, partition_by => ix.partition_by::pg_catalog.text[],
        value_column => ix.value_column, type_column => ix.type_column, weight_column => ix.weight_column,
        count_summary => ix.count_summary, online => online, functions => ix.functions);
    perform temporalsql.track_changes(temporalsql._object(i, ''), ix.retention)
    from temporalsql.indexes i
    where i.table_id = "table" and i.name = ix.name and ix.retention is not null;
end
$$;
