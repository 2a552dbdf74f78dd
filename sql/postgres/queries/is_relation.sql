-- True, or else an error. Given a constant it is settled while planning.
create or replace function temporalsql._is_relation(relation text) returns boolean
language plpgsql immutable parallel safe as $$
begin
    if not exists (select from temporalsql._allen_relations() r where r.name = relation) then
        perform temporalsql._fail('invalid_parameter_value', pg_catalog.format('relation %L is unknown', relation),
            (select 'Use one of ' || pg_catalog.string_agg(r.name, ', ') || '.' from temporalsql._allen_relations() r));
    end if;
    return true;
end
$$;
