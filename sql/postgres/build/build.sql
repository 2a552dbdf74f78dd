-- Records a plan and, unless the build is online, carries it out.
create or replace function temporalsql._build(ix temporalsql.indexes, layout text, online boolean) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    command text;
begin
    if ix.planned is null or layout not in ('auto', ix.planned ->> 'layout') then
        perform temporalsql._drop_unfinished(ix);
        ix.planned := case when temporalsql._is_start_only(ix) then temporalsql._plan_start_only(ix, layout)
                           else temporalsql._plan(ix, layout) end;
        ix.planned := ix.planned || temporalsql._get_table_state(ix.table_id)
            || jsonb_build_object('trees', array(select t.name from temporalsql._planned_trees(ix, false) t));
        update temporalsql.indexes i set planned = ix.planned where (i.schema_name, i.name) = (ix.schema_name, ix.name);
    end if;

    while online is not true loop
        command := temporalsql._step(temporalsql._find_index(temporalsql._object(ix, '')), false);
        exit when command is null;
        execute command;
    end loop;
end
$$;
