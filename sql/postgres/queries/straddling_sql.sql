-- Arms of _related that read "overlaps" or "overlapped_by" from a plain B-tree, when a gate is true. Each relation
-- confines one bound to the window, and that bound's B-tree is read. The terms are those of _related_sql.
--
-- The first arm is all that most rows pass through, so it has only tests that a B-tree makes by itself. The second
-- finds the rows whose other bound is open, and the third those at the extreme that stands in for an open window.
-- The subqueries hide the window, so that a prepared statement settles on its generic plan.
create or replace function temporalsql._straddling_sql(terms jsonb, relation text, gate text) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    arms constant text := $sql$
    union all
    select {columns} from {rows} t
    where {gate} and {bound} > (select {low}) and {bound} < {high} and {other} {outside}
    union all
    select {columns} from {rows} t
    where {gate} and {other} is null and {bound} between (select {low}) and {high} and {predicate}
    union all
    select {columns} from {rows} t
    where {gate} and {other} is not null and {predicate}
      and {bound} = (select case when $2 is null then {low} when $3 is null then {high} end)$sql$;
begin
    select terms || to_jsonb(r) || jsonb_build_object('gate', gate) into terms
    from (values ('overlaps', terms ->> 'end', terms ->> 'first_end', terms ->> 'last_end',
                  terms ->> 'start', '< (select $2)'),
                 ('overlapped_by', terms ->> 'start', terms ->> 'first_start', terms ->> 'last_start',
                  terms ->> 'end', '> (select $3)'))
         r (name, bound, low, high, other, outside)
    where r.name = relation;
    return temporalsql._render(arms, terms);
end
$$;
