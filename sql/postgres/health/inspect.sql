-- What status, or with thorough verify, learns from reading an index's tables, all in one snapshot. Any query on a
-- table can run code of its owner's, so only _inspect_as_owner calls this.
create or replace function temporalsql._inspect(ix temporalsql.indexes, thorough boolean) returns jsonb
language plpgsql stable set search_path = pg_catalog, pg_temp set jit = off as $$
declare
    sees_all constant boolean := not row_security_active(ix.table_id);
    -- Dropping any part of the side tables takes their triggers along.
    sides_stand constant boolean := sees_all and temporalsql._has_side_tables(ix) and not ix.unfilled
        and temporalsql._seal(ix) is not null
        and not exists (select from unnest(temporalsql._side_tables(ix)) t where to_regclass(t) is null);
    findings jsonb := '{}';
    unsummed bigint := 0;
    logged bigint := 0;
    doubted boolean;
begin
    if sides_stand then
        execute format('select exists (select from %s where sign = 0)', temporalsql._object(ix, '_pending'))
        into doubted;
        findings := jsonb_build_object('doubted', doubted);
    end if;

    if thorough then
        findings := findings || to_jsonb(temporalsql._wrong_windows(ix));
        if sides_stand then
            findings := findings || jsonb_build_object(
                'seal', case when temporalsql._triggers_intact(ix, '_side', false) then temporalsql._seal(ix) end,
                'differences', (select jsonb_object_agg(d.part, d.differences)
                                from temporalsql._side_differences(ix) d));
        end if;
    elsif sees_all then
        if sides_stand then
            execute format('select count(*) - count(distinct bucket) from %s', temporalsql._object(ix, '_counts'))
            into unsummed;
        end if;
        if ix.retention is not null and temporalsql._relation(ix, '_changes') is not null then
            execute format('select count(*) from %s', temporalsql._object(ix, '_changes')) into logged;
        end if;
        findings := findings || jsonb_build_object(
            'pending_changes', unsummed,
            'logged_changes', logged,
            'drifted', case when sides_stand or not temporalsql._has_side_tables(ix) then temporalsql._drifted(ix) end);
    end if;
    return findings;
end
$$;

-- What those findings say against the side tables, with the remedy; null if nothing.
create or replace function temporalsql._found_problem(ix temporalsql.indexes, findings jsonb) returns text
language sql stable
return 'queries pass the side tables by, and are slower: ' || case
    when (findings -> 'doubted')::boolean then
        'rows were removed from them, or the table has had a child. ' || temporalsql._advice(ix, 'rebuild') end;
