-- Generates _alive, _gaps and _busy, and with partition_by a second form of each that takes the partition's values.
create or replace function temporalsql._create_periods(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    terms jsonb := temporalsql._period_terms(ix, 'steps.at', 'steps.stop');
    w temporalsql._window := temporalsql._overlap(ix, '$1', '$2');
    period constant text := temporalsql._render('"from" {argument}, "to" {argument}', terms);
    traits constant text := 'returns table (%s) language sql stable';
    arguments text;
    form record;

    -- Each row adds one where it starts and takes one away where it stops.
    alive constant text := $body$
select {shown_from}, {shown_to}, steps.alive::bigint
from (
    select c.at, pg_catalog.lead(c.at) over (order by c.at) as stop,
           pg_catalog.sum(pg_catalog.sum(c.change)) over (order by c.at) as alive
    from (select v.*
          from ({stretches}) h (first, stop), lateral (values (h.first, 1), (h.stop, -1)) v
          where v.column1 is not null
          union all
          select {window_first}, 0) c (at, change)
    where {window_holds}
    group by c.at
    having pg_catalog.sum(c.change) <> 0 or c.at = {window_first}) steps
order by steps.at$body$;
    unavailable constant text := 'select $1, $2, 0::bigint from {obstacle}';
    gaps constant text := 'select a."from", a."to" from {alive} a where a.rows = 0';
    busy constant text := $body$
select (pg_catalog.array_agg(a."from" order by a.ordinality))[1],
       (pg_catalog.array_agg(a."to" order by a.ordinality desc))[1]
from (select a.*, pg_catalog.count(*) filter (where a.rows = 0) over (order by a.ordinality) as gaps
      from {alive} with ordinality a) a
where a.rows > 0
group by a.gaps
order by a.gaps$body$;
begin
    for form in
        select '' as arguments, '' as passed, 'true' as filter
        union all
        select string_agg(', ' || temporalsql._widened(temporalsql._column_type(ix.table_id, c.name)), ''
                          order by c.place),
               string_agg(', $' || c.place + 2, '' order by c.place),
               string_agg(format('%I = $%s', c.name, c.place + 2), ' and ' order by c.place)
        from unnest(ix.partition_by) with ordinality c (name, place)
        having count(*) > 0
    loop
        arguments := temporalsql._render('window_from {argument}, window_to {argument}', terms) || form.arguments;
        w.filter := form.filter || ' and ' || (terms ->> 'row_holds');
        terms := terms || jsonb_build_object(
            'stretches', temporalsql._probe_sql(ix, temporalsql._render('{row_first}, {row_stop}', terms), w),
            'alive', format('%s($1, $2%s)', temporalsql._object(ix, '_alive'), form.passed));

        perform temporalsql._create_function(ix, '_alive', arguments, format(traits, period || ', rows bigint'),
            temporalsql._render(case when terms ? 'obstacle' then unavailable else alive end, terms));
        perform temporalsql._create_function(ix, '_gaps', arguments, format(traits, period),
            temporalsql._render(gaps, terms));
        perform temporalsql._create_function(ix, '_busy', arguments, format(traits, period),
            temporalsql._render(busy, terms));
    end loop;
end
$$;
