-- How the functions that write the side tables are declared. They plan once, and for a few rows. A writer's
-- row_security = off would make reading the catalog an error.
create or replace function temporalsql._side_settings() returns text
language sql immutable
return 'language plpgsql set search_path = pg_catalog, pg_temp set jit = off set enable_bitmapscan = off '
    'set plan_cache_mode = force_generic_plan set row_security = on';
