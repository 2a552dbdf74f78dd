-- A trigger that cannot do its work must let the write go on, and yet make it known that it missed one: a lapse.
-- It may by then have no right to any table or schema, so it advances a sequence, which it can reach by identity.
-- That shows at once and outlives a rollback. Only _clear_lapses undoes it, while the table is locked against writers.

-- The statements with which a trigger's function records a lapse and returns. It finds the sequence among what its
-- triggers on the table hold, or, where they are gone or its snapshot is older, by name.
create or replace function temporalsql._lapse_sql(sequence text) returns text
language sql immutable
return format($sql$begin
            perform nextval(coalesce(
                (select c.oid::regclass
                 from pg_trigger g
                 join pg_trigger holder on (holder.tgrelid, holder.tgfoid) = (g.tgrelid, g.tgfoid)
                 join pg_depend d on d.classid = 'pg_trigger'::regclass and d.objid = holder.oid
                 join pg_class c on d.refclassid = 'pg_class'::regclass and c.oid = d.refobjid
                 where g.tgrelid = tg_relid and g.tgname = tg_name
                   and c.relkind = 'S' and pg_relation_filenode(c.oid) is not null
                 limit 1),
                to_regclass(%L)));
        exception when others then
            null;
        end;
        return null;$sql$, sequence);

-- Whether a write may have been missed, as far as the caller can tell. A trigger whose owner lost even the right to
-- the sequence records nothing; but that right is granted first, and if it is revoked and granted again it comes last.
create or replace function temporalsql._has_lapsed(sequence oid) returns boolean
language plpgsql stable as $$
begin
    return (
        select case when pg_catalog.has_sequence_privilege(c.oid, 'select')
                         and pg_catalog.cardinality(c.relacl) > 0 then
            pg_catalog.pg_sequence_last_value(c.oid) is null
            and pg_catalog.aclcontains(c.relacl[1:1], pg_catalog.makeaclitem(c.relowner, c.relowner, 'usage', false))
        end
        from pg_catalog.pg_class c
        where c.oid = sequence and c.relkind = 'S') is not true;
end
$$;

-- The same for an index's sequence <index><suffix>. An index of format 1 has none.
create or replace function temporalsql._index_has_lapsed(ix temporalsql.indexes, suffix text) returns boolean
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return (select id is not null and temporalsql._has_lapsed(id) from temporalsql._relation(ix, suffix) id);
end
$$;

-- Creates the sequence <index><suffix>, or sets it back.
create or replace function temporalsql._clear_lapses(ix temporalsql.indexes, suffix text) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    terms constant jsonb := jsonb_build_object(
        'sequence', temporalsql._object(ix, suffix),
        'mark', quote_literal('TemporalSql ' || ix.name),
        'owner', temporalsql._require_owner(ix.table_id));
begin
    if to_regclass(terms ->> 'sequence') is null then
        execute temporalsql._render('create sequence {sequence}; comment on sequence {sequence} is {mark}', terms);
    end if;
    execute temporalsql._render('alter sequence {sequence} restart; alter sequence {sequence} owner to {owner}', terms);
    perform temporalsql._withhold((terms ->> 'sequence')::regclass, 'all');
    execute temporalsql._render('grant all on {sequence} to {owner}; grant select on {sequence} to public', terms);
end
$$;
