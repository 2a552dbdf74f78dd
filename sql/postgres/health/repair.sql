-- Gives all of an index's objects to its table's owner, and takes from others the right to write its tables.
-- No code of a former owner's may run as the new one, so the caller then generates anew the functions that do.
create or replace function temporalsql._hand_over(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    new_owner constant regrole := temporalsql._require_owner(ix.table_id);
    object record;
begin
    for object in select * from temporalsql._owned(ix) o where o.kind <> 'index' loop
        if object.owner <> new_owner and object.name <> (ix.name || '_statistics')::name then
            if not pg_has_role(object.owner, 'usage') then
                perform temporalsql._fail('insufficient_privilege',
                    format('%s %s belongs to role %s', object.kind, object.identity, object.owner::regrole),
                    format('Run this as a member of both that role and %s, or use REASSIGN OWNED.', new_owner));
            end if;
            execute format('alter %s %s owner to %s', object.kind, object.identity, new_owner);
            if object.kind = 'function' then
                execute format('alter function %s security invoker', object.identity);
            end if;
        end if;

        if object.kind = 'table' then
            perform temporalsql._guard_table(object.id);
        elsif object.kind = 'function' and not has_function_privilege(new_owner, object.id, 'execute') then
            execute format('grant execute on function %s to %s', object.identity, new_owner);
        end if;
    end loop;
end
$$;

-- Renews the triggers of tracking that is on. The log stays, with its grants, as long as it fits the key.
create or replace function temporalsql._repair_tracking(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    changes constant regclass := temporalsql._relation(ix, '_changes');
    widening text;
begin
    if ix.retention is null then
        return;
    elsif temporalsql._log_fits(ix) is not true then
        if exists (select from temporalsql._tracking_obstacle(ix.table_id)) then
            perform temporalsql._remove_tracking(ix);
        else
            perform temporalsql._start_tracking(ix, ix.retention);
        end if;
        return;
    end if;

    -- Format 1 logged each key in its own type. Every cache reloads now, so the old keys need not be converted.
    select string_agg(format('drop key%1$s, add key%1$s %2$s[]', k.place, temporalsql._logged_type(k.type)), ', ')
    into widening
    from temporalsql._key_columns(ix.table_id) k
    join pg_attribute a on a.attrelid = changes and a.attname = 'key' || k.place
    having bool_or(format_type(a.atttypid, -1) <> temporalsql._logged_type(k.type) || '[]');

    execute format('lock table %s in share row exclusive mode', ix.table_id);
    if widening is not null then
        execute format('alter table %s %s', changes, widening);
    end if;
    perform temporalsql._require_free_name(ix, temporalsql._tracking_objects());
    perform temporalsql._create_logger(ix);
    perform temporalsql._create_poll(ix);
    perform temporalsql._create_glance(ix);
    perform temporalsql._drop_owned(ix, '{_log_lapse}');
end
$$;

-- Renews the triggers of the side tables. If those were believed they stay so; if not, verify decides.
create or replace function temporalsql._repair_side_tables(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    sealed boolean;
    old_image constant regprocedure :=
        to_regprocedure(format('%s(%s)', temporalsql._object(ix, '_image'), ix.table_id));
begin
    if not temporalsql._has_side_tables(ix) then
        return;
    elsif exists (select from unnest(temporalsql._side_tables(ix)) t where to_regclass(t) is null)
        or temporalsql._source_columns(ix) <> array(select c.now from temporalsql._renames(ix) c)
    then
        perform temporalsql._fail('object_not_in_prerequisite_state',
            format('a side table of temporal index %L is gone, or its table''s key has changed', ix.name),
            temporalsql._advice(ix, 'rebuild'));
    end if;

    execute format('lock table %s in share row exclusive mode', ix.table_id);
    sealed := temporalsql._is_sealed(ix);
    perform temporalsql._require_free_name(ix, temporalsql._side_objects());
    perform temporalsql._attach_side_tables(ix);
    perform temporalsql._create_ready(ix, case when sealed then temporalsql._seal(ix) else 'false' end);
    perform temporalsql._drop_owned(ix, '{_keep_lapse}');
    if old_image is not null then
        execute format('drop function %s', old_image);
    end if;
end
$$;

-- Gives an index the owner, grants and triggers that a new one would have. It queries none of the index's tables, so
-- it runs no code of their owner's.
create or replace function temporalsql._repair(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    columns constant name[] := array(select c.now from temporalsql._renames(ix) c);
    had_slot_tables constant boolean := temporalsql._has_slot_tables(ix);
begin
    perform temporalsql._require_owner(ix.table_id);
    perform temporalsql._fail('object_not_in_prerequisite_state', d.problem, d.remedy) from temporalsql._damage(ix) d;
    if had_slot_tables then
        perform temporalsql._lock_exclusively(ix.table_id);
    end if;
    perform temporalsql._hand_over(ix);

    if ix.functions and ix.generation > 0 and not temporalsql._is_start_only(ix) then
        perform temporalsql._require_free_name(ix, temporalsql._get_field_functions() || '{_condition,_overlaps}');
        perform temporalsql._create_field(ix);
        perform temporalsql._create_overlaps(ix);
    end if;
    perform temporalsql._repair_side_tables(ix);
    perform temporalsql._repair_tracking(ix);
    if ix.functions and ix.generation > 0 then
        perform temporalsql._require_free_name(ix, '{_fetch,_fetch_at,_kept_probe,_inspect,_statistics}');
        perform temporalsql._create_inspect(ix);
    end if;

    if temporalsql._is_outdated(ix) then
        execute format('drop function %s()', temporalsql._object(ix, '_source'));
        perform temporalsql._create_source_function(ix, columns);
        if had_slot_tables then
            perform temporalsql._replace_slot_tables(ix);
        end if;
        if ix.generation > 0 then
            perform temporalsql._create_fetch(ix);
            perform temporalsql._create_kept_probe(ix);
            perform temporalsql._create_statistics(ix);
            execute format('analyze %s', ix.table_id);
        end if;
    end if;

    perform temporalsql._record_table_name(ix);
    update temporalsql.indexes i
    set trees = array(select t.name from temporalsql._all_trees(temporalsql._follow(i)) t),
        built_key = array(select k.name from temporalsql._key_columns(i.table_id) k)
    where (i.schema_name, i.name) = (ix.schema_name, ix.name) and i.built_key is null and i.generation > 0;
end
$$;
