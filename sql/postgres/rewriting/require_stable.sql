-- Fails if a function of this name is volatile. With a null schema, the visible functions count.
-- Declared immutable so that the planner calls it, once. A change to a function that a plan calls invalidates the plan.
create or replace function temporalsql._require_stable(schema name, function name) returns boolean
language plpgsql immutable as $$
begin
    if exists (
        select from pg_catalog.pg_proc p join pg_catalog.pg_namespace n on n.oid = p.pronamespace
        where p.proname = function and p.provolatile = 'v'
          and coalesce(n.nspname = schema, pg_catalog.pg_function_is_visible(p.oid)))
    then
        raise feature_not_supported using
            message = pg_catalog.format('function %I has become volatile since TemporalSql read it', function);
    end if;
    return true;
end
$$;
