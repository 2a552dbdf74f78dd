-- Creates the schemas and the catalog, unless they are there, and refuses a newer format.
do $$
declare
    known_version constant integer := 3;
    found_version integer;
begin
    if current_setting('server_version_num')::integer < 140000 then
        raise feature_not_supported using
            message = format('TemporalSql does not run on PostgreSQL %s', current_setting('server_version')),
            hint = 'Use PostgreSQL 14 or later.';
    end if;

    if to_regclass('temporalsql.format') is not null then
        -- Only format 1 can have been emptied.
        insert into temporalsql.format select 1 where not exists (select from temporalsql.format);
        select version into strict found_version from temporalsql.format;
    end if;
    if found_version > known_version then
        raise object_not_in_prerequisite_state using
            message = format('this database holds TemporalSql format %s, and these scripts know format %s',
                found_version, known_version),
            hint = 'Run install.sql from a newer release.';
    end if;

    -- For the end of the script.
    perform set_config('temporalsql.format_changed', (found_version is distinct from known_version)::text, true);
    if found_version = known_version then
        return;
    end if;

    -- Holds the routines that B-trees and triggers call while a row is written. PostgreSQL checks those against the
    -- writer's rights, so they lie apart, where revoking rights on the schema temporalsql does not reach them.
    if not exists (select from pg_namespace n join pg_roles r on r.oid = n.nspowner
                   where n.nspname = 'temporalsql_writes' and r.rolname = current_user)
    then
        create schema temporalsql_writes;
    end if;
    grant usage on schema temporalsql_writes to public;

    -- The steps in upgrade/ take an older catalog from here.
    if found_version is not null then
        return;
    end if;

    create schema if not exists temporalsql;
    grant usage on schema temporalsql to public;

    create table temporalsql.format (version integer primary key);
    insert into temporalsql.format values (known_version);
    grant select on temporalsql.format to public;

    -- Holds names and numbers, never SQL text, so a row cannot smuggle code to whoever reads it.
    -- Of the reg* types only regclass and regtype appear: pg_upgrade refuses most others.
    create table temporalsql.indexes (
        schema_name   name not null,
        name          name not null,
        table_id      regclass not null,
        -- Columns as they were called at the last build (see _follow). A range column is both the start and the end.
        -- A start-only index has no end.
        start_column  name not null,
        end_column    name,
        bound_type    regtype not null,
        bounds        text not null check (bounds in ('[)', '[]')),
        partition_by  name[] not null,
        value_column  name,
        type_column   name,
        weight_column name,
        count_summary boolean not null,
        -- Counts the builds, from 1; 0 until the first has finished.
        generation    integer not null,
        layout        text not null check (layout in ('tide', 'ritree', 'start_only')),
        layout_reason text not null,
        -- Layout parameters, in ordinals: bounds as whole numbers (see _ordinal). Numeric and floating-point bounds
        -- are first divided by unit.
        unit          numeric,
        class_limits  bigint[],
        sentinel_ends bigint[],
        earliest      bigint,
        leaf_bits     integer,
        sharded       boolean not null,
        -- Parameters of the slot trees and the count summary; null where there are none.
        slot_bits     integer,
        slot_levels   integer,
        count_bits    integer,
        -- A build under way: the parameters it will switch to, and then whether the side tables still await their rows.
        planned       jsonb,
        unfilled      boolean not null,
        -- Change tracking; retention is null while it is off.
        retention     interval,
        tracked_key   name[],
        -- False for an index that only the provider uses, and on whose table nothing then depends.
        functions     boolean not null default true,
        -- The limits of the classes of the _typed B-tree; null where there is none.
        typed_limits  bigint[],
        -- The format in which the layout's B-trees were built; null before format 3, and until the first build ends.
        tree_format   integer,
        -- The table's name at the last build or repair; see _find_replacement.
        table_schema  name,
        table_name    name,
        -- What the last build made and found, so that status() need not derive or sample it again; null if unknown.
        trees               name[],
        built_key           name[],
        sampled_write_count bigint,
        sampled_byte_count  bigint,
        primary key (schema_name, name)
    );

    -- Anyone may read the catalog, as with pg_index. A row is written by its table's owner,
    -- and removed by anyone once that table is gone.
    alter table temporalsql.indexes enable row level security;
    grant select, insert, update, delete on temporalsql.indexes to public;
    create policy readers on temporalsql.indexes for select using (true);
    create policy owners on temporalsql.indexes
        using (exists (select from pg_class c where c.oid = table_id and pg_has_role(c.relowner, 'usage')));
    create policy orphans on temporalsql.indexes for delete
        using (not exists (select from pg_class c where c.oid = table_id));
end
$$;
