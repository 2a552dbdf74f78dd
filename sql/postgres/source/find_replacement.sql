-- An index is bound to its table's OID and follows a rename. If another relation then takes the recorded name, as in a
-- table swap, the index is on a retired table and must not answer.

-- The other relation that has the recorded name; null if there is none. A view on the table itself does not count.
create or replace function temporalsql._find_replacement(table_id regclass, table_schema name, table_name name)
returns regclass
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return (
        select c.oid from pg_class c join pg_namespace n on n.oid = c.relnamespace
        where n.nspname = table_schema and c.relname = table_name and c.oid <> table_id
          and c.relkind in ('r', 'p', 'm', 'f', 'v')
          and not exists (
              select from pg_rewrite r join pg_depend d on d.classid = 'pg_rewrite'::regclass and d.objid = r.oid
              where c.relkind = 'v' and r.ev_class = c.oid
                and d.refclassid = 'pg_class'::regclass and d.refobjid = table_id));
end
$$;

create or replace function temporalsql._find_replacement(ix temporalsql.indexes) returns regclass
language sql stable
return temporalsql._find_replacement(ix.table_id, ix.table_schema, ix.table_name);

-- The message and the remedy for a swapped table; no row if it was not swapped. index_name is schema-qualified.
create or replace function temporalsql._describe_swap(
    index_name text, table_id regclass, table_schema name, table_name name) returns table (problem text, remedy text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    replacement constant regclass := temporalsql._find_replacement(table_id, table_schema, table_name);
    retired text;
begin
    if replacement is null then
        return;
    end if;

    retired := temporalsql._table_name(table_id);
    problem := format('table %s was swapped for another of that name, and the table of temporal index %s was %s',
        replacement, index_name, coalesce('renamed to ' || retired, 'dropped'));
    remedy := format('Run: select temporalsql.move_index(%L, %L); ', index_name, replacement)
        || 'or remove the index with temporalsql.drop_index and create it again.'
        || case when retired is null then ''
                else format(' To keep the index on %s, pass that table to move_index.', retired) end;
    return next;
end
$$;

-- Raises that error, or returns true.
create or replace function temporalsql._require_live_table(
    index_name text, table_id regclass, table_schema name, table_name name) returns boolean
language plpgsql stable as $$
begin
    -- Drivers leave the hint out of an exception's message.
    perform temporalsql._fail('object_not_in_prerequisite_state',
        s.problem || '. Move the index with temporalsql.move_index', s.remedy)
    from temporalsql._describe_swap(index_name, table_id, table_schema, table_name) s;
    return true;
end
$$;

create or replace function temporalsql._require_live_table(ix temporalsql.indexes) returns boolean
language sql stable
return temporalsql._require_live_table(temporalsql._object(ix, ''), ix.table_id, ix.table_schema, ix.table_name);

-- Whether a table has the given schema and name. Declared immutable, so that the planner folds it to a constant;
-- a rename invalidates every plan that reads the table.
create or replace function temporalsql._has_name_when_planned(table_id regclass, qualified_name text[])
returns boolean
language plpgsql immutable as $$
begin
    return (pg_catalog.pg_identify_object_as_address('pg_catalog.pg_class'::pg_catalog.regclass, table_id, 0))
        .object_names operator(pg_catalog.=) qualified_name;
end
$$;
