-- Format 2 moves the routines that writes call to their own schema, and adds the argument "functions".
-- B-trees know those routines by identity, so none is rebuilt. finish.sql then sees to each index, and replaces its
-- slot tables by B-trees.
do $$
declare
    old_create_index constant regprocedure := to_regprocedure(
        'temporalsql.create_index(regclass, name, name, text, text, text, text[], name, name, name, boolean, boolean)');
    target text;
begin
    if (select version from temporalsql.format) <> 1 then
        return;
    end if;

    -- PostgreSQL 19 rejects ADD COLUMN with a default while a function's parsed body uses the table's row type.
    alter table temporalsql.indexes add functions boolean, add typed_limits bigint[];
    update temporalsql.indexes set functions = true;
    alter table temporalsql.indexes alter functions set default true, alter functions set not null;

    for target in
        select p.oid::regprocedure from pg_proc p
        where p.pronamespace = 'temporalsql'::regnamespace and p.proname in
            ('_ordinal', '_fixed', '_next', '_lower', '_upper', '_backbone_unit', '_fork_node', '_slot_node')
    loop
        execute format('alter function %s set schema temporalsql_writes', target);
    end loop;

    -- Its successor has one more argument, and gets its grants.
    perform set_config('temporalsql.create_index_grants', nullif(p.proacl::text, '{}'), true)
    from pg_proc p where p.oid = old_create_index;
    execute format('drop function %s', old_create_index);
    -- Its result has other fields now.
    drop function temporalsql._ranking;
    update temporalsql.format set version = 2;
end
$$;
