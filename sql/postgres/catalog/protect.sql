-- Tools that reset a test database empty every table. The catalog describes the schema, as pg_index does, and must
-- outlive that: what is truncated is put back, and an index's row is not deleted while the index stands.
create or replace function temporalsql._survive_emptying() returns trigger
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
declare
    setting constant text := 'temporalsql.emptied_' || tg_table_name;
    saved jsonb;
begin
    if tg_when = 'BEFORE' and tg_table_name = 'format' then
        saved := (select jsonb_agg(f) from temporalsql.format f);
    elsif tg_when = 'BEFORE' then
        saved := (select jsonb_agg(to_jsonb(i) || jsonb_build_object('table_id', i.table_id::oid))
                  from temporalsql.indexes i);
    elsif tg_table_name = 'format' then
        insert into temporalsql.format
        select * from jsonb_populate_recordset(null::temporalsql.format, current_setting(setting)::jsonb)
        on conflict do nothing;
    else
        insert into temporalsql.indexes
        select * from jsonb_populate_recordset(null::temporalsql.indexes, current_setting(setting)::jsonb);
    end if;
    perform set_config(setting, coalesce(saved, '[]')::text, true);
    return null;
end
$$;

create or replace function temporalsql._keep_standing_index() returns trigger
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    return case when not exists (select from temporalsql._owned(old)) then old end;
end
$$;

-- Making a trigger locks the catalog, so a repeated install leaves them be.
do $$
begin
    if exists (select from pg_trigger where tgrelid = 'temporalsql.indexes'::regclass and tgname = 'keep_standing') then
        return;
    end if;

    create trigger save_rows before delete or truncate on temporalsql.format
        for each statement execute function temporalsql._survive_emptying();
    create trigger restore_rows after delete or truncate on temporalsql.format
        for each statement execute function temporalsql._survive_emptying();
    create trigger save_rows before truncate on temporalsql.indexes
        for each statement execute function temporalsql._survive_emptying();
    create trigger restore_rows after truncate on temporalsql.indexes
        for each statement execute function temporalsql._survive_emptying();
    create trigger keep_standing before delete on temporalsql.indexes
        for each row execute function temporalsql._keep_standing_index();

    -- Test tools also switch to replica mode, to get past foreign keys.
    alter table temporalsql.format enable always trigger save_rows, enable always trigger restore_rows;
    alter table temporalsql.indexes
        enable always trigger save_rows, enable always trigger restore_rows, enable always trigger keep_standing;
end
$$;
