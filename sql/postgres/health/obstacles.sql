-- Why queries pass an index's side tables by, as far as the catalogs show, with the remedy; null if they need not.
create or replace function temporalsql._side_tables_problem(ix temporalsql.indexes) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    passed_by constant text := 'queries pass the side tables by, and are slower: ';
begin
    if not temporalsql._has_side_tables(ix) then
        return null;
    elsif ix.unfilled then
        return 'they are not filled yet. If no build is running, resume it. ' || temporalsql._advice(ix, 'rebuild');
    elsif temporalsql._index_has_lapsed(ix, '_side_lapses') then
        return passed_by || 'their triggers could not follow a write, as when their owner lacks a right. '
            || temporalsql._advice(ix, 'rebuild');
    elsif temporalsql._triggers_intact(ix, '_side', at_least_once => false) is not true then
        return passed_by || 'their triggers were altered. ' || temporalsql._advice(ix, 'rebuild');
    elsif not temporalsql._is_sealed(ix) then
        return passed_by || 'the database was restored or upgraded, or their triggers were off for a while. '
            'If they still equal the table, verify brings them back; if not, rebuild does. '
            || temporalsql._advice(ix, 'verify');
    end if;
    return null;
end
$$;

-- What is amiss with an index, part by part and with the remedy. The problem is null for a sound part.
-- This reads only catalogs, and so runs no one's code.
create or replace function temporalsql._obstacles(ix temporalsql.indexes, marks pg_description[])
returns table (part text, problem text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    rebuild constant text := temporalsql._advice(ix, 'rebuild');
    has_tables constant boolean := ix.retention is not null or temporalsql._has_side_tables(ix);
begin
    part := 'definition';
    problem := (select format('%s. %s', d.problem, d.remedy) from temporalsql._damage(ix) d);
    if problem is null and ix.generation = 0 then
        problem := 'its first build has not finished. If none is running, resume it. ' || rebuild;
    end if;
    if problem is not null then
        return next;
        return;
    end if;

    problem := temporalsql._rights_problem(ix, marks);
    if problem is null and temporalsql._is_outdated(ix) then
        problem := 'its functions and triggers are those of an earlier release. ' || temporalsql._advice(ix, 'repair');
    elsif problem is null then
        select format('%s. %s', o.problem, o.remedy) into problem
        from temporalsql._publication_obstacle(case when has_tables then ix.schema_name else 'temporalsql' end) o;
    end if;
    return next;

    part := 'B-trees';
    select format('%s missing or invalid. %s', string_agg(t, ', '), rebuild) into problem
    from temporalsql._missing_trees(ix) t having count(*) > 0;
    if problem is null and not ix.sharded and temporalsql._has_shards(ix.table_id) then
        problem := 'the table has gained foreign partitions, which its probes do not reach. ' || rebuild;
    end if;
    return next;

    if temporalsql._has_side_tables(ix) then
        part := 'side tables';
        problem := temporalsql._side_tables_problem(ix);
        return next;
    end if;

    if ix.retention is not null then
        part := 'tracking';
        problem := temporalsql._tracking_problem(ix);
        return next;
    end if;
end
$$;
