-- Format 3 builds fewer B-trees for an index. An existing index keeps its B-trees, and has a null tree_format, until
-- it is rebuilt.
do $$
begin
    if (select version from temporalsql.format) <> 2 then
        return;
    end if;

    alter table temporalsql.indexes add tree_format integer;
    -- In format 1 two internal routines depend on it, and install.sql creates them again.
    alter type temporalsql._window drop attribute classed_filter cascade;
    -- Their results have other fields, which CREATE OR REPLACE refuses.
    drop function if exists temporalsql._tide_keys, temporalsql._ritree_keys, temporalsql._allen_comparisons;
    update temporalsql.format set version = 3;

    alter table temporalsql.indexes add table_schema name, add table_name name, add trees name[], add built_key name[],
        add sampled_write_count bigint, add sampled_byte_count bigint;
    update temporalsql.indexes i
    set table_schema = n.nspname, table_name = c.relname
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where c.oid = i.table_id;

    alter table temporalsql.indexes alter end_column drop not null, drop constraint indexes_layout_check,
        add constraint indexes_layout_check check (layout in ('tide', 'ritree', 'start_only'));
end
$$;
