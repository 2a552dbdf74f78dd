-- Drops the internal routines that an earlier release installed and this one did not. Replacing a routine moves its
-- catalog row, so they are the ones that still lie where install.sql found them.
do $$
declare
    found_at constant tid[] := current_setting('temporalsql.routines_before');
    obsolete text;
begin
    select string_agg(p.oid::regprocedure::text, ', ') into obsolete
    from pg_proc p
    where p.pronamespace in ('temporalsql'::regnamespace, 'temporalsql_writes'::regnamespace)
      and starts_with(p.proname, '_') and p.ctid = any (found_at);

    if obsolete is not null then
        execute 'drop routine ' || obsolete;
    end if;
    drop type if exists temporalsql._sides;
end
$$;
