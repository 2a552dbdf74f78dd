-- Planner settings for one rewritten statement. They are procedures, since a call to one returns no result.
-- The implied condition raises a plan's estimated cost. JIT or parallel workers would then take longer to start
-- than the statement takes to run.
create or replace procedure temporalsql._set_planner(nested_loops boolean)
language plpgsql as $$
declare
    ignored text;
begin
    ignored := pg_catalog.set_config('temporalsql.planner', pg_catalog.concat_ws(' ',
        pg_catalog.current_setting('jit'),
        pg_catalog.current_setting('max_parallel_workers_per_gather'),
        pg_catalog.current_setting('enable_nestloop'),
        pg_catalog.current_setting('plan_cache_mode')), true);

    ignored := pg_catalog.set_config('jit', 'off', true);
    ignored := pg_catalog.set_config('max_parallel_workers_per_gather', '0', true);
    if not nested_loops then
        ignored := pg_catalog.set_config('enable_nestloop', 'off', true);
    end if;
end
$$;

-- The settings end with the transaction, so this is needed only where that goes on.
create or replace procedure temporalsql._reset_planner()
language plpgsql as $$
declare
    saved constant text[] := pg_catalog.string_to_array(pg_catalog.current_setting('temporalsql.planner'), ' ');
    ignored text;
begin
    ignored := pg_catalog.set_config('jit', saved[1], true);
    ignored := pg_catalog.set_config('max_parallel_workers_per_gather', saved[2], true);
    ignored := pg_catalog.set_config('enable_nestloop', saved[3], true);
    ignored := pg_catalog.set_config('plan_cache_mode', saved[4], true);
end
$$;
