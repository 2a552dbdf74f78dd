-- The triggers that follow every write to a table, by the ends of their names. Logical replication fires no statement
-- triggers, and neither does a write that reaches a partition by another table's name; so those go row by row.
create or replace function temporalsql._wanted_triggers(table_id regclass)
returns table (suffix text, events text, scope text, mode text, state "char")
language sql stable
begin atomic
    select t.suffix, t.events, t.scope, t.mode, case t.mode when '' then 'O' else upper(left(t.mode, 1)) end::"char"
    from pg_class c, lateral (select c.relkind = 'p' or c.relispartition) manner (by_row), lateral (values
        ('_insert', 'insert', 'referencing new table as new_rows for each statement', '', not by_row),
        ('_update', 'update', 'referencing old table as old_rows new table as new_rows for each statement', '',
            not by_row),
        ('_delete', 'delete', 'referencing old table as old_rows for each statement', '', not by_row),
        ('_truncate', 'truncate', 'for each statement', 'always', true),
        ('_row', 'insert or update or delete', 'for each row', case when by_row then 'always' else 'replica' end, true)
    ) t (suffix, events, scope, mode, wanted)
    where c.oid = table_id and t.wanted;
end;

-- Whether the triggers <index><prefix>_insert and so on stand and are switched on, on every partition too.
-- With at_least_once, one may also be switched on for all sessions.
create or replace function temporalsql._triggers_intact(ix temporalsql.indexes, prefix text, at_least_once boolean)
returns boolean
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return (
        select bool_and(g.oid is not null)
        from temporalsql._partitions(ix.table_id) part (id)
        cross join temporalsql._wanted_triggers(part.id) t
        left join pg_trigger g on g.tgrelid = part.id and g.tgname = (ix.name || prefix || t.suffix)::name
            and (g.tgenabled = t.state or (at_least_once and g.tgenabled = 'A'))
        where t.suffix <> '_truncate' or part.id = ix.table_id);
end
$$;
