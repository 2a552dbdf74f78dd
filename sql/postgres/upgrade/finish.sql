-- Ends a change of format, now that the routines are in place: each index gets what this release would have made.
do $$
declare
    -- In an extension's script only the extension's own objects can be replaced, and new ones join it.
    as_extension constant boolean := exists (select from pg_extension where extname = 'temporalsql');
    ix temporalsql.indexes;
    command text;
begin
    if not current_setting('temporalsql.format_changed')::boolean then
        return;
    end if;
    perform temporalsql._require_unpublished('temporalsql');

    for command in
        select format('grant execute on function temporalsql.create_index to %s', a.grantee::regrole)
        from aclexplode(nullif(current_setting('temporalsql.create_index_grants', true), '')::aclitem[]) a
        where a.grantee <> 0
    loop
        execute command;
    end loop;

    for ix in select f.* from temporalsql.indexes i, temporalsql._follow(i) f loop
        begin
            for command in
                select format('alter extension temporalsql add %s %s', o.kind, o.identity)
                from temporalsql._owned(ix) o where as_extension and o.kind = 'function'
            loop
                execute command;
            end loop;

            perform temporalsql._repair(ix);
            if ix.functions and ix.generation > 0 then
                perform temporalsql._create_keyed_queries(ix);
                -- The provider calls this function only if it has the text that this release generates.
                perform temporalsql._create_kept_probe(ix);
            end if;

            for command in
                select format('alter extension temporalsql drop %s %s', o.kind, o.identity)
                from temporalsql._owned(ix) o join pg_depend d on (d.classid, d.objid) = (o.catalog, o.id)
                where d.deptype = 'e'
            loop
                execute command;
            end loop;
        exception when others then
            -- It goes on working as it did, and status() goes on saying so.
            raise warning 'temporal index % is left as the earlier release made it: %', ix.name, sqlerrm
                using hint = format('As its table''s owner, run: select temporalsql.repair(%L);',
                    temporalsql._object(ix, ''));
        end;
    end loop;
end
$$;
