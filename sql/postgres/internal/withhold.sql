-- Takes privileges on one of our tables or sequences from every role but its owner, whoever granted them.
create or replace function temporalsql._withhold(relation regclass, privileges text) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    grantees text;
begin
    select string_agg(distinct case a.grantee when 0 then 'public' else a.grantee::regrole::text end, ', ')
    into grantees
    from pg_class c, aclexplode(c.relacl) a
    where c.oid = relation and a.grantee <> c.relowner;

    if grantees is not null then
        execute format('revoke %s on %s from %s cascade', privileges, relation, grantees);
    end if;
end
$$;

-- The same for a trigger's function. Triggers fire without the right, and no one else should hang the function on a
-- table of theirs.
create or replace function temporalsql._withhold_function(function regprocedure) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    execute format('revoke all on function %s from %s cascade', function, concat_ws(', ', 'public', (
        select string_agg(distinct a.grantee::regrole::text, ', ')
        from pg_proc p, aclexplode(p.proacl) a
        where p.oid = function and a.grantee not in (0, p.proowner))));
end
$$;
