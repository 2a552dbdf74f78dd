-- Generates <index>_source(), through which every other generated function reads the table: the whole row, and the
-- given columns. It is bound to the table, so it follows renames of both, and a whole row follows added and dropped
-- columns. The planner inlines it and sees plain columns again.
-- Its argument is never passed. PostgreSQL names the function when it stands in a migration's way, and the
-- argument's type then gives the remedy.
-- Its condition detects a table swap. While the table has its recorded name, the planner removes the condition.
create or replace function temporalsql._create_source_function(ix temporalsql.indexes, columns name[]) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    perform temporalsql._create_function(ix, '_source', 'temporalsql.run_drop_index_first default null',
        format('returns setof %s language sql stable', temporalsql._object(ix, '_source')),
        temporalsql._render($body$begin atomic
    select t.*::{table}, {columns} from {table} t
    where temporalsql._has_name_when_planned({table_literal}, array[{schema}, {name}])
       or to_regclass({table_literal}) is null
       or temporalsql._require_live_table({index}, {table_literal}, {schema}, {name});
end$body$, jsonb_build_object(
            'table', ix.table_id,
            'table_literal', quote_literal(ix.table_id),
            'schema', quote_literal(c.nspname),
            'name', quote_literal(c.relname),
            'index', quote_literal(temporalsql._object(ix, '')),
            'columns', (select string_agg(format('t.%I', col), ', ') from unnest(columns) col))))
    from (select n.nspname, t.relname from pg_class t join pg_namespace n on n.oid = t.relnamespace
          where t.oid = ix.table_id) c;
end
$$;

-- Records the table's current name, in the catalog and in <index>_source(). Fails if the table was swapped.
create or replace function temporalsql._record_table_name(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    perform temporalsql._require_live_table(ix);
    update temporalsql.indexes i
    set table_schema = n.nspname, table_name = c.relname
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where (i.schema_name, i.name) = (ix.schema_name, ix.name) and c.oid = ix.table_id
      and (i.table_schema, i.table_name) is distinct from (n.nspname, c.relname);

    if (temporalsql._source_function(ix)).pronargs > 0 then
        perform temporalsql._create_source_function(ix, array(select c.now from temporalsql._renames(ix) c));
    end if;
end
$$;

-- Ties an index to its columns under the names that they have now.
create or replace function temporalsql._create_source(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    columns constant name[] := temporalsql._source_columns(ix);
    terms constant jsonb := jsonb_build_object(
        'source', temporalsql._object(ix, '_source'),
        'table', ix.table_id,
        'mark', quote_literal('TemporalSql ' || ix.name),
        'owner', temporalsql._require_owner(ix.table_id),
        'columns', (select string_agg(quote_ident(c), ', ') from unnest(columns) c),
        'declarations', (select string_agg(format('%I %s', c, temporalsql._declaration(ix.table_id, c)), ', ')
                         from unnest(columns) c));
begin
    if not ix.functions then
        -- Like an index, a statistics object goes with its table and is made anew when a column's type changes.
        -- This one gathers nothing.
        perform temporalsql._drop_owned(ix, '{_source}');
        execute temporalsql._render($sql$
            create statistics {source} on (num_nulls({columns})) from {table};
            alter statistics {source} set statistics 0;
            comment on statistics {source} is {mark};
            alter statistics {source} owner to {owner}$sql$, terms);
    elsif temporalsql._is_outdated(ix)
        or columns <> array(select c.was from temporalsql._renames(ix) c where c.was = c.now)
    then
        -- The function's result is a named type, since only that keeps the modifiers and collations that indexes match.
        perform temporalsql._drop_owned(ix, '{_source,_ranked}');
        execute temporalsql._render($sql$
            create type {source} as (temporalsql_row {table}, {declarations});
            comment on type {source} is {mark};
            alter type {source} owner to {owner}$sql$, terms);
        perform temporalsql._create_source_function(ix, columns);
    end if;
    perform temporalsql._record_table_name(ix);
end
$$;
