-- Returns the table's owner, provided that the caller acts as that role.
create or replace function temporalsql._require_owner(table_id regclass) returns regrole
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    owner regrole := (select c.relowner from pg_class c where c.oid = table_id);
begin
    if owner is null then
        perform temporalsql._fail('undefined_table',
            format('table %s does not exist', coalesce(table_id::text, 'NULL')),
            'Name an existing table. If it was dropped, remove its index with temporalsql.drop_index.');
    elsif not pg_has_role(owner, 'usage') then
        perform temporalsql._fail('insufficient_privilege',
            format('role %I does not own table %s', current_user, table_id),
            format('Run this as %s or as a member of that role.', owner));
    end if;
    return owner;
end
$$;
