-- The statements with which _ranked answers for one kind of window, given its terms. It takes the first way that works:
--   1. The head of the (type, weight) B-tree, unless the slot trees serve the window from a few lists.
--   2. The slot trees, whose cost depends little on how weights lie in time.
--   3. A sort of all the overlapping rows. That needs nothing but the layout.
create or replace function temporalsql._ranked_sql(ix temporalsql.indexes, w temporalsql._window, terms jsonb)
returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    -- Each slot of the window adds two or three lists, so past this many the sort is no slower.
    most_slots constant integer := 1024;
    -- For more rows, a head that fails costs as much as the other ways.
    most_from_head constant integer := 1000;
    head constant text := $body$
        if here.quick and $4 <= {most_from_head} and (here.slots <= 1) is not true then{from_head}
        end if;$body$;
    slots constant text := $body$
        if here.quick and here.slots < {most_slots} then{from_slots}
        end if;$body$;
    sort constant text := $body$
        return query
        select t.* from ({probe}) t
        where {weight} is not null and {same_type}
        order by {row_order} limit $4;$body$;
    ways text := '';
begin
    terms := terms || jsonb_build_object(
        'overlap', temporalsql._plain_predicate(ix, w),
        'probe', temporalsql._probe_sql(ix, 't.*', w),
        'most_from_head', most_from_head,
        'most_slots', most_slots);
    if terms ->> 'keys' is not null then
        ways := head;
        terms := terms || jsonb_build_object('from_head', temporalsql._head_sql(ix, terms));
    end if;
    if ix.slot_bits is not null then
        ways := ways || slots;
        terms := terms || jsonb_build_object('from_slots', temporalsql._slots_sql(ix, w, terms));
    end if;
    return temporalsql._render(ways || sort, terms);
end
$$;
