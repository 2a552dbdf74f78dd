-- Why tables of ours should not lie in a schema: a publication takes in every table there, and a subscriber stops at
-- the first change to one that it lacks. No row if there is none, or if the setting says that subscribers can cope.
-- Outside the schema temporalsql, our tables come with a sequence, which FOR ALL SEQUENCES takes in likewise.
create or replace function temporalsql._publication_obstacle(schema_name name) returns table (problem text, remedy text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    publication name := (select min(p.pubname) from pg_publication p where p.puballtables);
    objects text := 'tables';
    action text := 'Have the publication list its tables.';
begin
    if publication is null and current_setting('server_version_num')::integer >= 150000 then
        select min(p.pubname) into publication
        from pg_publication p join pg_publication_namespace n on n.pnpubid = p.oid
        where n.pnnspid = to_regnamespace(quote_ident(schema_name));
    end if;

    if publication is null and schema_name <> 'temporalsql'
        and current_setting('server_version_num')::integer >= 190000
    then
        select min(p.pubname) into publication from pg_publication p where p.puballsequences;
        objects := 'sequences';
        action := 'Leave ALL SEQUENCES out of the publication.';
    end if;

    return query
    select format('publication %I takes in TemporalSql''s own %s in schema %I, '
               'and would stop a subscriber that lacks them', publication, objects, schema_name),
           format('%s Or, if every subscriber has those %s or ignores unknown ones, '
               'run: set temporalsql.allow_publication = on; or the same with ALTER DATABASE.', action, objects)
    where publication is not null
      and lower(coalesce(current_setting('temporalsql.allow_publication', true), '')) not in ('on', 'true', '1');
end
$$;

create or replace function temporalsql._require_unpublished(schema_name name) returns void
language sql
begin atomic
    select temporalsql._fail('object_not_in_prerequisite_state', o.problem, o.remedy)
    from temporalsql._publication_obstacle(schema_name) o;
end;
