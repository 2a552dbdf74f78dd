-- _as_timestamp, _as_int8 and so on: one function for each type in which bounds are compared. Each returns a value of
-- that kind unchanged, and null for a value of any other type. See _with_bound_casts.
-- Every type with an implicit cast needs an overload of its own, since the call would otherwise be ambiguous.
do $$
declare
    overload record;
begin
    for overload in
        select t.typname, t.oid::regtype as target, source, (temporalsql._kind(source)).argument = t.oid as is_identity
        from pg_type t, lateral (
            select t.oid::regtype
            union select 'anyelement'
            union select c.castsource::regtype from pg_cast c join pg_type s on s.oid = c.castsource
                  where c.casttarget = t.oid and c.castcontext = 'i' and s.typnamespace = 'pg_catalog'::regnamespace)
            sources (source)
        where t.oid = any ('{timestamptz,timestamp,date,time,bigint,numeric,float8,inet}'::regtype[])
    loop
        execute format('create or replace function temporalsql_writes.%I(bound %s) returns %s '
            'language sql immutable parallel safe %s',
            '_as_' || overload.typname, overload.source,
            case when overload.is_identity then overload.source else overload.target end,
            case when overload.is_identity then 'return bound'
                 else format('as %L', 'select null::' || overload.target) end);

        -- For a column of a domain type, a direct call would be stored with a cast to the base type.
        if overload.source = overload.target then
            execute format('create or replace function temporalsql_writes.%I(bound anyelement) returns %s '
                'language sql immutable parallel safe as %L',
                '_as_base_' || overload.typname, overload.target,
                format('select temporalsql_writes.%I($1)', '_as_' || overload.typname));
        end if;
    end loop;
end
$$;
