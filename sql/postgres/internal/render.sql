-- Fills a template's {named} placeholders from a JSON object. The template is read once, so a user's name or value
-- that looks like a placeholder stays as it is. A name that is missing or null is an error; pass '' for "nothing".
create or replace function temporalsql._render(template text, names jsonb) returns text
language plpgsql immutable strict parallel safe set search_path = pg_catalog, pg_temp as $$
declare
    placeholder constant text := '\{([a-z][a-z0-9_]*)\}';
    between_placeholders constant text[] := regexp_split_to_array(template, placeholder);
    rendered text := between_placeholders[1];
    wanted record;
begin
    for wanted in
        select m.parts[1] as name, m.place
        from regexp_matches(template, placeholder, 'g') with ordinality m (parts, place)
    loop
        if names ->> wanted.name is null then
            perform temporalsql._fail('internal_error',
                format('an SQL template has no value for {%s}', wanted.name),
                'This is a fault in TemporalSql. Please report it with the call that raised it.');
        end if;
        rendered := rendered || (names ->> wanted.name) || between_placeholders[wanted.place + 1];
    end loop;
    return rendered;
end
$$;
