-- Generates _overlaps(row, from, to): the plain predicate with the implied condition, for statements written by hand.
-- It passes the row's columns to _condition, and the planner inlines both.
create or replace function temporalsql._create_overlaps(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    argument constant regtype := temporalsql._argument_type(ix);
    dense constant boolean := ix.unit is not null;
    lowest constant text := case when dense then '''-infinity''' else temporalsql._literal(argument, -1e19) end;
    highest constant text := case when dense then '''NaN''' else temporalsql._literal(argument, 1e19) end;
    template constant record := temporalsql._condition_template(ix);
    names jsonb;
    column_parameters text[];
    fields text[];
begin
    -- A parameter has its type's collation, and the B-trees' expressions have the column's.
    select jsonb_object_agg(p.name, case a.attcollation when 0 then quote_ident(p.name)
                                    else format('(%I collate %s)', p.name, a.attcollation::regcollation) end),
           array_agg(format('%I %s', p.name, a.atttypid::regtype) order by c.number),
           array_agg(temporalsql._get_field_sql(ix, c.number) order by c.number)
    into names, column_parameters, fields
    from unnest(temporalsql._get_field_columns(ix)) with ordinality c (name, number)
    join pg_attribute a on a.attrelid = ix.table_id and a.attname = c.name
    cross join lateral (
        select case c.number when 1 then 'start' when 2 then 'end' else 'partition' || c.number - 2 end) p (name);

    names := names || jsonb_build_object(
        'from', format('coalesce($2, %s)', lowest),
        'to', format('coalesce($3, %s)', highest));

    -- In both functions the window is ($2, $3), as the template requires.
    perform temporalsql._create_function(ix, '_condition',
        format('%s, "from" %2$s, "to" %2$s, %3$s',
            column_parameters[1], argument, array_to_string(column_parameters[2:], ', ')),
        'returns boolean language sql stable parallel safe',
        format(E'begin atomic\n    select %s and (%s);\nend',
            temporalsql._render(template.exact, names),
            temporalsql._render(template.condition, names)));

    perform temporalsql._create_function(ix, '_overlaps',
        format('"row" %s, "from" %2$s, "to" %2$s', ix.table_id, argument),
        'returns boolean language sql stable parallel safe',
        format('select %s(%s, $2, $3, %s)',
            temporalsql._object(ix, '_condition'), fields[1], array_to_string(fields[2:], ', ')));
end
$$;
