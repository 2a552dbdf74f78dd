-- One row of status(). A problem that only the tables show is found with the rights of their owner.
create or replace function temporalsql._status(
    ix temporalsql.indexes, marks pg_description[],
    out state text, out index_bytes bigint, out side_bytes bigint, out log_bytes bigint,
    out pending_changes bigint, out logged_changes bigint, out drifted boolean, out problem text)
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    findings constant jsonb := case when not row_security_active(ix.table_id)
        then temporalsql._inspect_as_owner(ix, marks, thorough => false) end;
    log_tables constant name[] := array[ix.name || '_changes', ix.name || '_checkpoints'];
begin
    problem := coalesce(
        (select o.problem from temporalsql._obstacles(ix, marks) o where o.problem is not null limit 1),
        temporalsql._found_problem(ix, findings));
    state := case
        when problem is not null and exists (select from temporalsql._damage(ix)) then 'broken'
        when ix.planned is not null or ix.unfilled then 'building'
        when problem is not null then 'impaired'
        else 'ready' end;

    select coalesce(sum(size.bytes) filter (where o.kind = 'index'), 0),
           coalesce(sum(size.bytes) filter (where o.kind = 'table' and o.name <> all (log_tables)), 0),
           coalesce(sum(size.bytes) filter (where o.kind = 'table' and o.name = any (log_tables)), 0)
    into index_bytes, side_bytes, log_bytes
    from temporalsql._get_marked_objects(ix, marks) o, lateral (
        select case o.kind when 'index' then pg_relation_size(part) else pg_total_relation_size(part) end
        from temporalsql._partitions(o.id) part
        where o.kind in ('index', 'table')) size (bytes);

    pending_changes := findings ->> 'pending_changes';
    logged_changes := findings ->> 'logged_changes';
    drifted := case when state = 'ready'
        then temporalsql._has_format_2_trees(ix) or (findings ->> 'drifted')::boolean end;
end
$$;

-- Sizes, pending changes, drift and obstacles, for one index or for all. What the caller may not read is null.
-- Names are given as the caller's search path finds them, so this sets none.
create or replace function temporalsql.status(index_name text default null)
returns table (name text, table_name text, layout text, state text, index_bytes bigint, side_bytes bigint,
               log_bytes bigint, pending_changes bigint, logged_changes bigint, drifted boolean, problem text)
language plpgsql as $$
declare
    only_one constant temporalsql.indexes :=
        case when index_name is not null then temporalsql._find_index(index_name) end;
    listed record;
    ix temporalsql.indexes;
begin
    for listed in
        select i as entry, coalesce(m.marks, '{}') as marks, pg_catalog.count(*) over (partition by i.name) as namesakes
        from temporalsql.indexes i
        left join (select d.description, pg_catalog.array_agg(d) from pg_catalog.pg_description d
                   where pg_catalog.starts_with(d.description, pg_catalog.concat('TemporalSql ', only_one.name))
                   group by d.description) m (mark, marks) on m.mark = 'TemporalSql ' || i.name
        where index_name is null or i.name = only_one.name
        order by i.schema_name, i.name
    loop
        ix := listed.entry;
        continue when ix.schema_name <> only_one.schema_name
            or (index_name is null and temporalsql._is_gone(ix, listed.marks))
            or not pg_catalog.has_schema_privilege(
                pg_catalog.to_regnamespace(pg_catalog.quote_ident(ix.schema_name)), 'usage');

        ix := temporalsql._follow(ix);
        name := temporalsql._object(ix, '');
        if ix.schema_name = any (pg_catalog.current_schemas(false)) and listed.namesakes = 1 then
            name := ix.name;
        end if;
        table_name := temporalsql._table_name(ix.table_id);
        layout := case when ix.generation > 0 then ix.layout else coalesce(ix.planned ->> 'layout', ix.layout) end;
        select * into state, index_bytes, side_bytes, log_bytes, pending_changes, logged_changes, drifted, problem
        from temporalsql._status(ix, listed.marks);
        return next;
    end loop;
end
$$;
