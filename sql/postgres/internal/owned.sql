-- The comments that mark objects as an index's. This scans pg_description, so status() collects them for all indexes
-- in one scan, and passes them to the routines that take an argument "marks".
create or replace function temporalsql._find_marks(ix temporalsql.indexes) returns pg_description[]
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return array(select d from pg_description d where d.description = 'TemporalSql ' || ix.name);
end
$$;

-- The objects that an index has made, in an order in which they can be dropped. Their comment is the proof of origin:
-- an object of the user's with a like name is not among them.
create or replace function temporalsql._get_marked_objects(ix temporalsql.indexes, marks pg_description[])
returns table (kind text, name name, catalog oid, id oid, owner oid)
language plpgsql stable set search_path = pg_catalog, pg_temp set plan_cache_mode = force_generic_plan as $$
declare
    home constant oid := coalesce(temporalsql._home(ix), to_regnamespace(quote_ident(ix.schema_name)));
begin
    return query
    select o.kind, o.name, d.classoid, d.objoid, o.owner
    from unnest(marks) d, lateral (
        select 1, 'function', p.proname, p.proowner from pg_proc p
        where d.classoid = 'pg_proc'::regclass and p.oid = d.objoid and p.pronamespace = home
        union all
        select 2, 'index', c.relname, c.relowner from pg_class c join pg_index x on x.indexrelid = c.oid
        where d.classoid = 'pg_class'::regclass and c.oid = d.objoid and x.indrelid = ix.table_id
        union all
        select 3, case c.relkind when 'r' then 'table' else 'sequence' end, c.relname, c.relowner from pg_class c
        where d.classoid = 'pg_class'::regclass and c.oid = d.objoid and c.relnamespace = home
          and c.relkind in ('r', 'S')
        union all
        select 4, 'type', t.typname, t.typowner from pg_type t
        where d.classoid = 'pg_type'::regclass and t.oid = d.objoid and t.typnamespace = home
        union all
        -- Those of a partition, and those that LIKE copied, go by the name of the table's.
        select 5, 'statistics',
               case s.stxname when (ix.name || '_source')::name then s.stxname else ix.name || '_statistics' end::name,
               s.stxowner
        from pg_statistic_ext s
        where d.classoid = 'pg_statistic_ext'::regclass and s.oid = d.objoid
          and (s.stxrelid = ix.table_id or starts_with(s.stxname, temporalsql._part_prefix(ix)))
    ) o (turn, kind, name, owner)
    where d.objsubid = 0
    order by o.turn;
end
$$;

-- The same, each with its name as SQL.
create or replace function temporalsql._owned(ix temporalsql.indexes)
returns table (kind text, identity text, name name, catalog oid, id oid, owner oid)
language sql stable
begin atomic
    select o.kind, (pg_identify_object(o.catalog, o.id, 0)).identity, o.name, o.catalog, o.id, o.owner
    from temporalsql._get_marked_objects(ix, temporalsql._find_marks(ix)) o;
end;
