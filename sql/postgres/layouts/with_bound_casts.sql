-- ALTER COLUMN TYPE parses the expressions of a table's B-trees and statistics again, and fails if they do not accept
-- the new type. An index without functions must not stop a migration, so its definitions read each bound through a
-- function of writes/bound_casts.sql. The planner inlines that, and so matches the expressions that queries spell.
--
-- A definition is generated for _with_bound_placeholders(ix), and then passed to _with_bound_casts.
create or replace function temporalsql._with_bound_placeholders(ix temporalsql.indexes) returns temporalsql.indexes
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    if not (ix.functions or ix.sharded or temporalsql._has_format_2_trees(ix)) then
        ix.start_column := 'bound_' || temporalsql._short_hash(ix.start_column);
        ix.end_column := 'bound_' || temporalsql._short_hash(ix.end_column);
    end if;
    return ix;
end
$$;

create or replace function temporalsql._with_bound_casts(ix temporalsql.indexes, definition text) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    masked constant temporalsql.indexes := temporalsql._with_bound_placeholders(ix);
    placeholders temporalsql._bounds;
    bounds temporalsql._bounds;
    cast_call text;
    has_domain boolean;
begin
    if masked.start_column = ix.start_column then
        return definition;
    end if;
    placeholders := temporalsql._bounds_of(masked);
    bounds := temporalsql._bounds_of(ix);
    select bool_or(a.atttypid <> temporalsql._base_type(a.atttypid)) into has_domain
    from pg_attribute a where a.attrelid = ix.table_id and a.attname in (ix.start_column, ix.end_column);

    -- _as_base_... returns exactly the argument type, so it cannot stand for a narrower one.
    select format('temporalsql_writes._as_%s%s(%%s)',
               case when t.oid = ix.bound_type and has_domain then 'base_' end, t.typname)
    into cast_call
    from pg_type t where t.oid = temporalsql._argument_type(ix);

    -- num_nulls accepts any type, and a cast inside it would not match a query on a column of a domain type.
    definition := replace(definition,
        format('num_nulls(%s, %s)', placeholders.s, placeholders.e), format('num_nulls(%s, %s)', bounds.s, bounds.e));
    definition := replace(definition, placeholders.s, format(cast_call, bounds.s));
    definition := replace(definition, placeholders.e, format(cast_call, bounds.e));
    -- What is left are the calls that take a whole range.
    return replace(definition, masked.start_column, quote_ident(ix.start_column));
end
$$;
