-- Has queries believe the side tables again, if the findings show them equal to the table under the present triggers.
-- The seal is taken in the snapshot that compared them, so a trigger that was altered since then breaks it.
create or replace function temporalsql._reseal(ix temporalsql.indexes, findings jsonb) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    seal constant text := temporalsql._seal(ix);
begin
    if findings ->> 'seal' = seal
        and not exists (select from jsonb_each_text(findings -> 'differences') d where d.value <> '0')
        and not temporalsql._is_sealed(ix)
        and not temporalsql._is_outdated(ix)
        and not temporalsql._index_has_lapsed(ix, '_side_lapses')
        and not current_setting('transaction_read_only')::boolean
        and (select pg_has_role(c.relowner, 'usage') from pg_class c where c.oid = ix.table_id)
    then
        perform temporalsql._create_ready(ix, seal);
    end if;
end
$$;

create or replace function temporalsql._verify(ix temporalsql.indexes)
returns table (part text, ok boolean, detail text)
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    marks constant pg_description[] := temporalsql._find_marks(ix);
    findings constant jsonb := temporalsql._inspect_as_owner(ix, marks, thorough => true);
    differ constant boolean := exists (select from jsonb_each_text(findings -> 'differences') d where d.value <> '0');
    rebuild constant text := temporalsql._advice(ix, 'rebuild');
    wrong constant bigint := findings ->> 'wrong';
begin
    perform temporalsql._reseal(ix, findings);

    -- Where entries differ, the rows below say more than that the side tables are passed by.
    return query
    select o.part, p.problem is null, coalesce(p.problem, 'in order')
    from temporalsql._obstacles(ix, marks) o,
         coalesce(o.problem, case o.part when 'side tables' then temporalsql._found_problem(ix, findings) end)
             p (problem)
    where not (o.part = 'side tables' and differ);

    if ix.generation = 0 or exists (select from temporalsql._damage(ix)) then
        return;
    elsif not has_table_privilege(ix.table_id, 'select') then
        perform temporalsql._fail('insufficient_privilege',
            format('role %I may not read table %s', current_user, ix.table_id), 'Run this as the table''s owner.');
    end if;

    part := 'answers';
    ok := (wrong = 0) is true;
    detail := case
        when wrong = 0 then
            format('%s windows, one of them all of time, give the plain predicate''s rows', findings ->> 'tried')
        when wrong > 0 then
            format('%s of %s windows differ from the plain predicate. %s', wrong, findings ->> 'tried', rebuild)
        else 'not checked, since reading the table could run another role''s code as yours. '
            'Run this as the table''s owner, once the index is wholly that role''s.' end;
    return next;

    return query
    select d.key, d.value = '0',
           case d.value when '0' then 'equal to the table'
                        else format('%s entries differ from the table. %s', d.value, rebuild) end
    from jsonb_each_text(findings -> 'differences') d
    order by d.key;
end
$$;

-- Compares an index and its side tables with the table, in one snapshot. It reads the table a few times and blocks no
-- writer. Side tables that were passed by, as after a restore, are used again if they prove equal.
create or replace function temporalsql.verify(name text) returns table (part text, ok boolean, detail text)
language plpgsql as $$
begin
    return query select * from temporalsql._verify(temporalsql._find_index(name));
end
$$;
